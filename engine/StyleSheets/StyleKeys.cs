using MapLabel.Engine.Styles;
using static MapLabel.Engine.StyleSheets.StyleValue;

namespace MapLabel.Engine.StyleSheets;

internal sealed record StyleKey(string Name, StyleValue Value, Func<LabelStyle, object?, LabelStyle> Set, string Meaning);

/// <summary>Every style key. Reading, checking, the JSON Schema and the language model's prompt all come from this table.</summary>
internal static class StyleKeys
{
    public const string Text = "text";

    // In the order of their enums' members.
    private static readonly string[] Positions = ["TR", "TL", "BR", "BL", "R", "L", "T", "B", "C"];
    private static readonly string[] Fittings = ["rotate", "wrap", "abbreviate", "shrink", "outside", "callout"];
    private static readonly string[] Sides = ["on", "above", "below"];
    private static readonly string[] AreaPlacements = ["center", "upper-left", "geometric"];
    private static readonly string[] SymbolsWithoutLabel = ["faint", "full", "hidden"];

    /// <summary>Within one rule keys are applied in this order, so a key stands before those that it adjusts.</summary>
    public static IReadOnlyList<StyleKey> All { get; } =
    [
        new(Text, TextTemplate.Value.List(mayBeEmpty: true).Or("false", Array.Empty<string>()), (s, _) => s,
            "The label's text: a template such as {name:en|name}, or a list of them to try in turn. false gives no label."),
        new("font", Font.OrNull(), (s, v) => s with { Font = (string?)v }, "A font file relative to the style file, or a family name."),
        new("fallbackFonts", Font.List(mayBeEmpty: true), (s, v) => s with { FallbackFonts = (string[])v! },
            "Fonts that are tried for the characters that the font lacks."),
        Switch("bold", (s, v) => s with { Bold = v }, "Bold type."),
        Switch("italic", (s, v) => s with { Italic = v }, "Italic type."),
        Switch("uppercase", (s, v) => s with { Uppercase = v }, "Set the text in capitals."),
        Size("fontSize", 1, 500, Resize, "The size of the type, in px."),
        new("lineHeight", Number(1, 1000).OrNull(), (s, v) => s with { LineHeight = (double?)v }, "The height of each line, in px."),
        Size("letterSpacing", 0, 100, (s, v) => s with { LetterSpacing = v }, "Extra space between letters, in px."),
        new("color", Colour, (s, v) => s with { Color = (string)v! }, "The colour of the text."),
        new("haloColor", Colour, (s, v) => s with { HaloColor = (string)v! }, "The colour of the outline round the text."),
        Size("haloWidth", 0, 20, (s, v) => s with { HaloWidth = v }, "The width of that outline, in px."),
        Size("padding", 0, 200, (s, v) => s with { Padding = v }, "Clear space between labels, in px."),
        Size("symbolRadius", 0, 200, (s, v) => s with { SymbolRadius = v, Distance = s.Distance < v ? v + 2 : s.Distance },
            "The radius of a point's symbol, in px. 0 draws none."),
        Size("distance", 0, 500, (s, v) => s with { Distance = v }, "From a point to the nearest spot of its label, in px."),
        new("positions", Choice(Positions).List().Or("\"any\"", "any"),
            (s, v) => s with { Positions = v is string[] names ? [.. names.Select(PositionOf)] : [], Preferred = [] },
            "Where a point's label may stand, best first: T top, B bottom, L left, R right, C centred. any lets it slide."),
        new("fitting", Choice(Fittings).List(mayBeEmpty: true).Or("false", Array.Empty<string>()),
            (s, v) => s with { Fitting = [.. ((string[])v!).Select(name => (Fitting)(1 << Array.IndexOf(Fittings, name)))] },
            "What may be tried, in order, when the plain label has no room."),
        new("maxLines", Number(1, 10, whole: true), (s, v) => s with { MaxLines = (int)(double)v! }, "The most lines of a wrapped label."),
        new("wrapWidth", Number(1, 5000).OrNull(), (s, v) => s with { WrapWidth = (double?)v },
            "Text wider than this, in px, prefers to wrap."),
        new("minFontSize", Number(1, 500).OrNull(), (s, v) => s with { MinFontSize = v is double size ? Math.Min(size, s.FontSize) : null },
            "The floor for shrinking, in px."),
        new("abbreviations", AbbreviationList.Value,
            (s, v) => s with { Abbreviations = AbbreviationList.Merge(s.Abbreviations, (Dictionary<string, string>)v!) },
            "Words and their short forms, or a file of them."),
        Size("calloutDistance", 0, 500, (s, v) => s with { CalloutDistance = v }, "The longest leader line, in px."),
        new("repeat", Number(0, 1_000_000).Or("false", 0.0), (s, v) => s with { Repeat = (double)v! },
            "The interval between a line's labels, in px. false labels it once."),
        Switch("mergeLines", (s, v) => s with { MergeLines = v }, "Join touching lines of one name."),
        Size("duplicateDistance", 0, 5000, (s, v) => s with { DuplicateDistance = v }, "The least distance between equal texts, in px."),
        new("lineSides", Choice(Sides).List(),
            (s, v) => s with { LineSides = [.. ((string[])v!).Select(name => (LineSide)Array.IndexOf(Sides, name))] },
            "Where a line's label may lie, best first."),
        Size("lineOffset", 0, 200, (s, v) => s with { LineOffset = v }, "The gap between a line and a label above or below it, in px."),
        Size("overrun", 0, 0.9, (s, v) => s with { Overrun = v }, "The share of a name that may run past a line that cannot carry it."),
        Size("maxTurn", 0, 90, (s, v) => s with { MaxTurn = v }, "The sharpest turn between letters, in degrees. 0 keeps text straight."),
        Switch("spread", (s, v) => s with { Spread = v }, "Spread and curve a large area's name along its main axis."),
        new("areaPlacement", Choice(AreaPlacements), (s, v) => s with { AreaPlacement = (AreaPlacement)Array.IndexOf(AreaPlacements, v) },
            "Where in its area a label belongs. geometric uses no network."),
        Size("obstacleWeight", 0, 1, (s, v) => s with { ObstacleWeight = v }, "How much other labels avoid this line or outline."),
        Switch("divides", (s, v) => s with { Divides = v }, "This is a border or shore, and a point's name stays on its own side of it."),
        Size("priority", 0, 10, (s, v) => s with { Priority = v }, "Higher is labelled first. A feature's own priority field wins."),
        Size("minZoom", 0, 30, (s, v) => s with { MinZoom = v }, "Below this web zoom the feature has no label and no symbol."),
        new("fill", Colour.OrNull(), (s, v) => s with { Fill = (string?)v }, "The colour of the area or symbol itself."),
        new("stroke", Colour.OrNull(), (s, v) => s with { Stroke = (string?)v }, "The colour of the line or outline itself."),
        new("strokeWidth", Number(0, 100).OrNull(), (s, v) => s with { StrokeWidth = (double?)v }, "The width of that line, in px."),
        new("symbolWithoutLabel", Choice(SymbolsWithoutLabel),
            (s, v) => s with { SymbolWithoutLabel = (SymbolWithoutLabel)Array.IndexOf(SymbolsWithoutLabel, v) },
            "How a point is drawn whose label found no room."),
    ];

    private static StyleKey Switch(string name, Func<LabelStyle, bool, LabelStyle> set, string meaning) =>
        new(name, Flag, (style, value) => set(style, (bool)value!), meaning);

    private static StyleKey Size(string name, double least, double most, Func<LabelStyle, double, LabelStyle> set, string meaning) =>
        new(name, Number(least, most), (style, value) => set(style, (double)value!), meaning);

    private static Position PositionOf(string name) => (Position)Array.IndexOf(Positions, name);

    // Sizes that were chosen for the earlier type keep their proportion to it.
    private static LabelStyle Resize(LabelStyle style, double fontSize)
    {
        var scale = fontSize / style.FontSize;
        return style with
        {
            FontSize = fontSize,
            LineHeight = style.LineHeight * scale,
            MinFontSize = style.MinFontSize * scale,
            WrapWidth = style.WrapWidth * scale,
        };
    }
}
