using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MapLabel.Browser.Tests.Support;
using MapLabel.Browser.Tests.WebMaps;
using MapLabel.Orchestrations.Durable;
using MapLabel.Workflow.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Playwright;
using static MapLabel.Browser.Tests.Home.HomeActions;
using static Microsoft.Playwright.Assertions;

namespace MapLabel.Browser.Tests.Home;

public sealed partial class HomePageTests(Chromium chromium, Service service) : IClassFixture<Service>
{
    [Fact]
    public async Task Several_files_become_one_map_whose_viewer_works_and_whose_pin_moves_nothing_else()
    {
        const string Name = "countries and 3 more.zip";
        await using var tab = await OpenAsync();
        var samples = Directory.GetFiles(Path.Combine(MapLabelTool.Repository, "samples"), "*.geojson");

        await tab.ChooseAsync([.. samples.Select(path => Payload(Path.GetFileName(path), File.ReadAllText(path)))]);
        var job = await tab.EndOfAsync(Name);
        var labels = Labels(await job.DownloadAsync("labels.geojson"));
        await Expect(job).ToContainTextAsync($"{labels.Count} labels");
        Assert.Equal(["countries", "rivers", "towns", "waters"], labels.Select(label => (string)label["layer"]).Distinct().Order());

        var town = (string)labels.First(label => (string)label["layer"] == "towns")["text"];
        var viewer = await job.OpenMapAsync();
        await viewer.FindAsync(town);
        await Expect(viewer["#facts"]).ToContainTextAsync("Guideline");
        await viewer["#pin"].ClickAsync();
        await viewer.ScreenshotAsync("home-viewer");
        var pins = await viewer.SaveAsync();
        await viewer.Page.CloseAsync();

        await tab["#more summary"].ClickAsync();
        await tab["[name=pins]"].SetInputFilesAsync(Payload("pins.json", pins));
        await tab["#again"].ClickAsync();
        await Expect(tab["#jobs h3"].GetByText(Name)).ToHaveCountAsync(2);
        var again = Labels(await (await tab.EndOfAsync(Name)).DownloadAsync("labels.geojson"));
        Assert.Equal(town, (string)Assert.Single(again, label => (string)label["placed_by"] == "pin")["text"]);
        Assert.Equal(PlacesOf(labels), PlacesOf(again));
        Assert.Contains("id=\"data\"", await tab.Job(Name).DownloadAsync("index.html"));

        await tab.DropAsync("another.geojson", SampleMaps.Towns(5));
        var report = JsonNode.Parse(await (await tab.EndOfAsync("another.geojson")).DownloadAsync("report.json"));
        await Expect(tab["#upload-state"]).ToContainTextAsync("The pins file was left out");
        Assert.Empty(report["corrections"]?.AsArray() ?? []);
        Assert.All(tab.Requests, url => Assert.Contains(service.Serve.Url, url));
        await tab.ScreenshotAsync("home-done");
    }

    [Fact]
    public async Task A_range_of_zooms_gives_a_web_map_that_opens()
    {
        await using var tab = await OpenAsync();
        await tab.Page.GetByRole(AriaRole.Radio, new() { Name = "Web map" }).CheckAsync();
        await tab["#zoom-from"].FillAsync("9");
        await tab["#zoom-to"].FillAsync("11");

        await tab.DropAsync("zoomable.geojson", SampleMaps.Mixed(towns: 20));
        var job = await tab.EndOfAsync("zoomable.geojson", "Done, with 1 warning");
        var page = await tab.Page.Context.RunAndWaitForPageAsync(() => job.GetByText("Open the map").ClickAsync());
        await page.MapLoadedAsync();
        await page.LookAtAsync(10, 10.5, 50.25);

        Assert.Contains("Great Lake", await page.NamesAsync());
        await Expect(job.Locator(".files a")).ToHaveTextAsync(["Open the map", "results.zip", "report.json"]);
        await tab["#options"].Button("Reset options").ClickAsync();
        await job.Button("Revise").ClickAsync();
        await Expect(tab["#zoom-to"]).ToHaveValueAsync("11");
        await Expect(tab["#zoom-to"]).ToBeVisibleAsync();
        Assert.All(tab.Requests, url => Assert.Contains(service.Serve.Url, url));
    }

