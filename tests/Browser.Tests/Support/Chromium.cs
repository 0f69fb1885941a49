using MapLabel.Workflow.Tests.Support;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(MapLabel.Browser.Tests.Support.Chromium))]

namespace MapLabel.Browser.Tests.Support;

/// <summary>One headless Chromium for all tests: the one that MAPLABEL_CHROMIUM names, or else the first on PATH.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright playwright;
    private IBrowser browser;

    public async ValueTask InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout((float)Eventually.Patience.TotalMilliseconds / 3);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Environment.GetEnvironmentVariable("MAPLABEL_CHROMIUM") ?? FindOnPath(),
            Args =
            [
                "--use-angle=swiftshader", "--enable-unsafe-swiftshader",
                "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            ],
        });
    }

    /// <summary>Opens a URL, or the full path of a file, in a profile of its own.</summary>
    public async Task<Tab> OpenAsync(string address, bool isPhone = false)
    {
        ViewportSize size = isPhone ? new() { Width = 390, Height = 780 } : new() { Width = 1280, Height = 800 };
        var profile = await browser.NewContextAsync(new() { ViewportSize = size, HasTouch = isPhone });
        var tab = new Tab(await profile.NewPageAsync());
        await tab.Page.GotoAsync(new Uri(address).AbsoluteUri);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }

    private static string FindOnPath() =>
        (from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
         from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
         select Path.Combine(folder, name)).FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException("Chromium is not on PATH. Install it, or set MAPLABEL_CHROMIUM to a browser's path.");
}
