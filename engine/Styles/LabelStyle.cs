namespace MapLabel.Engine.Styles;

/// <summary>The eight classic positions, and <see cref="C"/>: centred on a point that has no symbol.</summary>
internal enum Position { TR, TL, BR, BL, R, L, T, B, C }

[Flags]
internal enum Fitting { None = 0, Rotate = 1, Wrap = 2, Abbreviate = 4, Shrink = 8, Outside = 16, Callout = 32, Key = 64 }

internal enum TextAlign { Center, Left, Right }

/// <summary>Left and right are seen along the line's own direction.</summary>
internal enum LineSide { On, Above, Below, Left, Right }

/// <summary>How a line's text is turned: to be read, in the line's own direction, or not at all.</summary>
internal enum Orientation { Upright, Forward, Level }

internal enum MissingGlyphRule { OmitLabel, DropCharacters }

/// <summary>Which of a line's labels a style is for.</summary>
internal enum Role { Name, Shield, Left, Right }

/// <summary>The size of an icon's ink.</summary>
/// <param name="DiscRadius">Of the symbol that it took the place of.</param>
internal sealed record IconBox(double Width, double Height, double DiscRadius);

/// <summary>Where in its area a label belongs. <see cref="Geometric"/> asks for no network.</summary>
internal enum AreaPlacement { Center, UpperLeft, Geometric, Outside }

/// <summary>Where along its line a label belongs.</summary>
internal enum Station { Middle, Start, End }

internal enum Objective { Readable, MostLabels, ShowAll }

internal enum SymbolWithoutLabel { Faint, Full, Hidden }

/// <summary>Whether a symbol gives way to names of higher rank. <see cref="Auto"/> does on a readable map.</summary>
internal enum Yielding { False, True, Auto }

/// <summary>A position that a reader likes: <paramref name="Gap"/> px beyond the style's distance, at a cost from 0 (best) to 1.</summary>
internal sealed record PreferredPosition(Position Position, double Gap, double Cost, bool Leader);

/// <summary>Every style key, settled for one feature. Sizes are in px, and colours are <c>#rrggbb</c> or <c>#rrggbbaa</c>.</summary>
internal sealed record LabelStyle
{
    // What the keys that are null by default stand for.
    public const double UsualLineSpacing = 1.25;
    public const double UsualShrinkFloor = 0.8;
    public const double ReadableOverrun = 0.25;
    public const double CrowdedOverrun = 0.8;
    public const double LineObstacleWeight = 0.4;
    public const double AreaObstacleWeight = 0.15;

    /// <summary>The most that <c>symbolRadius</c> can be. A feature is filtered before its style is known.</summary>
    public const double LargestSymbolRadius = 200;

    public static LabelStyle Default { get; } = new();

    /// <summary>The full path of a font file, or a family name. Null is the bundled font.</summary>
    public string? Font { get; init; }

    /// <summary>Paths or families that are tried, before the bundled and the system's fonts, for what <see cref="Font"/> lacks.</summary>
    public IReadOnlyList<string> FallbackFonts { get; init; } = [];

    public bool Bold { get; init; }

    public bool Italic { get; init; }

    public bool Uppercase { get; init; }

    /// <summary>A tag such as <c>tr</c> or <c>zh-Hant</c>. Null goes by each name's own letters.</summary>
    public string? Language { get; init; }

    public MissingGlyphRule MissingGlyphs { get; init; }

    /// <summary>Whether a line break in the text is one on the map. It is if the style's template has one.</summary>
    public bool KeepsBreaks { get; init; }

    /// <summary>The types of the label's parts, beside its own. Empty unless its text is in mixed type.</summary>
    public IReadOnlyList<PartType> Parts { get; init; } = [];

    /// <summary>Templates of shorter names, longest first.</summary>
    public IReadOnlyList<string> ShortText { get; init; } = [];

    /// <summary>Words and what takes their place. A key that starts with <c>-</c> is a word's ending.</summary>
    public IReadOnlyDictionary<string, string> Replace { get; init; } = new Dictionary<string, string>();

    public double FontSize { get; init; } = 12;

    public double FontSizeFloor { get; init; }

    /// <summary>The name of a large area grows up to this. Null keeps it at its size.</summary>
    public double? MaxFontSize { get; init; }

    /// <summary>Null follows the font size.</summary>
    public double? LineHeight { get; init; }

    public double LetterSpacing { get; init; }

