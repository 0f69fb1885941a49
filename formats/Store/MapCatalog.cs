using System.Text.Json.Serialization;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Series;
using MapLabel.Engine.Results;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Projection;

namespace MapLabel.Formats.Store;

/// <summary>All that reading found out about a map. With the bytes of its cells, this is the feature store.</summary>
internal sealed record MapCatalog
{
    public required MapView View { get; init; }

    public required IReadOnlyList<LayerSummary> Layers { get; init; }

    public required SkippedAmount Skipped { get; init; }

    /// <summary>Every guess and repair, for the user to see.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>What the data's licences ask to be shown on the map.</summary>
    public required IReadOnlyList<string> Credits { get; init; }

    /// <summary>In the order in which the cells' records number them.</summary>
    public required IReadOnlyList<ClassCensus> Classes { get; init; }

    /// <summary>By cell, the bounds of its features on the map's plane.</summary>
    public required IReadOnlyList<Rect> Cells { get; init; }

    /// <summary>The cells that hold nothing but areas without a name.</summary>
    public IReadOnlyList<int> BackdropCells { get; init; } = [];

    /// <summary>The size of all cells.</summary>
    public required long Bytes { get; init; }

    public required int LineGroups { get; init; }

    /// <summary>What a picture of the map would draw.</summary>
    public required DrawnAmount Drawn { get; init; }

    /// <summary>By the feature's key.</summary>
    public IReadOnlyDictionary<ulong, FeatureEdit> Edits { get; init; } = new Dictionary<ulong, FeatureEdit>();

    /// <summary>The entries of the user's corrections, by their numbers.</summary>
    public IReadOnlyList<CorrectionEntry> Corrections { get; init; } = [];

    /// <summary>The editions of a web map that the earlier result lacks.</summary>
    public IReadOnlyList<int> NewEditions { get; init; } = [];

    /// <summary>What the names make evident, if it changes how they are set.</summary>
    public string? Language { get; init; }

    /// <summary>Null for a sheet. A web map's view is that of its last zoom.</summary>
    public ZoomRange? Zooms { get; init; }

    /// <summary>Empty unless the map is a series.</summary>
    public IReadOnlyList<MapPage> Pages { get; init; } = [];

    /// <summary>Null unless the map is a publisher's own tiles and style.</summary>
    public PublishedMap? Published { get; init; }

    /// <summary>Where the cells lie, once they are in a work store.</summary>
    public IReadOnlyList<StoredPart> Parts { get; init; } = [];

    [JsonIgnore]
    public string Title => Layers.Count > 0 ? Path.GetFileName(Layers[0].File) : "Map";

    /// <summary>By the numbers of the corrections. A reader looks up the words that the map shows.</summary>
    public Dictionary<int, string?> Rewordings() => Edits.Values
        .SelectMany(edit => edit.Corrections)
        .DistinctBy(correction => correction.Number)
        .ToDictionary(correction => correction.Number, correction => correction.Reworded);

    /// <summary>
    /// The view in whose pixels the engine works. A web map's count from the world's corner, so that an edit which moves the frame moves
    /// no tile. A frame that begins west of -180° lies in the second of two worlds.
    /// </summary>
    public MapView PixelView()
    {
        const double Corner = -WebMercator.WorldWidth / 2;
        return Zooms is null
            ? View
            : View with { OriginX = View.OriginX < Corner ? Corner - WebMercator.WorldWidth : Corner, OriginY = Corner };
    }

    /// <summary>
    /// The last level of a web map that has tiles of labels. Points alone need none beyond its range.
    /// </summary>
    public int LastLabelLevel() => LineGroups > 0 ? Zooms!.LastTiled() : Zooms!.Last;

    /// <summary>The stored features and the skipped ones. Features without text are stored.</summary>
    public long CountFeatures() => Layers.Sum(layer => layer.Points + layer.Lines + layer.Areas + layer.Skipped);
}

/// <summary>What reading a publisher's tiles found, beyond their features.</summary>
/// <param name="Styles">In the order in which the cells' records number them.</param>
/// <param name="LayersWithBareIcons">The ids of the layers that draw an icon for some feature without a text.</param>
internal sealed record PublishedMap(IReadOnlyList<LabelStyle> Styles, IReadOnlyList<string> LayersWithBareIcons);

/// <summary>How many features have no usable geometry. They are listed in pages, which lie beside the cells.</summary>
internal sealed record SkippedAmount(long Count, int Pages, long Bytes);

/// <param name="Extent">West, south, east and north in the layer's own system. Empty if it has no geometry.</param>
internal sealed record LayerSummary(
    string Name, string File, string Format, string System, long Points, long Lines, long Areas, long Skipped,
    IReadOnlyList<double> Extent, IReadOnlyList<string> Fields, string? TextField);

/// <summary>The features that come near the frame, and their vertices.</summary>
/// <param name="Span">The sum of the widths and heights of their bounds within the frame, in px.</param>
/// <param name="Cover">The sum of the areas' bounds within the frame, in square px.</param>
internal sealed record DrawnAmount(long Features, long Vertices, double Span, double Cover)
{
    /// <summary>A feature this many px beyond the frame may still show in it, as a symbol or a wide line does.</summary>
    public const double Margin = 256;
}

/// <summary>What a pins file and an earlier result say of a feature, in the map's pixels.</summary>
internal sealed record FeatureEdit(
    Pin? Pin, bool Hidden, IReadOnlyList<EarlierLabel>? Earlier, double? OmittedAtPriority,
    IReadOnlyList<Correction> Corrections);
