using MapLabel.Engine.Labels;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Formats.Drawing;

/// <summary>An affine map, in the order of SVG's and PDF's matrices.</summary>
internal readonly record struct Transform(double A, double B, double C, double D, double X, double Y);

/// <summary>An outline and its origin, in the outline's own units.</summary>
internal readonly record struct PlacedGlyph(GlyphOutline Outline, float X, float Y);

/// <summary>Glyphs that turn together: a straight label, or one cluster of a curved one.</summary>
internal sealed record GlyphRun(Transform ToPicture, PlacedGlyph[] Glyphs);

/// <summary>A line's characters, which lie unseen over its outlines so that they can be searched and read aloud.</summary>
/// <param name="ToPicture">From px with y up and the origin at the left end of the baseline.</param>
internal readonly record struct TextLine(string Text, Transform ToPicture, double Width);

/// <summary>A label, ready to draw.</summary>
internal sealed record Lettering(
    string Text, double FontSize, Color Color, Color Halo, double HaloWidth, GlyphRun[] Runs, TextLine[] Lines, Shape? Leader)
{
    public bool HasHalo => HaloWidth > 0 && Halo.Alpha > 0;

    /// <summary>The width of the stroke that makes the halo, in outline units.</summary>
    public double HaloStroke => 2 * HaloWidth * GlyphOutline.UnitsPerEm / FontSize;

    public Paint LeaderPaint => Paint.Line(Color.Faded(0.75), 0.7);

    public static Lettering Of(string text, Placement placement, LabelStyle style, FontLibrary fonts, double frameHeight)
    {
        var layout = new GlyphLayout(placement, fonts.For(style), frameHeight);
        var leader = placement.Leader is { } line
            ? new Shape([[line.FromX, frameHeight - line.FromY, line.ToX, frameHeight - line.ToY]], Closed: false)
            : null;
        return new Lettering(
            text, placement.FontSize, Color.Parse(style.Color), Color.Parse(style.HaloColor), style.HaloWidth,
                layout.Runs(), layout.Lines(), leader);
    }
}
