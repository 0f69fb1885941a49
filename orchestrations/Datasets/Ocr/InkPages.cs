using System.Text;
using MapLabel.Engine;
using SkiaSharp;

namespace MapLabel.Orchestrations.Datasets.Ocr;

/// <summary>
/// Turns a map into pages that Tesseract can read. It expects black type some 30 px high, so the map is enlarged, and whatever is
/// lighter than lettering is washed out. Small type is read differently at each setting, so there are several pages.
/// </summary>
internal static class InkPages
{
    private static readonly (double Scale, int Paper)[] Settings = [(4, 190), (3, 205)];

    /// <summary>Each page as a PGM file, with its pixels to one of the map's.</summary>
    public static IEnumerable<(byte[] Page, double Scale)> Of(string path, double mapWidth)
    {
        using var picture = (File.Exists(path) ? SKBitmap.Decode(path) : null)
            ?? throw new InputException($"{path}: the picture is missing, or is not a PNG or JPEG.");
        foreach (var (scale, paper) in Settings)
        {
            var width = (int)(mapWidth * scale);
            var height = (int)((long)picture.Height * width / picture.Width);
            if (height is < 1 or > 20_000)
                throw new InputException($"{path}: the picture has not the shape of its map.");
            yield return (Page(picture, width, height, paper), scale);
        }
    }

    private static byte[] Page(SKBitmap picture, int width, int height, int paper)
    {
        using var large = new SKBitmap(width, height, SKColorType.Gray8, SKAlphaType.Opaque);
        using (var canvas = new SKCanvas(large))
        using (var image = SKImage.FromBitmap(picture))
        {
            canvas.Clear(SKColors.White);
            canvas.DrawImage(image, new SKRect(0, 0, width, height), new SKSamplingOptions(SKCubicResampler.CatmullRom));
        }

        const int Ink = 90;
        var header = Encoding.ASCII.GetBytes($"P5\n{width} {height}\n255\n");
        var page = new byte[header.Length + width * height];
        header.CopyTo(page, 0);
        var grey = large.GetPixelSpan();
        for (var y = 0; y < height; y++)
        {
            var row = grey.Slice(y * large.RowBytes, width);
            for (var x = 0; x < width; x++)
                page[header.Length + y * width + x] = (byte)Math.Clamp((row[x] - Ink) * 255 / (paper - Ink), 0, 255);
        }
        return page;
    }
}
