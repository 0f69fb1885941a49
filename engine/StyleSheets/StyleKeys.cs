using MapLabel.Engine.Styles;
using static MapLabel.Engine.Styles.LabelStyle;
using static MapLabel.Engine.StyleSheets.StyleSetters;
using static MapLabel.Engine.StyleSheets.StyleTopic;
using static MapLabel.Engine.StyleSheets.StyleValue;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// Every style key. Reading, checking, the JSON Schema, the manual's tables and the language
/// model's prompt all come from here, so a new key is a property of <see cref="LabelStyle"/> and a
/// row.
/// </summary>
internal static class StyleKeys
{
    public const string Text = "text";

    // In the order of their enums' members.
    private static readonly string[] Positions = ["TR", "TL", "BR", "BL", "R", "L", "T", "B", "C"];
    private static readonly string[] Fittings =
        ["rotate", "wrap", "abbreviate", "shrink", "outside", "callout", "key"];
    private static readonly string[] Sides = ["on", "above", "below", "left", "right"];
    private static readonly string[] Orientations = ["upright", "forward", "level"];
    private static readonly string[] MissingGlyphRules = ["omit-label", "drop-characters"];
    private static readonly string[] AreaPlacements = ["center", "upper-left", "geometric", "outside"];
    private static readonly string[] Stations = ["middle", "start", "end"];
    private static readonly string[] SymbolsWithoutLabel = ["faint", "full", "hidden"];

