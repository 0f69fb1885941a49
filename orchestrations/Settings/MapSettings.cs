using System.Globalization;
using System.Text;
using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading;
using MapLabel.Rendering.Drawing.Page;
using MapLabel.Rendering.Results;
using static MapLabel.Orchestrations.Settings.Values;

namespace MapLabel.Orchestrations.Settings;

/// <summary>The reader applies the pins, and the viewer saves them again.</summary>
internal sealed record PinsFile(string Name, JsonElement Json)
{
    public InputFile AsInput() => InputFile.FromBytes(Name, Encoding.UTF8.GetBytes(Json.GetRawText()));
}

/// <summary>What the author of one map chooses. <see cref="HostSettings"/> holds what only the machine's owner may choose.</summary>
internal sealed record MapSettings
{
    /// <summary>None of these names a path or an endpoint, so an upload may set them all.</summary>
    public static IReadOnlyList<Setting<MapSettings>> Table { get; } = [.. Reading, .. Labeling, .. Printing];

    public static IReadOnlyList<Setting<MapSettings>> Reading =>
    [
        Loading("zoom", "Z|FROM-TO", "The web zoom, with 256 px tiles, or a range of them for a web map. Default: chosen from the data.",
            (o, text) =>
                Range(text) is { } range ? o with { Zoom = range.Last, Zooms = range } : o with { Zoom = Number(text), Zooms = null }),
        Loading("scale", "N", "The scale 1:N at 96 dpi.",
            (o, text) => o with { Scale = Number(text.StartsWith("1:", StringComparison.Ordinal) ? text[2..] : text) }),
        Loading("width", "PX", "The picture's width.", (o, text) => o with { Width = Number(text) }),
        Loading("bbox", "W,S,E,N", "The frame, in the output's system. Default: round the data.",
            (o, text) => o with { Bbox = Bbox(text) }),
        Loading("projection", "CODE", "The system to draw in: an EPSG code, a PROJ string, or a name such as equal-earth.",
            (o, text) => o with { Projection = Text(text) }),
        Loading("paper", "SIZE", "The sheet's size, such as A4, A3-landscape or 300x200 in mm.",
            (o, text) => o with { Paper = Paper.Parse(text) }),
        Loading("crs", "CODE", "The input's system: an EPSG code, WKT, 'pixels' or 'planar'.", (o, text) => o with { Crs = Text(text) }),
        Loading("text", "FIELD", "The field to label. Default: 'name', or an evident stand-in.", (o, text) => o with { Text = Text(text) }),
        Loading("layer", "NAME", "Read only this layer. May be repeated.", (o, text) => o with { Layers = [.. o.Layers ?? [], Text(text)] })
            with { Repeats = true },
        Loading("encoding", "NAME", "The text's code page, such as windows-1250.", (o, text) => o with { Encoding = Text(text) }),
        Loading("x-field", "FIELD", "A table's column of longitudes or eastings.", (o, text) => o with { XField = Text(text) }),
        Loading("y-field", "FIELD", "A table's column of latitudes or northings.", (o, text) => o with { YField = Text(text) }),
        Loading("swap-xy", null, "The input gives latitude before longitude.", (o, text) => o with { SwapXY = Switch(text) }),
    ];

    private static IReadOnlyList<Setting<MapSettings>> Labeling =>
    [
        Solving("solver", "sa|prl|rjmcmc|greedy", "How conflicts are resolved. Default: sa.",
            (o, text) => o with { Solver = (SolverKind)Choice(text, "sa", "greedy", "prl", "rjmcmc") }),
        Solving("effort", "fast|normal|best", "How long the solver searches. Default: normal.",
            (o, text) => o with { Effort = (Effort)Choice(text, "fast", "normal", "best") }),
        Solving("tile-size", "PX", "The side of a tile, which is solved as one.",
            (o, text) => o with { TileSize = Whole(text, 64, 1 << 24) }),
        Solving("seed", "N", "The same seed gives the same labels. Default: 0.", (o, text) => o with { Seed = Whole(text, int.MinValue) }),
        new("formats", "LIST", $"Of {string.Join(',', OutputFiles.Formats)}. Default: {string.Join(',', OutputFiles.DefaultFormats)}.",
            (s, text) => s with { Formats = FormatList(text) }),
        Loading("languages", "LIST",
            "Label a web map in each of these, such as de,fr,local, from fields such as name:de.",
            (o, text) => o with { Languages = LanguageList(text) }),
        new("labels-only", null, "A web map holds only the labels, for a base map that is served already.",
            (s, text) => s with { IsLabelsOnly = Switch(text) }),
    ];

