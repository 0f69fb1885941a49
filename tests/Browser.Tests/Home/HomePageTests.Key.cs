using System.Net;
using MapLabel.Browser.Tests.Support;
using MapLabel.Browser.Tests.Viewer;
using MapLabel.Workflow.Tests.Support;
using Microsoft.Playwright;
using static MapLabel.Browser.Tests.Home.HomeActions;
using static Microsoft.Playwright.Assertions;

namespace MapLabel.Browser.Tests.Home;

/// <summary>A service with a key, which the viewer must never see, and without which no result opens.</summary>
public sealed partial class HomePageTests
{
    private const string Key = "open&sésame=ключ";

    [Fact]
    public async Task With_a_key_a_map_is_corrected_and_opens_only_while_a_tab_has_the_key()
    {
        using var serve = await service.Storage.ServeAsync($"MAPLABEL_API_KEY={Key}");
        await using var tab = await chromium.OpenAsync(serve.Url);
        tab.ExpectedRefusals.Add(401);

        await EnterKeyAsync(tab.Page, "догадка");
        await Expect(tab["#gate-problem"]).ToHaveTextAsync("The service does not accept this key.");
        await Expect(tab["#desk"]).ToBeHiddenAsync();
        await tab.ScreenshotAsync("home-key");
        await EnterKeyAsync(tab.Page, Key);
        await Expect(tab["#desk"]).ToBeVisibleAsync();
        await tab.Page.ReloadAsync();
        await Expect(tab["#desk"]).ToBeVisibleAsync();

        await tab.ChooseAsync(Payload("locked.geojson", SampleMaps.Towns(5)));
        var viewer = await (await tab.EndOfAsync("locked.geojson")).OpenMapAsync();
        var address = viewer.Page.Url;
        var labels = address.Replace("index.html", "labels.geojson");
        Assert.Equal(HttpStatusCode.Unauthorized, (await serve.Http.GetAsync(address)).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await serve.Http.PostAsync("api/home/pass", null)).StatusCode);
        Assert.Equal("no-store", (await tab.Page.APIRequest.GetAsync(labels)).Headers["cache-control"]);
        Assert.Equal(200, (await tab.Page.APIRequest.GetAsync(labels)).Status);
        Assert.Equal(401, (await tab.Page.APIRequest.GetAsync($"{serve.Url}api/maps")).Status);

        await HideAsync(viewer, "Town 1");
        await viewer.Page.ReloadAsync();

        // A click can miss a frame that has only just been shown, or a button that the restored draft then shifts.
        await Expect(viewer["#edits"]).ToContainTextAsync("1 change");
        await viewer["#relabel"].PressAsync("Enter");
        Assert.Equal("Labelled again: 1 corrected", await viewer.ChangesAsync());
        Assert.NotEqual(address, viewer.Page.Url);

        // The tab with the key is closed, and the viewer's stays open.
        await tab.Page.CloseAsync();
        await Eventually.TrueAsync(async () => (await viewer.Page.APIRequest.GetAsync(labels)).Status == 401);
        var visitor = await viewer.Page.Context.NewPageAsync();
        await visitor.GotoAsync(address, new() { WaitUntil = WaitUntilState.Commit });
        await Expect(visitor.Locator("#gate-reason")).ToBeVisibleAsync();

        await HideAsync(viewer, "Town 2");
        await viewer["#relabel"].ClickAsync();
        await EnterKeyAsync(viewer.Page, Key);
        Assert.Equal("Labelled again: 1 corrected", await viewer.ChangesAsync());
        await Expect(viewer["#counts"]).ToContainTextAsync("3 labels");

        await EnterKeyAsync(visitor, Key);
        await Expect(visitor.Locator($"a.main[href='{address[serve.Url.Length..]}']")).ToBeFocusedAsync();
        await visitor.Locator("#forget-key").ClickAsync();
        await Expect(visitor.Locator("#gate")).ToBeVisibleAsync();

        // A browser removes a cookie in its own time, so either the home page or the map's own asks for the key.
        await Expect(viewer.Page.Locator("#key")).ToBeVisibleAsync();
        await Expect(viewer.Page.Locator("iframe")).ToHaveCountAsync(0);
        Assert.Equal(401, (await visitor.APIRequest.GetAsync(labels)).Status);
        Assert.DoesNotContain(tab.Requests, url => url.Contains("open&") || url.Contains("open%26"));

        await AssertKeyInAddressStaysOutsideAsync(visitor, address.Replace("/results/", "/api/maps/"));
    }

    /// <summary>Functions has no home page, so there a result is opened with the key in its address.</summary>
    private static async Task AssertKeyInAddressStaysOutsideAsync(IPage page, string address)
    {
        await page.GotoAsync($"{address}?code={Uri.EscapeDataString(Key)}");
        var viewer = await Panel.InFrameAsync(page);

        var seen = await viewer.EvaluateAsync<string[]>("[origin, location.href, document.baseURI, document.referrer]");
        Assert.Equal("null", seen[0]);
        Assert.DoesNotContain(seen, text => text.Contains("code"));
        await Assert.ThrowsAsync<PlaywrightException>(() => viewer.EvaluateAsync<string>("parent.location.href"));
        await Assert.ThrowsAsync<PlaywrightException>(() => viewer.EvaluateAsync<int>("sessionStorage.length"));
    }

    private static async Task HideAsync(Panel viewer, string name)
    {
        await viewer.FindAsync(name);
        await viewer["#hide"].ClickAsync();
        await Expect(viewer["#edits"]).ToContainTextAsync("1 change, kept");
    }

    private static async Task EnterKeyAsync(IPage page, string key)
    {
        await page.Locator("#key").FillAsync(key);
        await page.Locator("#key").PressAsync("Enter");
    }
}
