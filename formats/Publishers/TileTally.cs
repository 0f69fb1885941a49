using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Formats.Publishers;

/// <summary>What is known of the features of tiles, beside their records.</summary>
internal sealed class TileTally
{
    /// <summary>In the order in which the records number them, as are the styles.</summary>
    public required IReadOnlyList<ClassCensus> Classes { get; init; }

    public required IReadOnlyList<LabelStyle> Styles { get; init; }

    /// <summary>How many points and lines each layer has.</summary>
    public Dictionary<string, long[]> KindsByLayer { get; init; } = [];

    public List<string> Notes { get; init; } = [];

    public long Count { get; set; }

    public long LineBytes { get; set; }

    public Rect Extent { get; set; } = Rect.Empty;

    public long[] KindsIn(string layer) =>
        KindsByLayer.TryGetValue(layer, out var kinds) ? kinds : KindsByLayer[layer] = new long[2];
}
