using MapLabel.Engine.Maps;

namespace MapLabel.Formats.Reading.Sources;

internal static class ShapeTidying
{
    // In numbers, of which a vertex has two.
    private const int ShortestLine = 4;
    private const int ShortestRing = 8;

    /// <summary>
    /// Closes rings, and drops doubled vertices and the paths that are then too short. Each line becomes a part of its own,
    /// and points share one path.
    /// </summary>
    public static Shape Tidy(this Shape shape) => shape.Kind switch
    {
        FeatureKind.Point when shape.Parts is [[_]] => shape,
        FeatureKind.Point => shape with { Parts = [[[.. shape.Parts.SelectMany(part => part).SelectMany(path => path)]]] },
        FeatureKind.Line => shape with { Parts = Lines(shape.Parts) },
        _ => shape with { Parts = Areas(shape.Parts) },
    };

    /// <summary>Null if the path encloses nothing.</summary>
    public static double[]? Ring(double[] path)
    {
        var ring = Distinct(path);
        if (ring.Length > 0 && (ring[0] != ring[^2] || ring[1] != ring[^1]))
            ring = [.. ring, ring[0], ring[1]];
        return ring.Length < ShortestRing ? null : ring;
    }

    private static double[][][] Lines(double[][][] parts)
    {
        var lines = new List<double[][]>(parts.Length);
        foreach (var part in parts)
        {
            foreach (var path in part)
            {
                if (Distinct(path) is { Length: >= ShortestLine } line)
                    lines.Add([line]);
            }
        }

        return [.. lines];
    }

    private static double[][][] Areas(double[][][] parts)
    {
        var areas = new List<double[][]>(parts.Length);
        foreach (var part in parts)
        {
            if (part.Length > 0 && Ring(part[0]) is { } shell)
                areas.Add(part.Length == 1 ? [shell] : [shell, .. part.Skip(1).Select(Ring).OfType<double[]>()]);
        }

        return [.. areas];
    }

    /// <summary>Works in place, and returns the very path unless it has become shorter.</summary>
    private static double[] Distinct(double[] path)
    {
        var kept = Math.Min(2, path.Length);
        for (var i = 2; i < path.Length; i += 2)
        {
            if (path[i] == path[kept - 2] && path[i + 1] == path[kept - 1])
                continue;
            path[kept++] = path[i];
            path[kept++] = path[i + 1];
        }

        return kept == path.Length ? path : path[..kept];
    }
}