    [Fact]
    public async Task A_dropped_map_shows_its_tiles_completing_and_can_be_canceled()
    {
        await using var tab = await OpenAsync();
        await tab["#size"].FillAsync("13");
        await tab["#more summary"].ClickAsync();
        await tab["[name=tile-size]"].FillAsync("64");

        await tab.DropAsync("many tiles.geojson", SampleMaps.Towns(3000));
        var job = tab.Job("many tiles.geojson");
        await Expect(job.Locator(".count")).ToHaveTextAsync(new Regex(@"^[1-9]\d* of [\d,]{4,5} tiles$"));
        var done = await job.Locator("progress").GetAttributeAsync("value");
        await job.Button("Cancel").FocusAsync();
        await Expect(job.Locator("progress")).Not.ToHaveAttributeAsync("value", done);
        await tab.ScreenshotAsync("home-progress");
        await tab.Page.Keyboard.PressAsync("Enter");

        await tab.EndOfAsync("many tiles.geojson", "Canceled");
        await Expect(job).ToBeFocusedAsync();
        await tab.Page.ReloadAsync();
        await tab.EndOfAsync("many tiles.geojson", "Canceled");
    }

    [Fact]
    public async Task A_failure_is_shown_as_text_and_is_still_there_on_the_next_visit()
    {
        const string Name = "<img src=x onerror=alert(1)> & é#1.geojson";
        await using var tab = await OpenAsync();

        await tab.DropAsync(Name, """{ "type": "Feature", "properties": {}, "geometry": { "type": "<b>Blob", "coordinates": [1, 2] } }""");
        await tab.EndOfAsync(Name, "Failed");
        await tab.Page.ReloadAsync();

        await Expect(tab.Job(Name).Locator(".problem")).ToContainTextAsync("'<b>Blob' is not a type of geometry");
        await Expect(tab.Job(Name).Locator(".problem")).ToContainTextAsync("Export it afresh");
        await Expect(tab["#jobs img, #jobs b"]).ToHaveCountAsync(0);
        await tab.ScreenshotAsync("home-failure");
        await tab.Page.SetViewportSizeAsync(360, 1400);
        await tab.ScreenshotAsync("home-narrow");
        Assert.Equal(360, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    [Fact]
    public async Task Older_jobs_follow_on_request_newest_first()
    {
        var records = new JobRecords(service.Storage.Containers, NullLogger.Instance);
        var past = Enumerable.Range(0, 55)
            .Select(age => new JobRecord($"ffff{age:x28}", $"past {age}", 1, DateTimeOffset.Now.AddDays(-1 - age)));
        await Task.WhenAll(past.Select(job => records.AddAsync(job with { Status = JobStatus.Canceled }, default)));
        await using var tab = await OpenAsync();
        await Expect(tab["#jobs > li"]).ToHaveCountAsync(50);

        await tab["#older"].ClickAsync();

        await Expect(tab["#jobs h3"].GetByText("past ")).ToHaveTextAsync(past.Select(job => job.Name));
        await Expect(tab["#older"]).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_refused_option_is_explained_and_the_mended_options_reach_the_job()
    {
        await using var tab = await OpenAsync();
        tab.ExpectedRefusals.Add(400);
        await tab["#size-by"].SelectOptionAsync("width");
        await tab["#size"].FillAsync("900");
        await tab["[name=text]"].FillAsync("priority");
        await tab["#pdf"].CheckAsync();
        await tab["#more summary"].ClickAsync();
        await tab["[name=guidelines]"].SelectOptionAsync("Off");
        await tab["[name=style]"].SetInputFilesAsync(Payload("style.json", """{ "fontsise": 17 }"""));

        await tab.ChooseAsync(Payload("options.geojson", SampleMaps.Towns(5)));
        await Expect(tab["#upload-problem"]).ToContainTextAsync("Did you mean 'fontSize'?");
        await tab["[name=style]"].SetInputFilesAsync(Payload("style.json", "\ufeff{ \"fontSize\": 17, } // larger"));
        await tab["#again"].ClickAsync();

        var job = await tab.EndOfAsync("options.geojson");
        var report = JsonNode.Parse(await job.DownloadAsync("report.json"));
        var label = Labels(await job.DownloadAsync("labels.geojson"))[0];
        Assert.Equal((900, "skipped"), ((int)report["view"]["width"], (string)report["stages"]["guidelines"]["status"]));
        Assert.Equal((17, 1), ((int)label["font_size"], ((string)label["text"]).Length));
        Assert.StartsWith("%PDF", await job.DownloadAsync("map.pdf"));
        await Expect(tab["#upload-problem"]).ToBeEmptyAsync();
    }

    [Fact]
    public async Task The_questionnaires_profile_moves_labels_on_the_page_and_in_the_tool()
    {
        using var folder = new TempFolder();
        var towns = SampleMaps.Towns(6);
        await using var tab = await OpenAsync();
        await tab.DropAsync("before.geojson", towns);
        var before = Labels(await (await tab.EndOfAsync("before.geojson")).DownloadAsync("labels.geojson"));

        await tab["#ask"].PressAsync("Enter");
        await tab["#left"].DblClickAsync();
        await Expect(tab["#step"]).ToHaveTextAsync("Question 2 of 12");
        await tab["#back"].ClickAsync();
        for (var question = 1; question <= 12; question++)
        {
            await Expect(tab["#step"]).ToHaveTextAsync($"Question {question} of 12");
            if (question is 1 or 8 or 11)
                await tab.ScreenshotAsync($"home-question-{question}");
            var prefersLeft = await LikingAsync(tab["#left"]) > await LikingAsync(tab["#right"]);
            await tab.Page.Keyboard.PressAsync(prefersLeft ? "ArrowLeft" : "ArrowRight");
        }

        await Expect(tab["#profile-state"])
            .ToHaveTextAsync("You like labels at the bottom left, far off. The profile explains 12 of your 12 choices.");
        await tab.Page.ReloadAsync();
        await tab.DropAsync("after.geojson", towns);
        var after = await (await tab.EndOfAsync("after.geojson")).DownloadAsync("labels.geojson");
        Assert.DoesNotContain(before, label => (string)label["position"] == "BL" || label["leader"] is not null);
        Assert.Equal(6, Labels(after).Count(label => (string)label["position"] == "BL" && label["leader"] is not null));
        await tab.ScreenshotAsync("home-profile");

        var profile = folder.Write("reader.json", await tab["aside"].DownloadAsync("Download it"));
        var run = await MapLabelTool.RunAsync(
            "label", folder.Write("after.geojson", towns), "--preferences", profile, "--formats", "geojson", "--out", folder["out"]);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal(after, File.ReadAllText(folder["out/labels.geojson"]));

        await Expect(tab["#profile-off"]).ToBeHiddenAsync();
        await tab["#options"].Button("Reset options").ClickAsync();
        await Expect(tab["#profile-off"]).ToBeVisibleAsync();
        await tab["#use-profile"].ClickAsync();
        await Expect(tab["#preferences"]).ToHaveValueAsync("mine");

        await tab["#forget-profile"].ClickAsync();
        await Expect(tab["#preferences"]).ToHaveValueAsync("");
    }

    [Fact]
    public async Task Advice_leads_to_the_option_and_a_scale_is_read_as_people_write_it()
    {
        const string Name = "posts.csv";
        await using var tab = await OpenAsync();
        await tab.DropAsync(Name, "name,POS_A,POS_B\nAlpha,10.1,50.1\nBeta,10.2,50.2\n");
        var failed = await tab.EndOfAsync(Name, "Failed");
        await Expect(failed.Locator(".problem")).Not.ToContainTextAsync("--");

        foreach (var (option, column) in new[] { ("X field", "POS_A"), ("Y field", "POS_B") })
        {
            await failed.Button(option).ClickAsync();
            await tab.Page.Keyboard.TypeAsync(column);
        }

        await tab["#size-by"].SelectOptionAsync("scale");
        await tab["#size"].FillAsync("500.000");
        await tab["#again"].ClickAsync();
        await Expect(tab["#readings button"]).ToHaveTextAsync(["1:500,000", "1:500"]);
        await tab.ScreenshotAsync("home-doubt");
        await tab["#readings button"].First.ClickAsync();
        Assert.Equal(500_000, await ScaleOfAsync(jobs: 2), 1.0);

        // The columns now come from the earlier job.
        await tab["#options"].Button("Reset options").ClickAsync();
        await tab["#size-by"].SelectOptionAsync("scale");
        await tab["#size"].FillAsync("1:5,000,000");
        await tab.Job(Name).Button("Revise").ClickAsync();
        await tab.ScreenshotAsync("home-revising");
        await tab["#same-data"].ClickAsync();
        Assert.Equal(5_000_000, await ScaleOfAsync(jobs: 3), 1.0);

        async Task<double> ScaleOfAsync(int jobs)
        {
            await Expect(tab["#jobs h3"].GetByText(Name)).ToHaveCountAsync(jobs);
            var report = await (await tab.EndOfAsync(Name)).DownloadAsync("report.json");
            return (double)JsonNode.Parse(report)["view"]["scale"];
        }
    }

    [Fact]
    public async Task A_dropped_folder_is_one_map_and_a_bad_file_in_it_is_a_visible_warning()
    {
        using var folder = new TempFolder();
        folder.Write("valley/places/towns.geojson", SampleMaps.Towns(5));
        folder.Write("valley/prices.csv", "item,price\ntea,dear\n");
        folder.Write("valley/.hidden.geojson", "not a map");
        await using var tab = await OpenAsync();

        await tab.DropFromDiskAsync(folder["valley"]);

        var job = await tab.EndOfAsync("valley.zip", "Done, with 1 warning");
        await Expect(job).ToContainTextAsync("5 labels");
        await Expect(job.Locator(".warnings")).ToBeVisibleAsync();
        await Expect(job.Locator(".warnings")).ToContainTextAsync("prices.csv");
        await tab.ScreenshotAsync("home-warning");
    }

    [Theory]
    [InlineData("{\"choices\": [{\"chosen\": \"L\", \"rejected\": \"nowhere\"}]}", 1, HttpStatusCode.BadRequest)]
    [InlineData("L,TL\n", 10_000, HttpStatusCode.RequestEntityTooLarge)]
    public async Task Answers_that_cannot_be_fitted_are_refused(string answers, int times, HttpStatusCode expected)
    {
        using var body = new StringContent(string.Concat(Enumerable.Repeat(answers, times)));

        var response = await service.Serve.Http.PostAsync("api/home/profile", body);

        Assert.Equal(expected, response.StatusCode);
    }

    private static List<string> PlacesOf(List<JsonNode> labels) =>
        [.. labels.Select(label => $"{label["text"]} {(double)label["x"]:F4} {(double)label["y"]:F4}").Order()];

    /// <summary>A reader who looks at the drawing, and likes labels low, to the left and far from their points.</summary>
    private static Task<double> LikingAsync(ILocator choice) => choice.EvaluateAsync<double>("""
        map => {
          const [label, point] = ['text', 'circle'].map(name => map.querySelector(name));
          const [x, y] = [label.getAttribute('x') - point.getAttribute('cx'), label.getAttribute('y') - point.getAttribute('cy')];
          return 100 * (1.5 * Math.sign(y) - Math.sign(x)) + Math.hypot(x, y);
        }
        """);

    private async Task<Tab> OpenAsync()
    {
        var tab = await chromium.OpenAsync(service.Serve.Url);
        await Expect(tab["#choose"]).ToBeFocusedAsync();
        return tab;
    }
}
