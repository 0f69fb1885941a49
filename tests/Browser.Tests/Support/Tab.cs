using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace MapLabel.Browser.Tests.Support;

/// <summary>A page that fails its test, when it is closed, if it or a page that it opened logged an error.</summary>
public sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> errors = [];

    public Tab(IPage page)
    {
        Page = page;
        page.Context.WebError += (_, error) => errors.Enqueue(error.Error);
        page.Context.Request += (_, request) => Requests.Enqueue(request.Url);
        page.Context.Console += (_, message) =>
        {
            if (message.Type == "error" && !ExpectedRefusals.Any(status => message.Text.Contains($"status of {status} ")))
                errors.Enqueue(message.Text);
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>The browser logs every refused request as an error. A test that asks for one names its status here.</summary>
    public ConcurrentBag<int> ExpectedRefusals { get; } = [];

    public ILocator this[string selector] => Page.Locator(selector);

    /// <summary>Saves a picture under screenshots/ beside the built tests, for a person to look at.</summary>
    public Task<byte[]> ScreenshotAsync(string name, IPage opened = null) =>
        (opened ?? Page).ScreenshotAsync(new() { Path = Path.Combine(AppContext.BaseDirectory, "screenshots", $"{name}.png") });

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.True(errors.IsEmpty, string.Join('\n', errors));
    }
}
