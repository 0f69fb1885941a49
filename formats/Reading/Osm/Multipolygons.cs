using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Meanings;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Puts a relation's area together from its ways, as far as the extract has them.</summary>
internal static class Multipolygons
{
    /// <param name="waters">Given for water, whose banks may be completed along the frame.</param>
    public static Shape Assemble(List<double[]> ways, Envelope frame, CutWaters? waters)
    {
        var chains = Join(ways, keepDirection: false);
        if (waters is not null && !chains.TrueForAll(IsClosed) && waters.Between(chains) is { IsEmpty: false } water)
            return water;

        // What is nearly a ring has lost a corner to the extract's edge. With more missing, even its holes could pass for the area.
        var rings = chains.FindAll(chain => IsClosed(chain) || IsNearlyClosed(chain, frame));
        var open = chains.Except(rings).Select(chain => new Shape(FeatureKind.Line, [[chain]]).Extent()).ToList();
        rings.RemoveAll(ring => open.Exists(extent => extent.Contains(ring[0], ring[1])));
        return RingNesting.ToArea(rings);
    }

    public static bool IsClosed(double[] path) => path[0] == path[^2] && path[1] == path[^1];

    /// <summary>Joins paths end to end.</summary>
    public static List<double[]> Join(List<double[]> paths, bool keepDirection)
    {
        var open = Enumerable.Range(0, paths.Count).Where(index => !IsClosed(paths[index])).ToList();
        var starts = open.ToLookup(index => (paths[index][0], paths[index][1]));
        var ends = open.ToLookup(index => (paths[index][^2], paths[index][^1]));
        var used = new bool[paths.Count];
        var chains = paths.FindAll(IsClosed);
        foreach (var first in open.Where(index => !used[index]))
        {
            used[first] = true;
            var ahead = Extend([.. paths[first]], starts, ends, forwards: true);
            chains.Add(Reversed([.. Extend([.. Reversed([.. ahead])], ends, starts, forwards: false)]));
        }
        return chains;

        List<double> Extend(
            List<double> chain, ILookup<(double, double), int> onward, ILookup<(double, double), int> against, bool forwards)
        {
            while (chain[0] != chain[^2] || chain[1] != chain[^1])
            {
                var tip = (chain[^2], chain[^1]);
                var next = onward[tip].FirstOrDefault(index => !used[index], -1);
                var isOnward = next >= 0;
                if (!isOnward && (keepDirection || (next = against[tip].FirstOrDefault(index => !used[index], -1)) < 0))
                    break;
                used[next] = true;
                chain.AddRange((isOnward == forwards ? paths[next] : Reversed(paths[next])).AsSpan(2));
            }
            return chain;
        }
    }

    private static double[] Reversed(double[] path)
    {
        var reversed = new double[path.Length];
        for (var i = 0; i < path.Length; i += 2)
            (reversed[^(i + 2)], reversed[^(i + 1)]) = (path[i], path[i + 1]);
        return reversed;
    }

    private static bool IsNearlyClosed(double[] path, Envelope frame) => double.Hypot(path[0] - path[^2], path[1] - path[^1])
        < Math.Min(0.35 * GeometryRepair.Factory.CreateLineString(Shape.Coordinates(path)).Length, 0.2 * frame.MaxExtent);
}
