using System.Net.Http.Json;
using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Releases;

public sealed class StoredJobTests(UpgradedService service) : IClassFixture<UpgradedService>
{
    [Theory]
    [InlineData("inBatch", "survey.geojson", "--tile-size", "256")]
    [InlineData("accepted", "lots.geojson")]
    public async Task An_unfinished_job_completes_under_its_id_with_todays_labels(string role, string map, params string[] options)
    {
        var expected = await LabelAsync(map, ["--crs", "pixels", "--formats", "geojson", .. options]);

        Assert.Equal(expected, await service.Serve.ResultsAsync(service.IdOf(role)));
    }

    [Fact]
    public async Task An_unfinished_upload_completes_under_its_id_with_its_settings_and_todays_labels()
    {
        var id = service.IdOf("inInlineRound");
        var expected = await LabelLikeAnUploadAsync("villages.csv");

        Assert.Equal(expected, await service.Serve.ResultsAsync(id));
        var labels = await ReadLabeledAsync($"half/villages.csv/{id}/labels.geojson");
        Assert.Equal(expected["labels.geojson"], ResultFiles.Hash(labels));
    }

    [Theory]
    [InlineData("completed", "completed")]
    [InlineData("completedUpload", "completed")]
    [InlineData("failedUpload", "failed")]
    [InlineData("canceled", "canceled")]
    public async Task An_ended_job_is_described_as_it_was(string role, string status)
    {
        await ScheduleHasRunAsync();

        var job = await service.Serve.EndOfAsync(service.IdOf(role), status);

        // Later releases may say more.
        foreach (var (key, old) in service.OldJobs[role].AsObject())
            Assert.Equal((key, old?.ToJsonString()), (key, job[key]?.ToJsonString()));
    }

    [Theory]
    [InlineData("completed", "jobs", "results")]
    [InlineData("completedUpload", "labeled", "done/lots.geojson")]
    public async Task A_completed_jobs_results_are_served_unchanged(string role, string container, string folder)
    {
        var id = service.IdOf(role);
        var files = service.OldJobs[role]["files"].AsArray().GetValues<string>();
        var stored = files.ToDictionary(file => file, file => ResultFiles.Hash(service.Dump.ContentOf(container, $"{folder}/{id}/{file}")));
        await ScheduleHasRunAsync();

        Assert.Equal(stored, await service.Serve.ResultsAsync(id));
    }

    [Fact]
    public async Task A_failed_upload_keeps_its_cause_and_its_failure_file()
    {
        var id = service.IdOf("failedUpload");
        var name = $"broken/cut-off.geojson/{id}/failure.json";
        await ScheduleHasRunAsync();

        var job = await service.Serve.StatusAsync(id);

        Assert.Equal("input", (string)job["cause"]);
        Assert.Contains("the JSON ends too soon", (string)job["error"]);
        Assert.Equal(service.Dump.ContentOf("labeled", name), await ReadLabeledAsync(name));
    }

    [Fact]
    public async Task Every_job_is_still_listed_newest_first()
    {
        var oldJobs = service.OldJobs.AsObject().Select(role => role.Value);
        var oldIds = oldJobs.OrderByDescending(job => (DateTimeOffset)job["created"]).Select(job => (string)job["id"]).ToList();

        var list = await service.Serve.Http.GetFromJsonAsync<JsonNode>("api/maps");

        var listedIds = list["maps"].AsArray().Select(job => (string)job["id"]);
        Assert.Equal(oldIds, listedIds.Where(oldIds.Contains));
    }

    [Fact]
    public async Task A_new_release_labels_an_upload_again_and_goes_on_counting_in_latest_json()
    {
        var id = await service.Storage.NextResultsAsync("done/lots.geojson", after: service.IdOf("completedUpload"));

        var latest = await service.Storage.LatestAsync("done/lots.geojson");
        Assert.Equal(2, (int)latest["sequence"]);
        Assert.Equal(await LabelLikeAnUploadAsync("lots.geojson"), await service.Serve.ResultsAsync(id));
    }

    private static Task<SortedDictionary<string, string>> LabelAsync(string map, string[] options) =>
        ResultFiles.OfLabelAsync(map, File.ReadAllText(Release1.Given(map)), options);

    /// <summary>Spells out as options what the uploads' <c>maplabel.json</c> says.</summary>
    private static async Task<SortedDictionary<string, string>> LabelLikeAnUploadAsync(string map)
    {
        using var folder = new TempFolder();
        var settings = JsonNode.Parse(File.ReadAllText(Release1.Given("maplabel.json")));
        return await LabelAsync(map,
        [
            "--crs", "pixels", "--tile-size", "256", "--seed", "7", "--formats", "geojson,svg", "--preferences", "top-first",
            "--style", folder.Write("style", settings["style"].ToJsonString()),
            "--pins", folder.Write("pins", settings["pins"].ToJsonString()),
        ]);
    }

    /// <summary>The schedule clears and rescues when the service starts, so only afterwards is an old job known to be safe.</summary>
    private Task ScheduleHasRunAsync()
    {
        return Eventually.TrueAsync(() => service.Serve.SchedulePasses > 0);
    }

    private async Task<byte[]> ReadLabeledAsync(string name)
    {
        var blob = await service.Storage.Account.GetBlobContainerClient("labeled").GetBlobClient(name).DownloadContentAsync();
        return blob.Value.Content.ToArray();
    }
}
