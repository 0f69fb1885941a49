using MapLabel.Engine.Maps;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>
/// An outline without the stretches that are there only because the data was cut at the world's edges.
/// </summary>
internal static class TrueOutline
{
    /// <summary>Null if nothing of the feature's outline is a cut.</summary>
    public static MultiLineString? Of(MapFeature feature, WorldEdges edges) =>
        IsOutlined(feature) ? Of(feature.Geometry, edges) : null;

    /// <summary>Null if nothing of the geometry's outline is a cut.</summary>
    public static MultiLineString? Of(Geometry geometry, WorldEdges edges)
    {
        if (!edges.AreNear(geometry))
            return null;

        List<LineString> kept = [];
        var isCut = false;
        foreach (var path in LinearComponentExtracter.GetLines(geometry).Cast<LineString>())
        {
            var isAlong = edges.AreNear(path) ? edges.StepsAlong(path.Coordinates) : [];
            if (isAlong.Contains(true))
            {
                isCut = true;
                kept.AddRange(PiecesBetweenCuts(path, isAlong));
            }
            else
            {
                kept.Add(path);
            }
        }

        return isCut ? geometry.Factory.CreateMultiLineString([.. kept]) : null;
    }

    /// <summary>Borders and coasts are often made of areas' rings. Any other line along 180° is meant.</summary>
    private static bool IsOutlined(MapFeature feature) =>
        feature.Kind == FeatureKind.Area || feature is { Class: "boundary" } or { Class: "natural", Type: "coastline" };

    private static IEnumerable<LineString> PiecesBetweenCuts(LineString path, bool[] isAlong)
    {
        var points = path.Coordinates;
        var start = 0;
        for (var end = 0; end < points.Length; end++)
        {
            var goesOn = end < isAlong.Length && !isAlong[end];
            if (goesOn)
                continue;
            if (end > start)
                yield return path.Factory.CreateLineString(points[start..(end + 1)]);
            start = end + 1;
        }
    }
}