    /// <summary>A rule applies its keys in this order, so each precedes those it adjusts.</summary>
    public static IReadOnlyList<StyleKey> All { get; } =
    [
        new StyleKey(Lettering, Text, ListOrFalse(TextTemplate.Value), SetText,
            "The label's text: a template such as {name:en|name}, or a list of them to try in "
            + "turn. false gives no label.")
            .WhenUnset($"the name")
            .InManual("The label's text. It is a template such as `{name:en|name}`, or a list of templates to try "
                + "in turn. `false` gives no label. See [Text](#text)."),
        new StyleKey(Lettering, "shortText", ListOrFalse(TextTemplate.Value), (s, v) => s with { ShortText = (string[])v! },
            "Templates of shorter names, longest first, which the step abbreviate tries.").WhenUnset($"none")
            .InManual("Templates of shorter names, longest first. The fitting method `abbreviate` tries them when "
                + "the full name has no room."),
        new StyleKey(Lettering, "replace", Replacements.Value, AddReplacements,
            "Words of the text and what always takes their place. An empty value drops the word, and a leading - marks "
            + "a word's ending.")
            .Accumulating().WhenUnset($"none")
            .InManual("Words that are always replaced in the text. See [Replacing words](#replacing-words)."),
        new StyleKey(Lettering, "language", LanguageTag.OrNull(), (s, v) => s with { Language = (string?)v },
            "A tag such as tr, ja or zh-Hant. It chooses capitals, the forms of Han characters and the order of an index.")
            .WhenUnset($"guessed from the names")
            .InManual("A language tag such as `tr`, `ja` or `zh-Hant`. It decides how capitals are made, which "
                + "forms Han characters take, and how an index is sorted."),
        OneOf(Lettering, "missingGlyphs", MissingGlyphRules, (s, index) => s with { MissingGlyphs = (MissingGlyphRule)index },
            "What becomes of a name with a character that no font has.")
            .InManual("What happens to a name that has a character which is in no font."),
        new StyleKey(Lettering, "font", Font.OrNull(), (s, v) => s with { Font = (string?)v },
            "A font file relative to the style file, or a family name.")
            .WhenUnset($"{Engine.Text.BundledFonts.DefaultFamily}")
            .InManual("A font family's name, or the path of a font file relative to the style file. See [Text and "
                + "fonts](text.md)."),
        new StyleKey(Lettering, "fallbackFonts", Font.List(mayBeEmpty: true),
            (s, v) => s with { FallbackFonts = (string[])v! },
            "Fonts that are tried for the characters that the font lacks.")
            .WhenUnset($"none")
            .InManual("Fonts to try for the characters that `font` lacks. They are tried before the bundled fonts "
                + "and the system's fonts."),
        Switch(Lettering, "bold", (s, v) => s with { Bold = v }, "Bold type.").ForModel(),
        Switch(Lettering, "italic", (s, v) => s with { Italic = v }, "Italic type.").ForModel(),
        Switch(Lettering, "uppercase", (s, v) => s with { Uppercase = v },
            "Set the text in capitals.").ForModel(),
        Pixels(Lettering, "fontSize", 1, 500, SetFontSize,
            "The size of the type, in px.").ForModel(5, 60)
            .InManual("The size of the type."),
        Pixels(Lettering, "fontSizeFloor", 0, 500, (s, v) => s with { FontSizeFloor = v },
            "No type is smaller than this, whatever fontSize and shrinking say.")
            .InManual("No type is smaller than this size, whatever `fontSize` and `minFontSize` say."),
        PixelsOrNull(Lettering, "lineHeight", 1, 1000, (s, v) => s with { LineHeight = v },
            "The height of each line, in px.")
            .WhenUnset($"{UsualLineSpacing} × `fontSize`")
            .InManual("The height that each line of text takes up. A label in [a tall script](text.md#scripts) may "
                + "take more."),
        Pixels(Lettering, "letterSpacing", 0, 100, (s, v) => s with { LetterSpacing = v },
            "Extra space between letters, in px.").ForModel(0, 20)
            .InManual("Extra space between letters. It is not applied to scripts whose letters join."),
        new StyleKey(Lettering, "color", Colour, (s, v) => s with { Color = (string)v! },
            "The colour of the text.").ForModel()
            .InManual("The colour of the text, as `#rgb`, `#rgba`, `#rrggbb`, `#rrggbbaa` or a CSS colour name."),
        new StyleKey(Lettering, "haloColor", Colour, (s, v) => s with { HaloColor = (string)v! },
            "The colour of the outline round the text.").ForModel()
            .InManual("The colour of the halo, which is the outline round the text."),
        Pixels(Lettering, "haloWidth", 0, 20, (s, v) => s with { HaloWidth = v },
            "The width of that outline, in px.").ForModel(0, 5)
            .InManual("The width of the halo."),
        Pixels(AnyLabel, "padding", 0, 200, (s, v) => s with { Padding = v },
            "Clear space between labels, in px.").ForModel(0, 20)
            .InManual("The clear space between labels."),
        Pixels(Points, "symbolRadius", 0, LargestSymbolRadius, SetSymbolRadius,
            "The radius of a point's symbol, in px. 0 draws none.").ForModel(0, 12)
            .InManual("The radius of the dot that marks a point. 0 draws no dot."),
        Pixels(Points, "distance", 0, 500, (s, v) => s with { Distance = v },
            "From a point to the nearest spot of its label, in px.").ForModel(0, 60)
            .InManual("The distance from a point to the nearest edge of its label."),
        new StyleKey(Points, "icon", IconValue.Value.OrNull(), (s, v) => SetIcon(s, (string?)v, s.IconSize),
            "A Maki icon's name, an SVG file relative to the style file, or an SVG's text.")
            .WhenUnset($"a dot")
            .InManual("The name of a built-in icon, the path of an SVG file relative to the style file, or SVG "
                + "code. See [Symbols](lettering.md#symbols)."),
        Pixels(Points, "iconSize", 2, 200, (s, v) => SetIcon(s, s.Icon, v), "The icon's longer side, in px.")
            .InManual("The length of the icon's longer side."),
        OneOf(Points, "symbolWithoutLabel", SymbolsWithoutLabel, SetSymbolWithoutLabel,
            "How a point is drawn whose label found no room.")
            .InManual("How a point is drawn when its label found no room."),
        new StyleKey(Points, "symbolYields", Flag.Or("\"auto\"", "auto"), SetSymbolYields,
            "A label of higher rank may take this point's room. The point is then neither drawn nor named. "
            + "auto is true on a readable map, and false otherwise.")
            .InManual("A label of higher rank may take this point's room. The point is then neither drawn nor "
                + "named. `\"auto\"` means `true` under the objective `readable`, and otherwise `false`."),
        Switch(Points, "symbolCoverable", SetSymbolCoverable,
            "The symbol stays drawn, but a label of higher rank may cover it when it has no other place.")
            .InManual("The symbol is always drawn, but a label of higher rank may cover it if that label has no "
                + "other place. This key turns `symbolYields` off. See [Dots in the "
                + "way](rank.md#dots-in-the-way)."),
        Switch(Points, "offStreets", (s, v) => s with { OffStreets = v },
            "The label never lies along a street, where it would read as the street's name."),
        Size(AnyLabel, "angle", -180, 180, (s, v) => s with { Angle = v },
            "Turns the label of a point or an area, in degrees anticlockwise.", Halves)
            .Placing()
            .InManual("Turns the label of a point or an area, in degrees anticlockwise. A feature's `pin_angle` "
                + "field overrides this key."),
        Switch(AnyLabel, "alongParallels", (s, v) => s with { AlongParallels = v },
            "The label of a point or an area runs along the parallel of latitude.").Placing(),
        new StyleKey(Points, "positions", Choice(Positions).List().Or("\"any\"", "any"),
            SetPositions,
            "Where a point's label may stand, best first: T top, B bottom, L left, R right, "
            + "C centred. any lets it slide.").ForModel().Placing()
            .WhenUnset($"`any`")
            .InManual("Where a point's label may stand, best first. T is top, B bottom, L left and R right. `C` "
                + "centres the label on a point that has no symbol. `\"any\"` allows every place round the "
                + "point."),
        Size(AnyLabel, "orderWeight", 0, 10, (s, v) => s with { OrderWeight = v },
            "How firmly the order of positions and lineSides is kept, as a relation's weight.")
            .InManual("How firmly a label keeps to the order of `positions` or `lineSides`, from 0 to 10. At 0, a "
                + "label takes a later choice just to keep off a road. From about 0.6, it takes a later choice "
                + "only when the earlier ones have no room."),
        new StyleKey(AnyLabel, "fitting", ListOrFalse(Choice(Fittings)), SetFitting,
            "What may be tried, in order, when the plain label has no room.").ForModel()
            .InManual("The [fitting methods](fitting.md) to try, in order, when the plain label has no room. `[]` "
                + "tries none."),
        new StyleKey(AnyLabel, "allow", Choice(Fittings).List(), AllowSteps,
            "Steps that are added to the end of fitting.").Accumulating().WhenUnset($"none")
            .InManual("Adds methods to the end of `fitting`."),
        new StyleKey(AnyLabel, "never", Choice(Fittings).List(), BanSteps,
            "Steps that are taken out of fitting.").Accumulating().WhenUnset($"none")
            .InManual("Removes methods from `fitting`. Removing `callout` forbids every leader line, even for the "
                + "method `outside`."),
        new StyleKey(AnyLabel, "maxLines", Number(1, 10, whole: true),
            (s, v) => s with { MaxLines = (int)(double)v! },
            "The most lines of a wrapped label.").ForModel()
            .InManual("The most lines that a wrapped label may have."),
        PixelsOrNull(AnyLabel, "wrapWidth", 1, 5000, (s, v) => s with { WrapWidth = v },
            "Text wider than this, in px, prefers to wrap.").ForModel(30, 1000)
            .WhenUnset($"none")
            .InManual("Text that is wider than this is wrapped where possible, even if it has room on one line."),
        PixelsOrNull(AnyLabel, "minFontSize", 1, 500, SetMinFontSize,
            "The floor for shrinking, in px.")
            .WhenUnset($"{UsualShrinkFloor} × `fontSize`")
            .InManual("The smallest size that the fitting method `shrink` may use."),
        PixelsOrNull(Areas, "maxFontSize", 1, 500, (s, v) => s with { MaxFontSize = v },
            "The name of a large area grows with it, up to this size in px.").WhenUnset($"no growth")
            .InManual("The name of a large area grows with the area, up to this size."),
        new StyleKey(AnyLabel, "keyDigits", Number(1, 5, whole: true), (s, v) => s with { KeyDigits = (int)(double)v! },
            "The digits that a key number has room for.")
            .InManual("How many digits to leave room for when the fitting method `key` replaces a name with a "
                + "number. A longer number is set smaller."),
        new StyleKey(AnyLabel, "maxLabels", Number(0, 100_000, whole: true).OrNull(), (s, v) => s with { MaxLabels = (int?)(double?)v },
            "Only so many of a layer's labels are tried, by rank.").WhenUnset($"all")
            .InManual("MapLabel tries to place only this many of a layer's labels, and takes those of the highest "
                + "rank."),
        new StyleKey(AnyLabel, "abbreviations", AbbreviationList.Value, AddAbbreviations,
            "Words and their short forms, or a file of them.")
            .Accumulating().WhenUnset($"built in")
            .InManual("Words and their short forms, or the name of a file that lists them. See "
                + "[Abbreviations](#abbreviations)."),
        Pixels(AnyLabel, "calloutDistance", 0, 500, (s, v) => s with { CalloutDistance = v },
            "The longest leader line, in px.")
            .InManual("The greatest length of a leader line."),
        new StyleKey(Lines, "repeat", Length(0, 1_000_000).Or("false", 0.0),
            (s, v) => s with { Repeat = (double)v! },
            "The interval between a line's labels, in px. false labels it once.")
            .ForModel(100, 10_000)
            .InManual("The interval between the labels of a line. `false` labels the line once."),
        new StyleKey(Lines, "repeatAfter", Selection.Value.OrNull(), SetRepeatAfter,
            "The line is named again after each place where one of these other lines joins it.")
            .WhenUnset($"none")
            .InManual("Selects other lines, such as tributaries. The line is named again after each place where one "
                + "of them joins it. See [Along a line](relations.md#along-a-line)."),
        OneOf(Lines, "along", Stations, (s, index) => s with { Along = (Station)index },
            "Where on its stretch a label would best stand, in the direction that the line was drawn.").Placing()
            .InManual("Where the label should stand on its stretch of line. The start is the end from which the "
                + "line was drawn."),
        Pixels(Lines, "minLength", 0, 100_000, (s, v) => s with { MinLength = v },
            "A line that is shorter than this on the map, once its pieces are joined, has no label.")
            .InManual("A line gets no label if it is shorter than this on the map. Its pieces are joined before it "
                + "is measured."),
        Switch(Lines, "mergeLines", (s, v) => s with { MergeLines = v },
            "Join touching lines of one name.")
            .InManual("Touching lines with the same name are labelled as one line."),
        Pixels(AnyLabel, "duplicateDistance", 0, 5000,
            (s, v) => s with { DuplicateDistance = v, IsDuplicateDistanceGiven = true },
            "The least distance between equal texts, in px.")
            .InManual("The least distance between two labels with the same text. Numbers on points and areas, such "
                + "as house numbers, are exempt unless you set this key."),
        new StyleKey(Lines, "lineSides", Choice(Sides).List(), SetLineSides,
            "Where a line's label may lie, best first.").ForModel().Placing()
            .InManual("Where a line's label may lie, best first. `left` and `right` are as seen in the direction in "
                + "which the line was drawn."),
        OneOf(Lines, "orientation", Orientations, (s, index) => s with { Orientation = (Orientation)index },
            "Whether text is turned to be read, runs the way that its line was drawn, or stands level on it.")
            .InManual("`upright` follows the line and is never upside down. `forward` runs in the direction in "
                + "which the line was drawn. `level` is horizontal."),
        Switch(Lines, "verticalText", (s, v) => s with { VerticalText = v },
            "On a steep line, Chinese, Japanese and Korean characters stand upright and read from the top."),
        Template("shield", (s, v) => s with { Shield = v }, "The template of a second, level label in a box, such as a road's number.")
            .InManual("A template for a second, horizontal label in a box, such as a road's number."),
        new StyleKey(Lines, "shieldColor", Colour, (s, v) => s with { ShieldColor = (string)v! }, "The colour of that box.")
            .InManual("The colour of the shield's box."),
        Template("leftText", (s, v) => s with { LeftText = v },
            "The template of a name on the line's left, such as a country's at a border.")
            .InManual("A template for a name on the left of the line, such as a country's name at a border."),
        Template("rightText", (s, v) => s with { RightText = v }, "The same on its right.")
            .InManual("A template for a name on the right of the line."),
        Template("contour", (s, v) => s with { Contour = v },
            "The field of a line's height. Numbers then have their tops uphill, and stand in ladders.")
            .InManual("The field that holds a contour's height. The heights are then set as [contour "
                + "numbers](lettering.md#contours)."),
        Pixels(Lines, "lineOffset", 0, 200, (s, v) => s with { LineOffset = v },
            "The gap between a line and a label above or below it, in px.").ForModel(0, 30)
            .InManual("The gap between a line and a label beside it."),
        Size(Lines, "overrun", 0, 0.9, (s, v) => s with { Overrun = v },
            "The share of a name that may run past a line that cannot carry it.", Hundredths)
            .WhenUnset($"{ReadableOverrun} under `readable`, otherwise {CrowdedOverrun}")
            .InManual("The share of a name that may stick out beyond a line that is too short or too crooked for "
                + "it."),
        Size(Lines, "maxTurn", 0, 90, (s, v) => s with { MaxTurn = v },
            "The sharpest turn between letters, in degrees. 0 keeps text straight.")
            .ForModel(0, 60)
            .InManual("The sharpest turn from one letter to the next, in degrees. 0 keeps the text straight."),
        Switch(Areas, "spread", (s, v) => s with { Spread = v },
            "Spread and curve a large area's name along its main axis.").ForModel()
            .InManual("Spaces out the letters of a large area's name, and curves the name along the area."),
        SizeOrNull(Areas, "span", 0.1, 0.95, (s, v) => s with { Span = v, Spread = s.Spread || v is not null },
            "Spread the name over this share of its area's length, however wide that sets its letters.", Hundredths)
            .WhenUnset($"none")
            .InManual("Spreads the name over this share of the area's length, however far apart that sets the "
                + "letters. The name spans less where it has no room, and never more than 1,000 px. Without "
                + "this key, `spread` aims at half the length, but keeps the spacing readable."),
        Switch(Areas, "mergeAreas", (s, v) => s with { MergeAreas = v }, "Touching areas of one name get one label.")
            .InManual("Touching areas with the same name get one label."),
        Switch(Areas, "keepOut", (s, v) => s with { KeepOut = v, KeepOutFrom = 0 }, "No label may meet this area.")
            .InManual("No label may touch this area."),
        Size(Areas, "overhang", 0, 0.9, (s, v) => s with { Overhang = v },
            "The share of a name that may lie beyond its area, before the step outside moves it away.", Hundredths)
            .InManual("The share of a name that may stick out of its area. The middle of the name stays inside. If "
                + "that is not enough, the fitting method `outside` moves the name away."),
        OneOf(Areas, "areaPlacement", AreaPlacements,
            (s, index) => s with { AreaPlacement = (AreaPlacement)index },
            "Where in its area a label belongs. geometric uses no network.").ForModel().Placing()
            .InManual("Where an area's label belongs. `center` and `upper-left` ask [the area network](areas.md), "
                + "and `geometric` finds the middle without it. `outside` puts the name [beside the "
                + "area](relations.md#beside-an-area)."),
        new StyleKey(Others, "prefer", RelationList.Value,
            (s, v) => ((RelationList)v!).AddTo(s, areRequired: false),
            "Relations to other features that the label keeps to where it can.")
            .Accumulating().Placing().WhenUnset($"none")
            .InManual("[Relations](relations.md) to other features that the label keeps where it can."),
        new StyleKey(Others, "require", RelationList.Value,
            (s, v) => ((RelationList)v!).AddTo(s, areRequired: true),
            "Relations that must hold, or the label is left out.").Accumulating().Placing().WhenUnset($"none")
            .InManual("Relations that the label must keep. If it cannot, it is left out."),
        Size(Feature, "obstacleWeight", 0, 1, (s, v) => s with { ObstacleWeight = v },
            "How much other labels avoid this line or outline.", Hundredths)
            .WhenUnset($"{LineObstacleWeight} for lines, {AreaObstacleWeight} for named areas")
            .InManual("How strongly other labels avoid this line or outline, from 0 to 1. Under the objective "
                + "`most-labels`, the default is 0."),
        Switch(Feature, "divides", (s, v) => s with { Divides = v },
            "This is a border or shore, and a point's name stays on its own side of it.")
            .InManual("Marks a border or a shore. A point's name stays on the same side of it as the point, unless "
                + "there is no other room."),
        Size(AnyLabel, "priority", 0, 10, (s, v) => s with { Priority = v },
            "Higher is labelled first. A feature's own priority field wins.").ForModel()
            .InManual("From 0 to 10. Labels of a higher [priority](rank.md) get their room first. A feature's "
                + "`priority` field overrides this key."),
        Size(AnyLabel, "minZoom", 0, 30, (s, v) => s with { MinZoom = v, KeepOutFrom = v },
            "Below this web zoom the feature has no label and no symbol.", Eighths)
            .InManual("Below this web zoom, the feature has no label and no symbol."),
        SizeOrNull(AnyLabel, "maxZoom", 0, 30, (s, v) => s with { MaxZoom = v },
            "From this web zoom on the feature has no label and no symbol.", Eighths)
            .WhenUnset($"none")
            .InManual("At this web zoom and above, the feature has no label and no symbol."),
        new StyleKey(Feature, "fill", Colour.OrNull(), (s, v) => s with { Fill = (string?)v },
            "The colour of the area or symbol itself.").WhenUnset($"the base map's"),
        new StyleKey(Feature, "stroke", Colour.OrNull(), (s, v) => s with { Stroke = (string?)v },
            "The colour of the line or outline itself.").WhenUnset($"the base map's"),
        PixelsOrNull(Feature, "strokeWidth", 0, 100, (s, v) => s with { StrokeWidth = v },
            "The width of that line, in px.").WhenUnset($"the base map's")
            .InManual("The width of the line or outline itself."),
    ];

