using Microsoft.Playwright;
using SkiaSharp;

namespace MapLabel.Browser.Tests.WebMaps;

/// <summary>What a test does with the MapLibre map of a page. Zooms are MapLabel's.</summary>
internal static class MapActions
{
    public static Task MapLoadedAsync(this IPage page) => page.WaitForFunctionAsync("() => window.map?.loaded?.()");

    public static Task LookAtAsync(this IPage page, double zoom, double longitude, double latitude) => page.EvaluateAsync(
        "async ([zoom, ...center]) => { map.jumpTo({ zoom: zoom - 1, center }); map.triggerRepaint(); await map.once('idle'); }",
        new[] { zoom, longitude, latitude });

    /// <summary>The texts that MapLibre says it has drawn.</summary>
    public static Task<string[]> NamesAsync(this IPage page) =>
        page.EvaluateAsync<string[]>("() => map.queryRenderedFeatures().flatMap(feature => feature.properties.text ?? [])");

    /// <summary>The bounds of the dark pixels in the middle of the window, in px from its centre.</summary>
    public static async Task<SKRectI> InkAsync(this IPage page)
    {
        const int Reach = 300;
        var (x, y) = (page.ViewportSize.Width / 2, page.ViewportSize.Height / 2);
        var clip = new Clip { X = x - Reach, Y = y - Reach, Width = 2 * Reach, Height = 2 * Reach };
        using var picture = SKBitmap.Decode(await page.ScreenshotAsync(new() { Clip = clip }));
        var dark = picture.Pixels.Index().Where(pixel => pixel.Item.Green < 128)
            .Select(pixel => new SKPointI(pixel.Index % picture.Width - Reach, pixel.Index / picture.Width - Reach))
            .ToList();
        Assert.NotEmpty(dark);
        return new SKRectI(dark.Min(spot => spot.X), dark.Min(spot => spot.Y), dark.Max(spot => spot.X) + 1, dark.Max(spot => spot.Y) + 1);
    }
}
