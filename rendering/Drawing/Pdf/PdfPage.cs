using MapLabel.Engine.Styles;
using MapLabel.Rendering.Drawing.Page;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Drawing.Pdf;

/// <summary>
/// Writes the operators that draw a picture, and notes the resources that they name.
/// </summary>
internal sealed class PdfPage(Utf8Output page, PdfResources resources)
{
    /// <summary>
    /// The page's scale multiplies every coordinate, so it needs the most decimals.
    /// </summary>
    private const int ScaleDecimals = 9;

    /// <summary>Enough to tell 256 levels apart.</summary>
    private const int ColorDecimals = 3;

    private const string RoundJoins = "1 j\n";
    private const string RoundEnds = "1 J\n";
    private const string SquareEnds = "0 J\n";
    private const string NoDashes = "[]0 d\n";

    /// <param name="scale">The page's units for each px of the picture.</param>
    public void Write(Picture picture, double scale)
    {
        // A page has y up.
        page.Numbers([scale, 0, 0, -scale, 0, picture.Height * scale], decimals: ScaleDecimals);
        page.Write(" cm ").Write(RoundJoins);

        SetInk(picture.Background, stroked: false);
        page.Numbers([0, 0, picture.Width, picture.Height]).Write(" re f\n");
        foreach (var layer in picture.Ground)
            WriteLayer(layer);

        // No halo may lie over another layer's text, so each group is entered once for each pass.
        var groups = picture.Groups();
        InEach(groups, group => group.Leaders().ForEach(WriteLayer));
        page.Write(NoDashes);
        InEach(groups, group => group.Letterings.FindAll(label => label.HasHalo).ForEach(WriteHalo));
        InEach(groups, group => group.Letterings.ForEach(label => WriteText(label, picture.Page)));
    }

    private void InEach(List<LetteringGroup> groups, Action<LetteringGroup> write)
    {
        foreach (var group in groups)
        {
            page.Write(group.Layer is null ? "" : $"/OC{resources.GroupOf(group.Layer)} BDC\n");
            write(group);
            page.Write(group.Layer is null ? "" : "EMC\n");
        }
    }

    /// <summary>Fills by the even-odd rule, strokes, or does both.</summary>
    private static string OperatorOf(Paint paint) => paint switch
    {
        { Stroke: null } => "f*\n",
        { Fill: null } => "S\n",
        _ => "B*\n",
    };

    private void WriteLayer(PaintLayer layer)
    {
        var paint = layer.Paint;
        if (paint.Fill is { } fill)
            SetInk(fill, stroked: false);
        if (paint.Stroke is { } stroke)
            SetPen(stroke, paint);

        var painting = OperatorOf(paint);
        foreach (var shape in layer.Shapes)
        {
            PdfPaths.Write(shape, page);
            page.Write(painting);
        }

        foreach (var disc in layer.Discs)
        {
            PdfPaths.Write(disc, page);
            page.Write(painting);
        }
    }

    private void WriteHalo(Lettering label)
    {
        SetInk(label.Halo, stroked: true);
        var part = -1;
        foreach (var run in label.Runs)
        {
            if (run.Part != part)
                page.Number(label.HaloStrokeOf(run.Part)).Write(" w\n");
            part = run.Part;
            WriteRun(run, stroked: true);
        }
    }

    private void WriteText(Lettering label, PageOptions options)
    {
        var ink = label.Color;
        void TakeInkOf(GlyphRun run)
        {
            if (label.ColorOf(run.Part) != ink)
                SetInk(ink = label.ColorOf(run.Part), stroked: false);
        }

        SetInk(ink, stroked: false);
        if (options.HasLiveText)
        {
            resources.LiveText.Write(label, page, TakeInkOf);
            return;
        }
        foreach (var run in label.Runs)
        {
            TakeInkOf(run);
            WriteRun(run, stroked: false);
        }

        // An index gives names in full, and its reader searches for those.
        var isAbbreviated = label.Lines.Length == 1 && label.Source.Placement.Fitting.HasFlag(Fitting.Abbreviate);
        foreach (var line in label.Lines)
            resources.Text.Write(line, label.FontSize, isAbbreviated && options.HasIndex ? label.Text : null, page);
    }

    private void WriteRun(GlyphRun run, bool stroked)
    {
        var (a, b, c, d, x, y) = run.ToPicture;
        page.Write("q ").Numbers([a, b, c, d], decimals: GlyphRun.MatrixDecimals);
        page.Write(' ').Numbers([x, y]).Write(" cm");

        // Moves add up, so each is between rounded places and no error gathers.
        var (penX, penY) = (0.0, 0.0);
        foreach (var glyph in run.Glyphs)
        {
            var (glyphX, glyphY) = (Math.Round(glyph.X), Math.Round(glyph.Y));
            page.Write(" 1 0 0 1 ").Numbers([glyphX - penX, glyphY - penY]).Write(" cm");
            page.Write("/G").Number(resources.FormOf(glyph.Outline, stroked)).Write(" Do");
            (penX, penY) = (glyphX, glyphY);
        }

        page.Write(" Q\n");
    }

    private void SetPen(Color color, Paint paint)
    {
        var isDashed = paint.Dash > 0;
        SetInk(color, stroked: true);
        page.Number(paint.Width).Write(" w ");
        page.Write('[').Numbers(isDashed ? [paint.Dash, paint.Gap] : []).Write("]0 d ");
        page.Write(isDashed ? SquareEnds : RoundEnds);
    }

    private void SetInk(Color color, bool stroked)
    {
        var (red, green, blue) = (color.Red / 255.0, color.Green / 255.0, color.Blue / 255.0);
        page.Numbers([red, green, blue], decimals: ColorDecimals).Write(stroked ? " RG" : " rg");
        page.Write(resources.StateOf(color.Alpha, stroked)).Write(" gs ");
    }
}
