using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MapLabel.Browser.Tests.Viewer;

/// <summary>What a user does in the viewer. Places on the screen count from the middle of the map.</summary>
internal sealed class Panel(IPage page, bool isFramed = false)
{
    public IPage Page => page;

    public ILocator this[string selector] =>
        isFramed ? page.FrameLocator("iframe").Locator(selector) : page.Locator(selector);

    /// <summary>The viewer as a server shows it.</summary>
    public static async Task<Panel> InFrameAsync(IPage page)
    {
        var panel = new Panel(page, isFramed: true);
        await panel["#relabel"].WaitForAsync();
        return panel;
    }

    public Task<T> EvaluateAsync<T>(string expression) => this["body"].EvaluateAsync<T>($"async () => {expression}");

    /// <summary>Leaves a match selected, in the middle of the map.</summary>
    public async Task FindAsync(string name, int match = 0)
    {
        await this["#search"].FillAsync(name);
        await this["#results button"].Nth(match).ClickAsync();
    }

    /// <summary>The selected label's centre in map px, and its angle.</summary>
    public Task<double[]> PlaceAsync() => EvaluateAsync<double[]>(
        "['x', 'y', 'angle'].map(key => viewer.stage.previewOf(viewer.stage.selected).place[key])");

    public async Task<(float, float)> HandleAsync()
    {
        var zoom = await EvaluateAsync<float>("viewer.stage.camera.zoom");
        var knob = await EvaluateAsync<float[]>(
            "['x', 'y'].map(key => viewer.stage.handle.knob[key] - viewer.stage.camera[key])");
        return (zoom * knob[0], zoom * knob[1]);
    }

    public async Task DragAsync((float X, float Y) from, (float X, float Y) to)
    {
        var (x, y) = await MiddleAsync();
        await page.Mouse.MoveAsync(x + from.X, y + from.Y);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(x + to.X, y + to.Y, new() { Steps = 2 });
        await page.Mouse.UpAsync();
    }

    /// <summary>Drags with a finger.</summary>
    public async Task SwipeAsync((float X, float Y) from, (float X, float Y) to)
    {
        var (x, y) = await MiddleAsync();
        var browser = await page.Context.NewCDPSessionAsync(page);
        Task TouchAsync(string type, params (float X, float Y)[] fingers)
        {
            var points = Array.ConvertAll(fingers, at => new { x = x + at.X, y = y + at.Y });
            return browser.SendAsync("Input.dispatchTouchEvent", new() { ["type"] = type, ["touchPoints"] = points });
        }

        await TouchAsync("touchStart", from);
        await TouchAsync("touchMove", to);
        await TouchAsync("touchEnd");
    }

    public async Task<string> SaveAsync()
    {
        var download = await page.RunAndWaitForDownloadAsync(() => this["#save"].ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    /// <summary>Waits for a run that has been started, and returns the summary of what it changed.</summary>
    public async Task<string> ChangesAsync()
    {
        await this["#running"].WaitForAsync(new() { State = WaitForSelectorState.Hidden, Timeout = 120_000 });
        await Expect(this["#problem"]).ToBeEmptyAsync();
        await Expect(this["#changes"]).ToBeVisibleAsync();
        return await this["#changes-count"].TextContentAsync();
    }

    public async Task ScreenshotAsync(string name)
    {
        await this["#map[aria-busy=false]"].WaitForAsync();
        var path = Path.Combine(AppContext.BaseDirectory, "screenshots", $"{name}.png");
        await page.ScreenshotAsync(new() { Path = path });
    }

    private async Task<(float, float)> MiddleAsync()
    {
        var map = await this["#map"].BoundingBoxAsync();
        return (map.X + map.Width / 2, map.Y + map.Height / 2);
    }
}
