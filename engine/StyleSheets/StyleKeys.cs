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
            .WhenUnset($"the name").WithNote("See [Text](#text)."),
        new StyleKey(Lettering, "shortText", ListOrFalse(TextTemplate.Value), (s, v) => s with { ShortText = (string[])v! },
            "Templates of shorter names, longest first, which the step abbreviate tries.").WhenUnset($"none"),
        new StyleKey(Lettering, "replace", Replacements.Value, AddReplacements,
            "Words of the text and what always takes their place. An empty value drops the word, and a leading - marks "
            + "a word's ending.")
            .Accumulating().WhenUnset($"none").WithNote("See [Replacing words](#replacing-words)."),
        new StyleKey(Lettering, "language", LanguageTag.OrNull(), (s, v) => s with { Language = (string?)v },
            "A tag such as tr, ja or zh-Hant. It chooses capitals, the forms of Han characters and the order of an index.")
            .WhenUnset($"from the names"),
        OneOf(Lettering, "missingGlyphs", MissingGlyphRules, (s, index) => s with { MissingGlyphs = (MissingGlyphRule)index },
            "What becomes of a name with a character that no font has."),
        new StyleKey(Lettering, "font", Font.OrNull(), (s, v) => s with { Font = (string?)v },
            "A font file relative to the style file, or a family name.")
            .WhenUnset($"{Engine.Text.BundledFonts.DefaultFamily}"),
        new StyleKey(Lettering, "fallbackFonts", Font.List(mayBeEmpty: true),
            (s, v) => s with { FallbackFonts = (string[])v! },
            "Fonts that are tried for the characters that the font lacks.")
            .WithNote("They come before the bundled and the system's fonts."),
        Switch(Lettering, "bold", (s, v) => s with { Bold = v }, "Bold type.").ForModel(),
        Switch(Lettering, "italic", (s, v) => s with { Italic = v }, "Italic type.").ForModel(),
        Switch(Lettering, "uppercase", (s, v) => s with { Uppercase = v },
            "Set the text in capitals.").ForModel(),
        Pixels(Lettering, "fontSize", 1, 500, SetFontSize,
            "The size of the type, in px.").ForModel(5, 60),
        Pixels(Lettering, "fontSizeFloor", 0, 500, (s, v) => s with { FontSizeFloor = v },
            "No type is smaller than this, whatever fontSize and shrinking say."),
        PixelsOrNull(Lettering, "lineHeight", 1, 1000, (s, v) => s with { LineHeight = v },
            "The height of each line, in px.")
            .WhenUnset($"{UsualLineSpacing} × size")
            .WithNote("A footprint is the text's advance wide, and this high for each line, or as high as the ink of a tall script."),
        Pixels(Lettering, "letterSpacing", 0, 100, (s, v) => s with { LetterSpacing = v },
            "Extra space between letters, in px.").ForModel(0, 20)
            .WithNote("Not applied to scripts whose letters join."),
        new StyleKey(Lettering, "color", Colour, (s, v) => s with { Color = (string)v! },
            "The colour of the text.").ForModel()
            .WithNote("`#rgb`, `#rrggbb`, either with alpha, or a CSS name."),
        new StyleKey(Lettering, "haloColor", Colour, (s, v) => s with { HaloColor = (string)v! },
            "The colour of the outline round the text.").ForModel(),
        Pixels(Lettering, "haloWidth", 0, 20, (s, v) => s with { HaloWidth = v },
            "The width of that outline, in px.").ForModel(0, 5),
        Pixels(AnyLabel, "padding", 0, 200, (s, v) => s with { Padding = v },
            "Clear space between labels, in px.").ForModel(0, 20),
        Pixels(Points, "symbolRadius", 0, LargestSymbolRadius, SetSymbolRadius,
            "The radius of a point's symbol, in px. 0 draws none.").ForModel(0, 12)
            .WithNote("No label may cover it."),
        Pixels(Points, "distance", 0, 500, (s, v) => s with { Distance = v },
            "From a point to the nearest spot of its label, in px.").ForModel(0, 60),
        new StyleKey(Points, "icon", IconValue.Value.OrNull(), (s, v) => SetIcon(s, (string?)v, s.IconSize),
            "A Maki icon's name, an SVG file relative to the style file, or an SVG's text.")
            .WhenUnset($"a disc").WithNote("See [Symbols](lettering.md#symbols)."),
        Pixels(Points, "iconSize", 2, 200, (s, v) => SetIcon(s, s.Icon, v), "The icon's longer side, in px."),
        OneOf(Points, "symbolWithoutLabel", SymbolsWithoutLabel, SetSymbolWithoutLabel,
            "How a point is drawn whose label found no room."),
        new StyleKey(Points, "symbolYields", Flag.Or("\"auto\"", "auto"), SetSymbolYields,
            "A label of higher rank may take this point's room. The point is then neither drawn nor named. "
            + "auto is true on a readable map, and false otherwise."),
        Switch(Points, "symbolCoverable", SetSymbolCoverable,
            "The symbol stays drawn, but a label of higher rank may cover it when it has no other place.")
            .WithNote("It turns `symbolYields` off. See [rank](rank.md#dots-in-the-way)."),
        Switch(Points, "offStreets", (s, v) => s with { OffStreets = v },
            "The label never lies along a street, where it would read as the street's name."),
        Size(AnyLabel, "angle", -180, 180, (s, v) => s with { Angle = v },
            "Turns the label of a point or an area, in degrees anticlockwise.", Halves)
            .Placing().WithNote("A feature's `pin_angle` field wins."),
        Switch(AnyLabel, "alongParallels", (s, v) => s with { AlongParallels = v },
            "The label of a point or an area runs along the parallel of latitude.").Placing(),
        new StyleKey(Points, "positions", Choice(Positions).List().Or("\"any\"", "any"),
            SetPositions,
            "Where a point's label may stand, best first: T top, B bottom, L left, R right, "
            + "C centred. any lets it slide.").ForModel().Placing()
            .WhenUnset($"`any`")
            .WithNote("`C` is for a point without symbol. The key overrides a reader's profile."),
        Size(AnyLabel, "orderWeight", 0, 10, (s, v) => s with { OrderWeight = v },
            "How firmly the order of positions and lineSides is kept, as a relation's weight.")
            .WithNote("At 0, a label takes a later one to keep off a road. From about 0.6, only for want of room."),
        new StyleKey(AnyLabel, "fitting", ListOrFalse(Choice(Fittings)), SetFitting,
            "What may be tried, in order, when the plain label has no room.").ForModel()
            .WithNote("See [the steps](fitting.md). `[]` tries nothing."),
        new StyleKey(AnyLabel, "allow", Choice(Fittings).List(), AllowSteps,
            "Steps that are added to the end of fitting.").Accumulating().WhenUnset($"none"),
        new StyleKey(AnyLabel, "never", Choice(Fittings).List(), BanSteps,
            "Steps that are taken out of fitting.").Accumulating().WhenUnset($"none")
            .WithNote("`callout` here bans every leader, also that of the step `outside`."),
        new StyleKey(AnyLabel, "maxLines", Number(1, 10, whole: true),
            (s, v) => s with { MaxLines = (int)(double)v! },
            "The most lines of a wrapped label.").ForModel(),
        PixelsOrNull(AnyLabel, "wrapWidth", 1, 5000, (s, v) => s with { WrapWidth = v },
            "Text wider than this, in px, prefers to wrap.").ForModel(30, 1000)
            .WithNote("It does so even where it has room."),
        PixelsOrNull(AnyLabel, "minFontSize", 1, 500, SetMinFontSize,
            "The floor for shrinking, in px.")
            .WhenUnset($"{UsualShrinkFloor} × size"),
        PixelsOrNull(Areas, "maxFontSize", 1, 500, (s, v) => s with { MaxFontSize = v },
            "The name of a large area grows with it, up to this size in px.").WhenUnset($"the size"),
        new StyleKey(AnyLabel, "keyDigits", Number(1, 5, whole: true), (s, v) => s with { KeyDigits = (int)(double)v! },
            "The digits that a key number has room for.").WithNote("A longer number is set smaller."),
        new StyleKey(AnyLabel, "maxLabels", Number(0, 100_000, whole: true).OrNull(), (s, v) => s with { MaxLabels = (int?)(double?)v },
            "Only so many of a layer's labels are tried, by rank.").WhenUnset($"all"),
        new StyleKey(AnyLabel, "abbreviations", AbbreviationList.Value, AddAbbreviations,
            "Words and their short forms, or a file of them.")
            .Accumulating().WhenUnset($"built in").WithNote("See [Abbreviations](#abbreviations)."),
        Pixels(AnyLabel, "calloutDistance", 0, 500, (s, v) => s with { CalloutDistance = v },
            "The longest leader line, in px."),
        new StyleKey(Lines, "repeat", Length(0, 1_000_000).Or("false", 0.0),
            (s, v) => s with { Repeat = (double)v! },
            "The interval between a line's labels, in px. false labels it once.")
            .ForModel(100, 10_000),
        new StyleKey(Lines, "repeatAfter", Selection.Value.OrNull(), SetRepeatAfter,
            "The line is named again after each place where one of these other lines joins it.")
            .WhenUnset($"none").WithNote("See [Along a line](relations.md#along-a-line)."),
        OneOf(Lines, "along", Stations, (s, index) => s with { Along = (Station)index },
            "Where on its stretch a label would best stand, in the direction that the line was drawn.").Placing(),
        Pixels(Lines, "minLength", 0, 100_000, (s, v) => s with { MinLength = v },
            "A line that is shorter than this on the map, once its pieces are joined, has no label."),
        Switch(Lines, "mergeLines", (s, v) => s with { MergeLines = v },
            "Join touching lines of one name."),
        Pixels(AnyLabel, "duplicateDistance", 0, 5000,
            (s, v) => s with { DuplicateDistance = v, IsDuplicateDistanceGiven = true },
            "The least distance between equal texts, in px.")
                .WithNote("Unless it is given, it does not hold for house numbers and the like."),
        new StyleKey(Lines, "lineSides", Choice(Sides).List(), SetLineSides,
            "Where a line's label may lie, best first.").ForModel().Placing()
            .WithNote("`left` and `right` are seen along the line's direction."),
        OneOf(Lines, "orientation", Orientations, (s, index) => s with { Orientation = (Orientation)index },
            "Whether text is turned to be read, runs the way that its line was drawn, or stands level on it."),
        Switch(Lines, "verticalText", (s, v) => s with { VerticalText = v },
            "On a steep line, Chinese, Japanese and Korean characters stand upright and read from the top."),
        Template("shield", (s, v) => s with { Shield = v }, "The template of a second, level label in a box, such as a road's number."),
        new StyleKey(Lines, "shieldColor", Colour, (s, v) => s with { ShieldColor = (string)v! }, "The colour of that box."),
        Template("leftText", (s, v) => s with { LeftText = v },
            "The template of a name on the line's left, such as a country's at a border."),
        Template("rightText", (s, v) => s with { RightText = v }, "The same on its right."),
        Template("contour", (s, v) => s with { Contour = v },
            "The field of a line's height. Numbers then have their tops uphill, and stand in ladders."),
        Pixels(Lines, "lineOffset", 0, 200, (s, v) => s with { LineOffset = v },
            "The gap between a line and a label above or below it, in px.").ForModel(0, 30),
        Size(Lines, "overrun", 0, 0.9, (s, v) => s with { Overrun = v },
            "The share of a name that may run past a line that cannot carry it.", Hundredths)
            .WhenUnset($"{ReadableOverrun}; {CrowdedOverrun} unless `readable`"),
        Size(Lines, "maxTurn", 0, 90, (s, v) => s with { MaxTurn = v },
            "The sharpest turn between letters, in degrees. 0 keeps text straight.")
            .ForModel(0, 60),
        Switch(Areas, "spread", (s, v) => s with { Spread = v },
            "Spread and curve a large area's name along its main axis.").ForModel(),
        SizeOrNull(Areas, "span", 0.1, 0.95, (s, v) => s with { Span = v, Spread = s.Spread || v is not null },
            "Spread the name over this share of its area's length, however wide that sets its letters.", Hundredths)
            .WhenUnset($"half, within readable spacing")
            .WithNote("It spans less where it has no room, and at most 1,000 px."),
        Switch(Areas, "mergeAreas", (s, v) => s with { MergeAreas = v }, "Touching areas of one name get one label."),
        Switch(Areas, "keepOut", (s, v) => s with { KeepOut = v, KeepOutFrom = 0 }, "No label may meet this area."),
        Size(Areas, "overhang", 0, 0.9, (s, v) => s with { Overhang = v },
            "The share of a name that may lie beyond its area, before the step outside moves it away.", Hundredths)
            .WithNote("Its middle stays inside."),
        OneOf(Areas, "areaPlacement", AreaPlacements,
            (s, index) => s with { AreaPlacement = (AreaPlacement)index },
            "Where in its area a label belongs. geometric uses no network.").ForModel().Placing()
            .WithNote("`outside` names it [beside itself](relations.md#beside-an-area)."),
        new StyleKey(Others, "prefer", RelationList.Value,
            (s, v) => ((RelationList)v!).AddTo(s, areRequired: false),
            "Relations to other features that the label keeps to where it can.")
            .Accumulating().Placing().WhenUnset($"none").WithNote("See [Relations](relations.md)."),
        new StyleKey(Others, "require", RelationList.Value,
            (s, v) => ((RelationList)v!).AddTo(s, areRequired: true),
            "Relations that must hold, or the label is left out.").Accumulating().Placing().WhenUnset($"none"),
        Size(Feature, "obstacleWeight", 0, 1, (s, v) => s with { ObstacleWeight = v },
            "How much other labels avoid this line or outline.", Hundredths)
            .WhenUnset($"{LineObstacleWeight} for lines, {AreaObstacleWeight} for named areas")
            .WithNote("Under `most-labels` the default is 0."),
        Switch(Feature, "divides", (s, v) => s with { Divides = v },
            "This is a border or shore, and a point's name stays on its own side of it.")
            .WithNote("It crosses only if it must."),
        Size(AnyLabel, "priority", 0, 10, (s, v) => s with { Priority = v },
            "Higher is labelled first. A feature's own priority field wins.").ForModel()
            .WithNote("No label is given up for labels of lower priority."),
        Size(AnyLabel, "minZoom", 0, 30, (s, v) => s with { MinZoom = v, KeepOutFrom = v },
            "Below this web zoom the feature has no label and no symbol.", Eighths),
        SizeOrNull(AnyLabel, "maxZoom", 0, 30, (s, v) => s with { MaxZoom = v },
            "From this web zoom on the feature has no label and no symbol.", Eighths),
        new StyleKey(Feature, "fill", Colour.OrNull(), (s, v) => s with { Fill = (string?)v },
            "The colour of the area or symbol itself.").WhenUnset($"the base map's"),
        new StyleKey(Feature, "stroke", Colour.OrNull(), (s, v) => s with { Stroke = (string?)v },
            "The colour of the line or outline itself.").WhenUnset($"the base map's"),
        PixelsOrNull(Feature, "strokeWidth", 0, 100, (s, v) => s with { StrokeWidth = v },
            "The width of that line, in px.").WhenUnset($"the base map's"),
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
