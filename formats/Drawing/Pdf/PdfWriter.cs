using MapLabel.Engine.Text;
using MapLabel.Formats.Results;
using static System.FormattableString;

namespace MapLabel.Formats.Drawing.Pdf;

/// <summary>
/// Writes a picture as one vector page at 96 px to the inch. Each glyph is a form that is stored once.
/// Skia's PDF backend would repeat every outline, or else embed whole fonts, and cannot make pages over 200 inches.
/// </summary>
internal sealed class PdfWriter
{
    private const double PointsPerPixel = 72.0 / 96;
    private const double LongestSide = 14400;

    /// <summary>Where the control points of a quarter circle lie, in radii.</summary>
    private const double Kappa = 0.5523;

    private readonly OrderedDictionary<(GlyphOutline Outline, bool Stroked), int> forms = [];
    private readonly SortedSet<byte> opacities = [];
    private readonly PdfTextLayer text = new();

    public static void Write(Picture picture, Stream output) => new PdfWriter().Write(picture, new PdfFile(output));

    private static void WritePath(Shape shape, Utf8Output page)
    {
        foreach (var part in shape.Parts)
        {
            for (var i = 0; i < part.Length; i += 2)
                page.Numbers(part.AsSpan(i, 2)).Write(i == 0 ? " m " : " l ");
            page.Write(shape.Closed ? "h " : "");
        }
    }

    private static void WritePath(Disc disc, Utf8Output page)
    {
        var (x, y, u, v) = (disc.X, disc.Y, disc.Radius, 0.0);
        page.Numbers([x + u, y]).Write(" m ");
        for (var quarter = 0; quarter < 4; quarter++, (u, v) = (-v, u))
            page.Numbers([x + u - Kappa * v, y + v + Kappa * u, x - v + Kappa * u, y + u + Kappa * v, x - v, y + u]).Write(" c ");
    }

    private static void WritePath(GlyphOutline outline, Utf8Output form)
    {
        float[] last = [0, 0];
        foreach (var (command, points) in outline.Steps)
        {
            // PDF has only cubic curves.
            double Raised(float end, int axis) => (end + 2.0 * points[axis]) / 3;
            double[] operands = command != 'Q' ? [.. points]
                : [Raised(last[^2], 0), Raised(last[^1], 1), Raised(points[2], 0), Raised(points[3], 1), points[2], points[3]];
            form.Numbers(operands, decimals: 1).Write(command switch { 'M' => " m ", 'L' => " l ", 'Z' => "h ", _ => " c " });
            last = points;
        }
    }

    private void Write(Picture picture, PdfFile file)
    {
        // A page is at most 14,400 units long, so a larger one takes larger units.
        var unit = Math.Max(1, Math.Ceiling(Math.Max(picture.Width, picture.Height) * PointsPerPixel / LongestSide));
        var scale = PointsPerPixel / unit;
        var content = file.AddStream("", page =>
        {
            page.Numbers([scale, 0, 0, -scale, 0, picture.Height * scale], decimals: 9).Write(" cm 1 j\n");
            WritePage(picture, page);
        });

        var glyphs = string.Concat(forms.Select(form => $"/G{form.Value} " + file.AddStream(
            "/Type/XObject/Subtype/Form/BBox[-9000 -9000 16000 9000]/Resources<<>>",
            path =>
            {
                WritePath(form.Key.Outline, path);
                path.Write(form.Key.Stroked ? 'S' : 'f');
            })));
        var states = string.Concat(
            opacities.Select(alpha => Invariant($"/f{alpha}<</ca {alpha / 255.0:0.###}>>/s{alpha}<</CA {alpha / 255.0:0.###}>>")));
        var resources = file.Add($"<</XObject<<{glyphs}>>/ExtGState<<{states}>>/Font<<{text.AddFonts(file)}>>>>");

        var pages = file.Add($"<</Type/Pages/Count 1/Kids[{file.Ahead(2)}]>>");
        var size = Invariant($"/MediaBox[0 0 {picture.Width * scale:0.####} {picture.Height * scale:0.####}]/UserUnit {unit}");
        file.Add($"<</Type/Page/Parent {pages}{size}/Resources {resources}/Contents {content}>>");
        file.Finish(
            file.Add($"<</Type/Catalog/Pages {pages}/ViewerPreferences<</PrintScaling/None>>>>"),
            file.Add($"<</Title<FEFF{PdfFile.Utf16(picture.Title)}>/Producer(MapLabel)>>"));
    }

    private void WritePage(Picture picture, Utf8Output page)
    {
        SetInk(picture.Background, stroked: false, page).Numbers([0, 0, picture.Width, picture.Height]).Write(" re f\n");
        foreach (var layer in picture.Layers)
            WriteLayer(layer, page);
        page.Write("[]0 d\n");
        foreach (var label in picture.Letterings.Where(label => label.HasHalo))
        {
            SetInk(label.Halo, stroked: true, page).Number(label.HaloStroke).Write(" w\n");
            WriteGlyphs(label, stroked: true, page);
        }

        foreach (var label in picture.Letterings)
        {
            SetInk(label.Color, stroked: false, page);
            WriteGlyphs(label, stroked: false, page);
            foreach (var line in label.Lines)
                text.Write(line, label.FontSize, page);
        }
    }

    private void WriteLayer(PaintLayer layer, Utf8Output page)
    {
        var paint = layer.Paint;
        if (paint.Fill is { } fill)
            SetInk(fill, stroked: false, page);
        if (paint.Stroke is { } stroke)
        {
            SetInk(stroke, stroked: true, page).Number(paint.Width).Write(" w [");
            page.Numbers(paint.Dash > 0 ? [paint.Dash, paint.Gap] : []).Write(paint.Dash > 0 ? "]0 d 0 J\n" : "]0 d 1 J\n");
        }

        var operation = paint.Stroke is null ? "f*\n" : paint.Fill is null ? "S\n" : "B*\n";
        foreach (var shape in layer.Shapes)
        {
            WritePath(shape, page);
            page.Write(operation);
        }

        foreach (var disc in layer.Discs)
        {
            WritePath(disc, page);
            page.Write(operation);
        }
    }

    private void WriteGlyphs(Lettering label, bool stroked, Utf8Output page)
    {
        foreach (var ((a, b, c, d, x, y), glyphs) in label.Runs)
        {
            page.Write("q ").Numbers([a, b, c, d], decimals: 7).Write(' ').Numbers([x, y]).Write(" cm");
            var (penX, penY) = (0.0, 0.0);
            foreach (var glyph in glyphs)
            {
                forms.TryAdd((glyph.Outline, stroked), forms.Count);
                var (glyphX, glyphY) = (Math.Round(glyph.X), Math.Round(glyph.Y));
                page.Write(" 1 0 0 1 ").Numbers([glyphX - penX, glyphY - penY]).Write(" cm/G")
                    .Number(forms[(glyph.Outline, stroked)]).Write(" Do");
                (penX, penY) = (glyphX, glyphY);
            }

            page.Write(" Q\n");
        }
    }

    private Utf8Output SetInk(Color color, bool stroked, Utf8Output page)
    {
        opacities.Add(color.Alpha);
        return page.Numbers([color.Red / 255.0, color.Green / 255.0, color.Blue / 255.0], decimals: 3)
            .Write(stroked ? " RG/s" : " rg/f").Number(color.Alpha).Write(" gs ");
    }
}