    private static IReadOnlyList<Setting<MapSettings>> Printing =>
    [
        Paging("dpi", "N", "The PNG's resolution. It does not change the placement. Default: 96.",
            (o, text) => o with { Dpi = Whole(text, 24, 2400) }),
        Paging("title", "TEXT", "A title in the map's corner, which labels keep clear of.", (o, text) => o with { Title = Title(text) }),
        Loading("credit", "TEXT", "A credit for the data, shown on the map. May be repeated.", WithCredit)
            with { Repeats = true },
        Paging("scale-bar", null, "A scale bar in the map's corner, which labels keep clear of.",
            (o, text) => o with { HasScaleBar = Switch(text) }),
        Paging("live-text", null, "SVG and PDF hold text that can be edited, not outlines.",
            (o, text) => o with { HasLiveText = Switch(text) }),
        Loading("series", null, "With --paper and --scale: as many pages as cover the map, in one map.pdf.",
            (o, text) => o with { Series = o.Series with { IsOn = Switch(text) } }),
        Loading("sheets", "LAYER", "The layer whose polygons are the pages of a series.",
            (o, text) => o with { Series = o.Series with { Sheets = Text(text) } }),
        Loading("overlap", "MM", "The strip that neighbouring pages both show. Default: 10 or more.",
            (o, text) => o with { Series = o.Series with { Overlap = Number(text) } }),
        Paging("index", null, "A grid on the map, and its names by page and square in index.csv and in the PDF.",
            (o, text) => o with { HasIndex = Switch(text) }),
    ];

    public LoadOptions Load { get; init; } = new();

    public PageOptions Page { get; init; } = new();

    public SolveOptions Solve { get; init; } = new();

    /// <summary>A series always has its PDF.</summary>
    public IReadOnlyList<string> Formats
    {
        get => Load.Series.IsOn ? [.. (field ?? ["geojson"]).Union(["pdf"])] : field ?? OutputFiles.DefaultFormats;
        init;
    }

    public bool IsLabelsOnly { get; init; }

    public StyleSheet? Style { get; init; }

    public IReadOnlyList<PreferredPosition>? Preferred { get; init; }

    public PinsFile? Pins { get; init; }

    public PreviousResult? Previous { get; init; }

    private static Setting<MapSettings> Loading(string name, string? value, string help, Func<LoadOptions, string, LoadOptions> apply) =>
        new(name, value, help, (settings, text) => settings with { Load = apply(settings.Load, text) });

    private static Setting<MapSettings> Solving(string name, string value, string help, Func<SolveOptions, string, SolveOptions> apply) =>
        new(name, value, help, (settings, text) => settings with { Solve = apply(settings.Solve, text) });

    private static Setting<MapSettings> Paging(string name, string? value, string help, Func<PageOptions, string, PageOptions> apply) =>
        new(name, value, help, (settings, text) => settings with { Page = apply(settings.Page, text) });

    private static string Title(string text) =>
        text.Length <= 300 && !Names.IsBlank(text) ? text : throw new FormatException("a title of 1 to 300 characters.");

    private static LoadOptions WithCredit(LoadOptions options, string text)
    {
        const int MostCredits = 20;
        if (text.Length > 300 || Names.IsBlank(text) || text.Any(char.IsControl))
            throw new FormatException("one line of 1 to 300 characters.");
        return options.Credits.Count < MostCredits
            ? options with { Credits = [.. options.Credits, text] }
            : throw new FormatException($"among the first {MostCredits} credits, which are all that a map takes.");
    }

    /// <summary>Null for a single number. MapLibre has no tiles for zoom 0, so a range begins at 1.</summary>
    private static ZoomRange? Range(string text)
    {
        const int Deepest = 22;
        var ends = text.Split(['-', '–'], StringSplitOptions.TrimEntries);
        if (ends.Length == 1 || double.TryParse(text, CultureInfo.InvariantCulture, out _))
            return null;
        if (ends.Length > 2 || !int.TryParse(ends[0], out var first) || !int.TryParse(ends[1], out var last))
            throw new FormatException("a zoom, or a range of whole zooms such as 6-17.");
        if (first > last)
            throw new FormatException($"a range from the lower zoom to the higher. This one is reversed: write {last}-{first}.");
        return last is >= 1 and <= Deepest
            ? new ZoomRange(Math.Max(first, 1), last)
            : throw new FormatException($"a range that ends at a zoom from 1 to {Deepest}.");
    }

    private static double[] Bbox(string text) =>
        List(text) is { Length: 4 } sides
            ? Array.ConvertAll(sides, Number)
            : throw new FormatException("four numbers: west,south,east,north.");

    /// <summary>Each becomes part of a file's name.</summary>
    private static string[] LanguageList(string text)
    {
        const int MostLanguages = 32;
        const int LongestTag = 35;
        static bool IsTag(string tag) =>
            tag.Length <= LongestTag && tag.All(sign => char.IsAsciiLetterOrDigit(sign) || sign is '-' or '_');

        string[] tags = [.. List(text).Distinct(StringComparer.OrdinalIgnoreCase)];
        return tags.Length is > 0 and <= MostLanguages && tags.All(IsTag)
            ? tags
            : throw new FormatException($"a list of up to {MostLanguages} language tags, such as de,fr,zh-Hant.");
    }

    private static string[] FormatList(string text)
    {
        var all = OutputFiles.Formats;
        var chosen = Array.ConvertAll(List(text), format => all[Choice(format, all)]);
        return chosen.Length > 0 ? Array.FindAll(all, chosen.Contains) : throw new FormatException("a list of formats.");
    }
}
