using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.GeoParquet;

/// <summary>Builds a shape from GeoArrow's nested lists of x and y.</summary>
internal static class ArrowShape
{
    public static FeatureKind KindOf(string encoding) => encoding switch
    {
        "point" or "multipoint" => FeatureKind.Point,
        "linestring" or "multilinestring" => FeatureKind.Line,
        "polygon" or "multipolygon" => FeatureKind.Area,
        _ => throw new FormatException($"its geometry has the unknown encoding '{ReadContext.Shorten(encoding)}'."),
    };

    /// <param name="depth">How many lists lie round a vertex. The innermost is a path, and in an area the next is a polygon.</param>
    public static Shape Of(FeatureKind kind, int depth, List<Entry> xs, List<Entry> ys)
    {
        List<List<List<double>>> parts = [];
        foreach (var (x, y) in xs.Zip(ys))
        {
            if (x.Value is not double east || y.Value is not double north || double.IsNaN(east + north))
                continue;

            var startsPath = parts.Count == 0 || x.Repetition < depth;
            var startsPart = parts.Count == 0 || (kind == FeatureKind.Area ? x.Repetition < depth - 1 : startsPath);
            if (startsPart)
                parts.Add([]);
            if (startsPath)
                parts[^1].Add([]);
            parts[^1][^1].AddRange([east, north]);
        }

        return new Shape(kind, [.. parts.Select(part => part.Select(path => path.ToArray()).ToArray())]);
    }
}
