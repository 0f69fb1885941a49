using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Meanings;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>Tells shells from holes by which ring lies in which, for formats that give only a list of rings.</summary>
internal static class RingNesting
{
    public static Shape ToArea(List<double[]> paths)
    {
        // Non-finite numbers are refused later, by the feature's name, and must not get into an index before that.
        if (paths.Count <= 1 || paths.Exists(path => Array.Exists(path, number => !(Math.Abs(number) < 1e100))))
            return new(FeatureKind.Area, [.. paths.Select(path => new[] { path })]);

        var rings = paths.Select(ShapeTidying.Ring).OfType<double[]>()
            .Select(path => new Ring(path, Shape.RingOf(path)))
            .OrderByDescending(ring => ring.Area)
            .ToList();
        var index = new STRtree<int>();
        for (var i = 0; i < rings.Count; i++)
            index.Insert(rings[i].Extent, i);

        for (var i = 0; i < rings.Count; i++)
        {
            var ring = rings[i];
            var parent = index.Query(ring.Extent).Where(other => other < i && rings[other].Extent.Covers(ring.Extent))
                .OrderDescending().Select(other => rings[other]).FirstOrDefault(other => other.Holds(ring));
            ring.IsHole = parent is { IsHole: false };
            (ring.IsHole ? parent! : ring).Part.Add(ring.Path);
        }
        return new(FeatureKind.Area, [.. rings.Where(ring => !ring.IsHole).Select(ring => ring.Part.ToArray())]);
    }

    private sealed class Ring(double[] path, LinearRing outline)
    {
        private IndexedPointInAreaLocator? locator;

        public double[] Path => path;

        public Envelope Extent => outline.EnvelopeInternal;

        public double Area { get; } = NetTopologySuite.Algorithm.Area.OfRing(outline.CoordinateSequence);

        public bool IsHole { get; set; }

        public List<double[]> Part { get; } = [];

        // A hole may touch its shell, so the first vertex that is off the outline decides.
        public bool Holds(Ring other)
        {
            locator ??= new IndexedPointInAreaLocator(outline);
            return Shape.Coordinates(other.Path)
                .Select(locator.Locate).FirstOrDefault(at => at != Location.Boundary, Location.Exterior) == Location.Interior;
        }
    }
}