    private static Dictionary<string, StyleKey> ByName { get; } = All.ToDictionary(key => key.Name);

    public static StyleKey? Find(string name) => ByName.GetValueOrDefault(name);

    private static StyleKey Switch(
        StyleTopic topic, string name, Func<LabelStyle, bool, LabelStyle> set, string meaning) =>
        new(topic, name, Flag, (style, value) => set(style, (bool)value!), meaning);

    private static StyleKey Size(
        StyleTopic topic, string name, double least, double most,
        Func<LabelStyle, double, LabelStyle> set, string meaning, int parts = Tenths) =>
        new(topic, name, Number(least, most, parts: parts), (s, v) => set(s, (double)v!), meaning);

    private static StyleKey Pixels(
        StyleTopic topic, string name, double least, double most,
        Func<LabelStyle, double, LabelStyle> set, string meaning) =>
        new(topic, name, Length(least, most), (s, v) => set(s, (double)v!), meaning);

    private static StyleKey PixelsOrNull(
        StyleTopic topic, string name, double least, double most,
        Func<LabelStyle, double?, LabelStyle> set, string meaning) =>
        new(topic, name, Length(least, most).OrNull(), (s, v) => set(s, (double?)v), meaning);

    private static StyleKey SizeOrNull(
        StyleTopic topic, string name, double least, double most,
        Func<LabelStyle, double?, LabelStyle> set, string meaning, int parts = Tenths) =>
        new(topic, name, Number(least, most, parts: parts).OrNull(), (s, v) => set(s, (double?)v), meaning);