    public string Color { get; init; } = "#33302b";

    public string HaloColor { get; init; } = "#ffffffd9";

    public double HaloWidth { get; init; } = 1.5;

    public double Padding { get; init; } = 2;

    /// <summary>Of an icon, that of the circle round it.</summary>
    public double SymbolRadius { get; init; } = 2;

    /// <summary>A built-in icon's name, or the text of an SVG.</summary>
    public string? Icon { get; init; }

    public double IconSize { get; init; } = 11;

    public IconBox? IconBox { get; init; }

    /// <summary>Whether a label of higher rank may take the point's room.</summary>
    public Yielding SymbolYields { get; init; }

    /// <summary>
    /// Whether the symbol stays drawn, but may lie under a label of higher rank that has no other place.
    /// </summary>
    public bool SymbolCoverable { get; init; }

    /// <summary>Whether a point's label is refused where it would lie along a street.</summary>
    public bool OffStreets { get; init; }

    /// <summary>A fixed turn for the labels of points and areas, in degrees anticlockwise.</summary>
    public double Angle { get; init; }

    public bool AlongParallels { get; init; }

    /// <summary>Those that are required and those that are preferred, in the order of their rules.</summary>
    public IReadOnlyList<Relation> Relations { get; init; } = [];

    /// <summary>The digits that a key number has room for.</summary>
    public int KeyDigits { get; init; } = 3;

    /// <summary>Only so many of a layer's highest labels are tried. Null tries all.</summary>
    public int? MaxLabels { get; init; }

    public double Distance { get; init; } = 4;

    /// <summary>Ranked, best first. Empty lets the label slide anywhere round its symbol.</summary>
    public IReadOnlyList<Position> Positions { get; init; } = [];

    /// <summary>
    /// How firmly the first of the positions or line sides is kept to, on the scale of a relation's weight.
    /// </summary>
    public double OrderWeight { get; init; }

    /// <summary>A reader's profile, which takes the place of <see cref="Positions"/> unless it is empty.</summary>
    public IReadOnlyList<PreferredPosition> Preferred { get; init; } = [];

    /// <summary>Single flags, in the order that they are tried.</summary>
    public IReadOnlyList<Fitting> Fitting { get; init; } =
    [
        Styles.Fitting.Wrap, Styles.Fitting.Rotate, Styles.Fitting.Abbreviate,
        Styles.Fitting.Shrink, Styles.Fitting.Outside,
    ];

    /// <summary>Whether even the step outside may draw no leader.</summary>
    public bool BansLeaders { get; init; }

    public int MaxLines { get; init; } = 3;

    /// <summary>Text wider than this prefers to wrap, if it may. Null wraps only for want of room.</summary>
    public double? WrapWidth { get; init; }

    /// <summary>The floor for shrinking. Null follows the font size.</summary>
    public double? MinFontSize { get; init; }

    /// <summary>
    /// Words and their short forms, over the built-in ones.
    /// A key that starts with <c>-</c> is a word's ending; an empty value removes an entry.
    /// </summary>
    public IReadOnlyDictionary<string, string> Abbreviations { get; init; } =
        new Dictionary<string, string>();

    /// <summary>The longest leader line of a callout.</summary>
    public double CalloutDistance { get; init; } = 36;

    /// <summary>The interval between a line's labels. Zero labels it once.</summary>
    public double Repeat { get; init; } = 500;

    /// <summary>The lines after whose junctions it is named again, as a selection's JSON.</summary>
    public string? RepeatAfter { get; init; }

    public Station Along { get; init; }

    public double MinLength { get; init; }

    public bool MergeLines { get; init; } = true;

    public double DuplicateDistance { get; init; } = 100;

    /// <summary>Unless a style gave the distance, equal numbers on points and areas may stand close: they are different facts.</summary>
    public bool IsDuplicateDistanceGiven { get; init; }

    public Orientation Orientation { get; init; }

    /// <summary>Whether Chinese, Japanese and Korean names stand in a column where their line is steep.</summary>
    public bool VerticalText { get; init; } = true;

    // Templates of a line's other labels.
    public string? Shield { get; init; }

    public string? LeftText { get; init; }

    public string? RightText { get; init; }

    public string ShieldColor { get; init; } = "#fffdf5";

    public Role Role { get; init; }

    /// <summary>Whether another label stands for the feature in the report.</summary>
    public bool IsExtra { get; init; }

