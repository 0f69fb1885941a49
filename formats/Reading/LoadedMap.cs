using MapLabel.Engine.Maps;
using MapLabel.Formats.Projection;

namespace MapLabel.Formats.Reading;

/// <summary>The inputs as one scene, and what reading them found.</summary>
/// <param name="FeatureCount">The scene's features and the skipped ones. Features without text are in the scene.</param>
/// <param name="Notes">Every guess and repair, for the user to see.</param>
/// <param name="Credits">What the data's licences ask to be shown on the map.</param>
internal sealed record LoadedMap(
    Scene Scene,
    MapView View,
    int FeatureCount,
    IReadOnlyList<SkippedFeature> Skipped,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Credits,
    IReadOnlyList<LayerSummary> Layers);

/// <summary>A feature without usable geometry.</summary>
internal sealed record SkippedFeature(string Layer, string Id, bool IdIsNumber, string? Text, string Reason);

/// <param name="Extent">West, south, east and north in the layer's own system. Empty if it has no geometry.</param>
internal sealed record LayerSummary(
    string Name,
    string File,
    string Format,
    string System,
    int Points,
    int Lines,
    int Areas,
    int Skipped,
    IReadOnlyList<double> Extent,
    IReadOnlyList<string> Fields,
    string? TextField);
