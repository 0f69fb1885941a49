using MapLabel.Advisors.Language;
using MapLabel.Datasets;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Training.Adapters;

/// <summary>
/// Slightly changed copies of an example, which hold the same house style. From a few hundred unchanged examples a model learns each
/// outline by heart, and forgets what it knew of others.
/// </summary>
internal sealed class Variations(Random random)
{
    /// <summary>In px. It teaches that a number near the right one is nearly right.</summary>
    private const double MostShift = 3;

    private const double MostStretch = 1.3;
    private const double MostScale = 1.5;

    public Example Of(Example example)
    {
        // A label beside its feature keeps a gap in pixels, which stretching would change.
        var geometry = example.Alone.Geometry;
        var isInside = geometry.Dimension == Dimension.Surface && geometry.EnvelopeInternal.Contains(example.Truth);
        var change = isInside ? AnyStretch() : new AffineTransformation();

        Landmark Changed(Landmark landmark) => landmark with { Geometry = change.Transform(landmark.Geometry) };
        var alone = example.Alone with { Geometry = StartedAnywhere(change.Transform(geometry)) };
        var truth = change.Transform(example.Truth, new Coordinate());
        return example with
        {
            Alone = alone,
            WithNeighbours = alone with { Neighbours = [.. example.WithNeighbours.Neighbours.Select(Changed)] },
            Truth = new Coordinate(truth.X + AnyShift(), truth.Y + AnyShift()),
        };
    }

    private double AnyShift() => MostShift * (random.NextDouble() - random.NextDouble());

    private double AnyFactor(double most) => Math.Pow(most, 2 * random.NextDouble() - 1);

    private AffineTransformation AnyStretch()
    {
        var scale = AnyFactor(MostScale);
        return AffineTransformation.ScaleInstance(scale * AnyFactor(MostStretch), scale * AnyFactor(MostStretch));
    }

    /// <summary>Where an outline starts, and which way it runs, mean nothing.</summary>
    private Geometry StartedAnywhere(Geometry geometry)
    {
        if (geometry is not Polygon polygon)
            return geometry;

        var corners = polygon.Shell.Coordinates[..^1];
        var start = random.Next(corners.Length);
        Coordinate[] ring = [.. corners[start..], .. corners[..(start + 1)]];
        if (random.Next(2) == 0)
            Array.Reverse(ring);
        return new Polygon(new LinearRing(ring), polygon.Holes);
    }
}
