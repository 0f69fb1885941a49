using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Language;

/// <summary>A feature as a prompt describes it. Its geometry is in map pixels, with y up.</summary>
/// <param name="Guideline">The title of the section that styles its class.</param>
internal sealed record Landmark(
    string Name, string Type, Geometry Geometry, string? Guideline = null)
{
    public const double NeighbourRadius = 50;

    private const int MostNeighbours = 8;

    public IReadOnlyList<Landmark> Neighbours { get; init; } = [];

    /// <summary>By which its guidelines are found. It names no layer.</summary>
    public FeatureClass Sort { get; init; }

    public static Landmark Of(Slot slot) => Of(slot.Text, slot.Class, slot.Type, slot.Geometry, slot.Style.Guideline);

    public static Landmark Of(string name, string broad, string narrow, Geometry geometry, string? guideline)
    {
        var kind = geometry.Dimension switch
        {
            Dimension.Point => FeatureKind.Point,
            Dimension.Curve => FeatureKind.Line,
            _ => FeatureKind.Area,
        };
        var described = $"{broad} {narrow}".Trim().Replace('_', ' ');
        var type = described.Length > 0 ? described : kind.ToString().ToLowerInvariant();
        return new(name, type, geometry, guideline) { Sort = new FeatureClass("", kind, broad, narrow) };
    }

    /// <summary>This landmark with the nearest of the others that lie within 50 px of it.</summary>
    public Landmark Among(IEnumerable<Landmark> others)
    {
        // The boxes rule most out, and far more cheaply than the shapes.
        var box = Geometry.EnvelopeInternal;
        var nearest = others
            .Where(other => other.Geometry.EnvelopeInternal.Distance(box) <= NeighbourRadius)
            .Select(other => (Landmark: other, Distance: other.Geometry.Distance(Geometry)))
            .Where(each => each.Distance <= NeighbourRadius)
            .OrderBy(each => each.Distance)
            .ThenBy(each => each.Landmark.Name, StringComparer.Ordinal)
            .Take(MostNeighbours);
        return this with { Neighbours = [.. nearest.Select(each => each.Landmark)] };
    }
}
