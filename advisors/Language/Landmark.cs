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

    public static Landmark Of(Slot slot)
    {
        var type = TypeOf(slot.Class, slot.Type, slot.Geometry);
        return new(slot.Text, type, slot.Geometry, slot.Style.Guideline);
    }

    public static string TypeOf(string broad, string narrow, Geometry geometry)
    {
        var type = $"{broad} {narrow}".Trim();
        if (type.Length > 0)
            return type.Replace('_', ' ');
        return geometry.Dimension switch
        {
            Dimension.Point => "point",
            Dimension.Curve => "line",
            _ => "area",
        };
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
