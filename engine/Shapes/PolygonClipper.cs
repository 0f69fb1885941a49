using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Shapes;

/// <summary>
/// Cuts a polygon to a rectangle, ring by ring (Sutherland and Hodgman). Unlike an overlay it cannot fail on an invalid ring.
/// Pieces stay joined by edges of no width along the rectangle, which no label can lie on.
/// </summary>
internal static class PolygonClipper
{
    public static Polygon? Clip(Polygon polygon, Rect area)
    {
        var bounds = Rect.Of(polygon);
        if (area.Contains(bounds))
            return polygon;
        return area.Meets(bounds) && Clip(polygon.Shell, area) is { } shell
            ? new Polygon(shell, [.. polygon.Holes.Select(hole => Clip(hole, area)).OfType<LinearRing>()])
            : null;
    }

    private static LinearRing? Clip(LinearRing ring, Rect area)
    {
        List<(double X, double Y)> spots = [.. SpotSequence.SpotsOf(ring)];

        // Each cut keeps x at or above a limit, and then turns the ring by a quarter.
        foreach (var limit in (ReadOnlySpan<double>)[area.MinX, area.MinY, -area.MaxX, -area.MaxY])
        {
            List<(double X, double Y)> kept = [];
            for (var i = 0; i < spots.Count; i++)
            {
                var (a, b) = (spots[i], spots[(i + 1) % spots.Count]);
                if (a.X >= limit)
                    kept.Add((a.Y, -a.X));
                if (a.X >= limit != b.X >= limit)
                {
                    var (inside, outside) = a.X >= limit ? (a, b) : (b, a);
                    kept.Add((inside.Y + (limit - inside.X) / (outside.X - inside.X) * (outside.Y - inside.Y), -limit));
                }
            }

            spots = kept;
        }

        return spots.Count < 3 ? null : new([.. spots.Append(spots[0]).Select(spot => new Coordinate(spot.X, spot.Y))]);
    }
}
