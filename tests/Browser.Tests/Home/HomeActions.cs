using System.Text;
using System.Text.Json.Nodes;
using MapLabel.Browser.Tests.Support;
using MapLabel.Browser.Tests.Viewer;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MapLabel.Browser.Tests.Home;

/// <summary>What a user does on the home page.</summary>
internal static class HomeActions
{
    public static FilePayload Payload(string name, string text) =>
        new() { Name = name, MimeType = "application/json", Buffer = Encoding.UTF8.GetBytes(text) };

    public static ILocator Button(this ILocator within, string name) => within.GetByRole(AriaRole.Button, new() { Name = name });

    public static ILocator Job(this Tab tab, string name) =>
        tab["#jobs > li"].Filter(new() { Has = tab.Page.GetByRole(AriaRole.Heading, new() { Name = name, Exact = true }) }).First;

    public static async Task ChooseAsync(this Tab tab, params FilePayload[] files)
    {
        var chooser = await tab.Page.RunAndWaitForFileChooserAsync(() => tab["#choose"].PressAsync("Enter"));
        await chooser.SetFilesAsync(files);
    }

    public static async Task DropAsync(this Tab tab, string name, string text)
    {
        var dataTransfer = await tab.Page.EvaluateHandleAsync(
            "([name, text]) => { const data = new DataTransfer(); data.items.add(new File([text], name)); return data; }",
            new[] { name, text });
        await tab["#drop"].DispatchEventAsync("drop", new { dataTransfer });
    }

    /// <summary>Only the browser itself can drag a folder.</summary>
    public static async Task DropFromDiskAsync(this Tab tab, string path)
    {
        var browser = await tab.Page.Context.NewCDPSessionAsync(tab.Page);
        var data = new { items = Array.Empty<object>(), files = new[] { path }, dragOperationsMask = 1 };
        foreach (var type in new[] { "dragEnter", "dragOver", "drop" })
        {
            await browser.SendAsync(
                "Input.dispatchDragEvent", new() { ["type"] = type, ["x"] = 300, ["y"] = 150, ["data"] = data });
        }
    }

    public static async Task<ILocator> EndOfAsync(this Tab tab, string name, string status = "Done")
    {
        var job = tab.Job(name);
        await Expect(job.Locator(".cancel")).ToHaveJSPropertyAsync("hidden", true);
        Assert.True(await job.Locator(".status").TextContentAsync() == status, await job.InnerTextAsync());
        return job;
    }

    public static async Task<string> DownloadAsync(this ILocator within, string link)
    {
        var download = await within.Page.RunAndWaitForDownloadAsync(
            () => within.GetByRole(AriaRole.Link, new() { Name = link }).ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    public static async Task<Panel> OpenMapAsync(this ILocator job)
    {
        var viewer = await job.Page.Context.RunAndWaitForPageAsync(() => job.GetByText("Open the map").PressAsync("Enter"));
        return await Panel.InFrameAsync(viewer);
    }

    public static List<JsonNode> Labels(string geoJson) =>
        [.. JsonNode.Parse(geoJson)["features"].AsArray().Select(label => label["properties"])];
}
