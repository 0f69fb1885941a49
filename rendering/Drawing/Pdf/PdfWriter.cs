using static System.FormattableString;

namespace MapLabel.Rendering.Drawing.Pdf;

/// <summary>Writes a picture as a vector page at 96 px to the inch.</summary>
// Not SkiaSharp's SKDocument. Central Helsinki takes 0.13 CPU seconds and 1.0 MB here. Skia takes
// 0.9 s and 6.8 MB if it is given fonts, or 1.9 s and 7.9 MB from outlines, which leave no text
// to search. Both give the same bytes every time, and with fonts, as many names can be found.
internal static class PdfWriter
{
    private const double PointsPerPixel = 72.0 / 96;

    /// <summary>In the page's units. A larger page takes larger units.</summary>
    private const double LongestSide = 14400;

    public static void Write(Picture picture, IEnumerable<Picture> backPages, Stream output)
    {
        var file = new PdfFile(output);
        foreach (var page in backPages.Prepend(picture))
            file.AddPage(PageOf(page));
        file.Finish(picture.Title);
    }

    public static PdfPart PageOf(Picture picture)
    {
        var longestInPoints = Math.Max(picture.Width, picture.Height) * PointsPerPixel;
        var unit = Math.Max(1, Math.Ceiling(longestInPoints / LongestSide));
        var scale = PointsPerPixel / unit;

        var part = new PdfPart();
        var used = new PdfResources();
        var content = part.AddStream("", page => new PdfPage(page, used).Write(picture, scale));
        var resources = used.AddTo(part);

        var (width, height) = (picture.Width * scale, picture.Height * scale);
        var size = Invariant($"/MediaBox[0 0 {width:0.####} {height:0.####}]/UserUnit {unit}");
        part.Add($"<</Type/Page/Parent {PdfPart.Parent}{size}/Resources {resources}/Contents {content}>>");
        return part;
    }
}
