using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;

namespace MapLabel.Datasets;

/// <summary>What the input says of how much a feature's name matters.</summary>
internal sealed record DatasetRank(double? Priority, double? Importance, double Weight)
{
    public static DatasetRank Of(MapFeature feature) => new(feature.Priority, feature.Importance, feature.Weight);
}

/// <param name="Geometry">As WKT, in the whole map's pixels with y down.</param>
internal sealed record BackdropFeature(string? Name, string Class, string Type, DatasetRank? Rank, string Geometry);

/// <summary>
/// The streets and the other named features that a data set's landmarks had to share the room with, without their
/// labels.
/// A style needs them to place a name, since they decide which side is free.
/// </summary>
/// <param name="Width">Of the whole map that the small ones were cut from, in px.</param>
internal sealed record Backdrop(double Width, double Height, IReadOnlyList<BackdropFeature> Features)
{
    // In px round a small map. A street's labels are spaced along all of it, so its far pieces count too.
    private const double Surround = 250;
    private const double SurroundOfStreets = 1500;

    /// <summary>A country or a sea would make most of the file.</summary>
    private const int MostVertices = 2000;

    public static Backdrop Of(Scene whole, IReadOnlyList<Cutting> cuttings)
    {
        RectIndex FramesWith(double margin) => new([.. cuttings.Select(cutting => cutting.Frame)
            .Select(frame => new Rect(frame.MinX, frame.MinY, frame.MaxX, frame.MaxY).Grow(margin))]);
        var (near, far) = (FramesWith(Surround), FramesWith(SurroundOfStreets));
        var landmarks = cuttings.SelectMany(cutting => cutting.Landmarks);
        var others = whole.Features.Except<MapFeature>(landmarks, ReferenceEqualityComparer.Instance)
            .Where(feature => (feature.Text is not null || feature.Kind == FeatureKind.Line)
                && feature.Geometry.NumPoints <= MostVertices)
            .ToList();
        bool IsNear(MapFeature feature) => near.Meets(Rect.Of(feature.Geometry));
        var streets = others.Where(feature => feature is { Kind: FeatureKind.Line, Text: not null } && IsNear(feature))
            .Select(feature => feature.Text).ToHashSet();
        bool IsOfNearStreet(MapFeature feature) =>
            feature.Kind == FeatureKind.Line && streets.Contains(feature.Text) && far.Meets(Rect.Of(feature.Geometry));

        var flip = AffineTransformation.ScaleInstance(1, -1).Translate(0, whole.Height);
        var writer = new WKTWriter { PrecisionModel = new PrecisionModel(10) };
        var features =
            from feature in others
            where IsNear(feature) || IsOfNearStreet(feature)
            let geometry = writer.Write(flip.Transform(feature.Geometry))
            select new BackdropFeature(feature.Text, feature.Class, feature.Type, DatasetRank.Of(feature), geometry);
        return new Backdrop(whole.Width, whole.Height, [.. features]);
    }
}