    /// <summary>The template of a line's height.</summary>
    public string? Contour { get; init; }

    public bool MergeAreas { get; init; }

    public bool KeepOut { get; init; }

    /// <summary>
    /// The zoom from which labels are kept out. A <see cref="MinZoom"/> of an earlier rule does not count.
    /// </summary>
    public double KeepOutFrom { get; init; }

    /// <summary>The share of an area's name that may lie beyond the area, if it fits no other way.</summary>
    public double Overhang { get; init; }

    /// <summary>Ranked, best first.</summary>
    public IReadOnlyList<LineSide> LineSides { get; init; } = [LineSide.On];

    /// <summary>The gap between a line and a label above or below it.</summary>
    public double LineOffset { get; init; } = 2;

    /// <summary>
    /// The share of a name that may run past a line that cannot carry it. Null follows the objective.
    /// </summary>
    public double? Overrun { get; init; }

    /// <summary>The sharpest turn between two glyphs, in degrees. Zero keeps text straight.</summary>
    public double MaxTurn { get; init; } = 25;

    /// <summary>Whether a large or long area's name may be spread out and curved along its main axis.</summary>
    public bool Spread { get; init; }

    /// <summary>
    /// The share of its area that a spread name spans. Null aims at half, with spaces that are still easy to read.
    /// </summary>
    public double? Span { get; init; }

    public AreaPlacement AreaPlacement { get; init; }

    /// <summary>
    /// How much other labels should avoid this line or outline, from 0 to 1. Null follows its kind.
    /// </summary>
    public double? ObstacleWeight { get; init; }

    /// <summary>Whether this line or outline is a border or shore, so that a point's name stays on its own side.</summary>
    public bool Divides { get; init; }

    /// <summary>For features without a priority of their own.</summary>
    public double Priority { get; init; } = 5;

    /// <summary>Below this zoom the feature has no label and no symbol.</summary>
    public double MinZoom { get; init; }

    /// <summary>From this zoom on the feature has no label and no symbol. Null never ends them.</summary>
    public double? MaxZoom { get; init; }

    /// <summary>Set where the style is a layer of a publisher's MapLibre style.</summary>
    public LayerStyle? Layer { get; init; }

    /// <summary>The guideline section that these keys came from.</summary>
    public string? Guideline { get; init; }

    public IReadOnlyList<Citation> Citations { get; init; } = [];

    /// <summary>Paint for the feature itself. Null leaves it to the base map's palette.</summary>
    public string? Fill { get; init; }

    public string? Stroke { get; init; }

    public double? StrokeWidth { get; init; }

    public SymbolWithoutLabel SymbolWithoutLabel { get; init; }

    public double LineHeightAt(double fontSize) =>
        LineHeight is { } height ? height * fontSize / FontSize : fontSize * UsualLineSpacing;

    public double LeastFontSize() => MinFontSize ?? FontSize * UsualShrinkFloor;

    /// <summary>The sizes that were chosen for its type keep their proportion to it.</summary>
    public LabelStyle AtSize(double fontSize)
    {
        var scale = fontSize / FontSize;
        return this with
        {
            FontSize = fontSize,
            LineHeight = LineHeight * scale,
            MinFontSize = MinFontSize * scale,
            WrapWidth = WrapWidth * scale
        };
    }

    /// <summary>Whether it matters which way a line was drawn.</summary>
    public bool FollowsDirection() =>
        Orientation == Orientation.Forward || LineSides.Any(side => side is LineSide.Left or LineSide.Right);

    /// <summary>Whether no piece of a line may be turned round as it is joined to others.</summary>
    public bool KeepsDirection() => FollowsDirection() || Along != Station.Middle;

    public bool HasRelation(RelationKind kind)
    {
        for (var i = 0; i < Relations.Count; i++)
        {
            if (Relations[i].Kind == kind)
                return true;
        }

        return false;
    }

    public bool SymbolYieldsUnder(Objective objective) => objective switch
    {
        Objective.Readable => SymbolYields != Yielding.False,
        Objective.MostLabels => SymbolYields == Yielding.True,
        _ => false,
    };

    public bool KeepsOutAt(double? zoom) => KeepOut && !(zoom < KeepOutFrom) && !(zoom >= MaxZoom);

    public bool IsShownAt(double? zoom) => zoom is not { } known || (known >= MinZoom && !(known >= MaxZoom));
}
