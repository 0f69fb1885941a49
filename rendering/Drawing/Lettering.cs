using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Rendering.Drawing;

/// <summary>An outline and its origin, in the outline's own units.</summary>
internal readonly record struct PlacedGlyph(GlyphOutline Outline, float X, float Y, GlyphSource? Source = null);

/// <summary>For live text: a glyph in its font, and the characters that it stands for.</summary>
internal sealed record GlyphSource(FontFace Face, uint Id, string Text);

/// <summary>What a label's glyphs were set from.</summary>
internal sealed record TextSource(Placement Placement, Typesetter Typesetter, double FrameHeight)
{
    public bool IsColumn { get; init; }
}

/// <summary>Glyphs of one type that turn together: those of a straight label, or one cluster of a curved one.</summary>
internal sealed record GlyphRun(Transform ToPicture, PlacedGlyph[] Glyphs, int Part = 0)
{
    /// <summary>The matrix scales thousandths of an em, so it needs many decimals.</summary>
    public const int MatrixDecimals = 7;
}

/// <summary>
/// A line's characters, which lie unseen over its outlines so that they can be searched and read
/// aloud.
/// </summary>
/// <param name="ToPicture">
/// From px with y up and the origin at the left end of the baseline.
/// </param>
internal readonly record struct TextLine(string Text, Transform ToPicture, double Width);

/// <summary>A label, ready to draw.</summary>
internal sealed record Lettering(
    string Text, double FontSize, Color Color, Color Halo, double HaloWidth,
    GlyphRun[] Runs, TextLine[] Lines, Shape? Leader, TextSource Source)
{
    // A leader is lighter than the strokes of its text.
    private const double LeaderOpacity = 0.75;
    private const double LeaderWidth = 0.7;

    /// <summary>Whether it runs along a line or a curve, so that live text is set on a path.</summary>
    public bool IsOnPath { get; init; }

    /// <summary>That of its feature. Null for a note, such as the title.</summary>
    public string? Layer { get; init; }

    public bool HasHalo => HaloWidth > 0 && Halo.Alpha > 0;

    /// <summary>Those of its style, from part 1 on.</summary>
    public IReadOnlyList<PartType> Parts { get; init; } = [];

    public bool IsMixed => Parts.Count > 0 && Array.Exists(Runs, run => run.Part > 0);

    public Paint LeaderPaint => Paint.Line(Color.Faded(LeaderOpacity), LeaderWidth);

    public double SizeOf(int part) => FontSize * Source.Typesetter.ScaleOf(part);

    public Color ColorOf(int part) => part > 0 && Parts[part - 1].Color is { } own ? Color.Parse(own) : Color;

    /// <summary>The width of the stroke that makes the halo, in a part's outline units.</summary>
    public double HaloStrokeOf(int part) => 2 * HaloWidth * GlyphOutline.UnitsPerEm / SizeOf(part);

    public static Lettering Of(Label label, FontLibrary fonts, double frameHeight) =>
        Of(label.Feature.Text ?? "", label.Placement, label.Feature.Style, fonts, frameHeight, Columns.IsColumn(label)) with
        {
            Layer = label.Feature.Layer,
            IsOnPath = label.Placement.Curved
                || label.Feature is { Kind: FeatureKind.Line, Style.Orientation: not Orientation.Level },
        };

    public static Lettering Of(
        string text, Placement placement, LabelStyle style, FontLibrary fonts, double frameHeight, bool isColumn = false)
    {
        var source = new TextSource(placement, fonts.For(style), frameHeight) { IsColumn = isColumn };
        var layout = new GlyphLayout(placement, source.Typesetter, frameHeight) { IsColumn = isColumn };
        return new Lettering(
            text,
            placement.FontSize,
            Color.Parse(style.Color),
            Color.Parse(style.HaloColor),
            style.HaloWidth,
            layout.Runs(),
            layout.Lines(),
            LeaderOf(placement, frameHeight),
            source)
        {
            Parts = style.Parts,
        };
    }

    private static Shape? LeaderOf(Placement placement, double frameHeight)
    {
        if (placement.Leader is not { } line)
            return null;
        double[] ends = [line.FromX, frameHeight - line.FromY, line.ToX, frameHeight - line.ToY];
        return new Shape([ends], Closed: false);
    }
}