    private static StyleKey OneOf(
        StyleTopic topic, string name, string[] choices,
        Func<LabelStyle, int, LabelStyle> set, string meaning) =>
        new(topic, name, Choice(choices), (s, v) => set(s, Array.IndexOf(choices, v)), meaning);

    private static StyleKey Template(string name, Func<LabelStyle, string?, LabelStyle> set, string meaning) =>
        new StyleKey(Lines, name, TextTemplate.Value.Or("false", null).OrNull(), (s, v) => set(s, (string?)v), meaning) { GivesText = true }
            .WhenUnset($"none");

    private static StyleValue ListOrFalse(StyleValue item) =>
        item.List(mayBeEmpty: true).Or("false", Array.Empty<string>());

    private static LabelStyle SetPositions(LabelStyle style, object? namesOrAny)
    {
        var names = namesOrAny as string[] ?? [];
        var positions = names.Select(name => (Position)Array.IndexOf(Positions, name));
        return style with { Positions = [.. positions], Preferred = [] };
    }

    private static LabelStyle SetFitting(LabelStyle style, object? names) =>
        style with { Fitting = [.. StepsNamed(names)], BansLeaders = false };

    private static LabelStyle AllowSteps(LabelStyle style, object? names) => style with
    {
        Fitting = [.. style.Fitting.Union(StepsNamed(names))],
        BansLeaders = style.BansLeaders && !StepsNamed(names).Contains(Fitting.Callout),
    };

    private static LabelStyle BanSteps(LabelStyle style, object? names) => style with
    {
        Fitting = [.. style.Fitting.Except(StepsNamed(names))],
        BansLeaders = style.BansLeaders || StepsNamed(names).Contains(Fitting.Callout),
    };

    private static IEnumerable<Fitting> StepsNamed(object? names) =>
        ((string[])names!).Select(name => (Fitting)(1 << Array.IndexOf(Fittings, name)));

    private static LabelStyle SetLineSides(LabelStyle style, object? names)
    {
        var sides = ((string[])names!).Select(name => (LineSide)Array.IndexOf(Sides, name));
        return style with { LineSides = [.. sides] };
    }
}
