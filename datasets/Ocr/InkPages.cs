using System.Text;
using MapLabel.Engine;
using SkiaSharp;

namespace MapLabel.Datasets.Ocr;

/// <summary>
/// Turns a map into pages that Tesseract can read. It expects black type some 30 px high, so the map is enlarged, and whatever is
/// lighter than lettering is washed out. Small type is read differently at each setting, so there are several pages.
/// </summary>
internal static class InkPages
{
    private const int Ink = 90;
    private const int Faint = 200;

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
            var pixels = Enlarge(picture, width, height, paper);
            EraseSymbols(pixels, width, scale);
            yield return ([.. Encoding.ASCII.GetBytes($"P5\n{width} {height}\n255\n"), .. pixels], scale);
        }
    }

    private static byte[] Enlarge(SKBitmap picture, int width, int height, int paper)
    {
        using var large = new SKBitmap(width, height, SKColorType.Gray8, SKAlphaType.Opaque);
        using (var canvas = new SKCanvas(large))
        using (var image = SKImage.FromBitmap(picture))
        {
            canvas.Clear(SKColors.White);
            canvas.DrawImage(image, new SKRect(0, 0, width, height), new SKSamplingOptions(SKCubicResampler.CatmullRom));
        }

        var pixels = new byte[width * height];
        var grey = large.GetPixelSpan();
        for (var y = 0; y < height; y++)
        {
            var row = grey.Slice(y * large.RowBytes, width);
            for (var x = 0; x < width; x++)
                pixels[y * width + x] = (byte)Math.Clamp((row[x] - Ink) * 255 / (paper - Ink), 0, 255);
        }
        return pixels;
    }

    // A point's symbol is read as a letter of the name beside it. No letter is a solid disc, and the dot of an i is smaller.
    private static void EraseSymbols(byte[] pixels, int width, double scale)
    {
        var seen = new bool[pixels.Length];
        var blob = new List<int>();
        for (var start = 0; start < pixels.Length; start++)
        {
            blob.Clear();
            Visit(start);
            for (var i = 0; i < blob.Count; i++)
            {
                foreach (var step in (ReadOnlySpan<int>)[-1, 1, -width, width])
                    Visit(blob[i] + step);
            }
            if (blob.Count < 5 * scale * scale)
                continue;
            var across = blob.Max(at => at % width) - blob.Min(at => at % width) + 1.0;
            var down = blob.Max() / width - blob.Min() / width + 1.0;
            if (across / down is > 0.75 and < 1.33 && across < 12 * scale && blob.Count > 0.72 * across * down)
                blob.ForEach(at => pixels[at] = 255);
        }

        void Visit(int at)
        {
            if (at < 0 || at >= pixels.Length || seen[at] || pixels[at] >= Faint)
                return;
            seen[at] = true;
            blob.Add(at);
        }
    }
}
