using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace MapLabel.Browser.Tests.Support;

/// <summary>A page that fails its test, when it is closed, if the browser logged an error.</summary>
public sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> errors = [];

    public Tab(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => errors.Enqueue(error);
        page.Request += (_, request) => Requests.Enqueue(request.Url);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
                errors.Enqueue(message.Text);
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = [];

    public ILocator this[string selector] => Page.Locator(selector);

    /// <summary>Saves a picture under screenshots/ beside the built tests, for a person to look at.</summary>
    public Task<byte[]> ScreenshotAsync(string name) =>
        Page.ScreenshotAsync(new() { Path = Path.Combine(AppContext.BaseDirectory, "screenshots", $"{name}.png") });

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.True(errors.IsEmpty, string.Join('\n', errors));
    }
}
