using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Fonts;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>The program that wrote a file of labels, which decides what its fields mean.</summary>
internal enum LabelSource { Other, MapLabel, Qgis }

/// <summary>A label of a finished map, in the map's pixels. Whatever its file does not tell is null.</summary>
internal sealed record FinishedLabel
{
    /// <summary>The text as it is set, with its line breaks and capitals.</summary>
    public required string Text { get; init; }

    /// <summary>The text before it was wrapped, shortened or set in capitals.</summary>
    public string? Name { get; init; }

    public LabelSource Source { get; init; }

    public string? FeatureId { get; init; }

    public string? Layer { get; init; }

    public FeatureKind? Kind { get; init; }

    public Role Role { get; init; }

    /// <summary>False if the house wanted it, but found no room. It then tells of type, and not of place.</summary>
    public bool IsPlaced { get; init; } = true;

    /// <summary>
    /// Straight text's box, or the middle letter of curved text. It has no size if only a point is given.
    /// </summary>
    public required Box Box { get; init; }

    /// <summary>The letters of curved text.</summary>
    public Box[]? Letters { get; init; }

    public bool HasAngle { get; init; }

    public double? Size { get; init; }

    /// <summary>
    /// The height of its capitals on the ground, as a drawing gives it, until that is turned into a size.
    /// </summary>
    public double? CapHeight { get; init; }

    /// <summary>Null unless its file or the user says which spot of the text its point is.</summary>
    public TextAnchor? Anchor { get; init; }

    /// <summary>Whether the size was worked out from the box, and so is good to a few percent only.</summary>
    public bool IsSizeMeasured { get; init; }

    public string? Font { get; init; }

    public bool? Bold { get; init; }

    public bool? Italic { get; init; }

    public double? LetterSpacing { get; init; }

    public string? Color { get; init; }

    public string? HaloColor { get; init; }

    public double? HaloWidth { get; init; }

    public string? ShieldColor { get; init; }

    /// <summary>Empty if the point is known to have none.</summary>
    public string? Icon { get; init; }

    public Fitting? Fitting { get; init; }

    public string[] Lines => Text.Split('\n');

    public bool HasBox => Box.Width > 0;

    public Footprint Footprint => Letters is null ? new Footprint(Box) : Footprint.OfGlyphs(Letters);

    /// <summary>A map that is drawn in another projection turns level text by a degree or two.</summary>
    public bool IsLevel => Letters is null && Math.Abs(Box.Sin) < 0.06;

    public bool Used(Fitting steps) => (Fitting & steps) is not (null or 0);

    /// <summary>The style with as much of this label's type as is known, and can be set on this machine.</summary>
    public LabelStyle TypeOver(LabelStyle style) => style.AtSize(Size ?? style.FontSize) with
    {
        Font = Font is not null && Typefaces.IsInstalled(Font) ? Font : style.Font,
        Bold = Bold ?? style.Bold,
        Italic = Italic ?? style.Italic,
        LetterSpacing = LetterSpacing ?? style.LetterSpacing,
    };

    /// <summary>In px, in its own type. Null if no font has its letters.</summary>
    public (double Width, double Height)? Measure(string text, LabelStyle style)
    {
        var type = TypeOver(style);
        return TextForms.SizeOf(text, FeatureKind.Point, type, SystemFonts.Library.For(type));
    }
}
