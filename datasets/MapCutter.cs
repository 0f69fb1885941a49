using MapLabel.Engine.Maps;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Datasets;

/// <summary>A window on a map, in that map's pixels, with the landmarks that belong to no other window.</summary>
internal sealed record Cutting(Envelope Frame, IReadOnlyList<MapFeature> Landmarks)
{
    /// <summary>The window as a map of its own. Streets keep their names, below the landmarks'; everything else is only drawn.</summary>
    public Scene SceneFrom(Scene whole)
    {
        var shift = AffineTransformation.TranslationInstance(-Frame.MinX, -Frame.MinY);
        var backdrop = whole.Features.Except<MapFeature>(Landmarks, ReferenceEqualityComparer.Instance)
            .Where(feature => feature.Kind != FeatureKind.Point && Frame.Intersects(feature.Geometry.EnvelopeInternal))
            .Select(feature => feature with { Text = feature.Kind == FeatureKind.Line ? feature.Text : null, Priority = 0 });
        var features = Landmarks.Select(feature => feature with { Priority = 5 }).Concat(backdrop);
        return new Scene(Frame.Width, Frame.Height, whole.Zoom,
            [.. features.Select(feature => feature with { Geometry = shift.Transform(feature.Geometry), Pin = null })]);
    }
}

/// <summary>Halves a map's landmarks along the longer side until 10 to 20 are left in each part.</summary>
internal static class MapCutter
{
    public const int Fewest = 10;

    private const int Most = 20;
    private const double Margin = 80;
    private const double LargestLandmark = 600;
    private const double LargestFrame = 1600;

    /// <summary>The seven types of Shomer and Xu.</summary>
    public static IReadOnlyList<string> Classes { get; } = ["tourism", "shop", "amenity", "leisure", "office", "building", "place"];

    public static List<Cutting> Cut(Scene scene) => [.. Halve(LandmarksOf(scene))
        .Select(group => new Cutting(FrameOf(group), group))
        .Where(cutting => cutting.Landmarks.Count >= Fewest && cutting.Frame.MaxExtent <= LargestFrame)];

    /// <summary>On a map that has none of those types, such as one of lots, every named point and area counts.</summary>
    private static List<MapFeature> LandmarksOf(Scene scene)
    {
        var named = scene.Features.Where(IsSmallAndNamed).ToList();
        var typed = named.FindAll(feature => Classes.Contains(feature.Class));
        return typed.Count > 0 ? typed : named;
    }

    private static bool IsSmallAndNamed(MapFeature feature) =>
        feature is { Text: not null, Kind: not FeatureKind.Line } && feature.Geometry.EnvelopeInternal.MaxExtent <= LargestLandmark;

    private static IEnumerable<List<MapFeature>> Halve(List<MapFeature> features)
    {
        var frame = FrameOf(features);
        List<MapFeature> sorted = [.. features
            .OrderBy(feature => feature.Geometry.EnvelopeInternal.Centre is var centre && frame.Width > frame.Height ? centre.X : centre.Y)
            .ThenBy(feature => feature.Id, StringComparer.Ordinal)];
        return sorted.Count <= Most ? [sorted] : Halve(sorted[..(sorted.Count / 2)]).Concat(Halve(sorted[(sorted.Count / 2)..]));
    }

    private static Envelope FrameOf(List<MapFeature> features)
    {
        var box = new Envelope();
        features.ForEach(feature => box.ExpandToInclude(feature.Geometry.EnvelopeInternal));
        return new(
            Math.Floor(box.MinX - Margin), Math.Ceiling(box.MaxX + Margin), Math.Floor(box.MinY - Margin), Math.Ceiling(box.MaxY + Margin));
    }
}
