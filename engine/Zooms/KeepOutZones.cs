using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;

namespace MapLabel.Engine.Zooms;

/// <summary>An area in ground units, and the steps from which and before which labels are kept out of it.</summary>
internal sealed record ZoomKeepOut(Polygon Area, int From, int Until);

/// <summary>
/// Holds a pose against the keep-out areas of every zoom to come. A name cannot vanish on the way in, so it must be
/// clear of them all from the start.
/// </summary>
internal sealed class KeepOutZones(IReadOnlyList<ZoomKeepOut> zones, ZoomRange range)
{
    private readonly RectIndex index = new([.. zones.Select(zone => Rect.Of(zone.Area))]);
    private readonly IPreparedGeometry?[] prepared = new IPreparedGeometry[zones.Count];
    private readonly List<int> found = [];

    /// <param name="until">The step at which the label ends.</param>
    public bool Bar(Pose pose, int from, int until)
    {
        if (zones.Count == 0)
            return false;

        index.Find(Room.GroundOf(pose, range.ScaleAt(from)), found);
        foreach (var entry in found)
        {
            var start = Math.Max(from, zones[entry].From);
            var end = Math.Min(until, zones[entry].Until);
            var zone = prepared[entry] ??= PreparedGeometryFactory.Prepare(zones[entry].Area);
            if (start < end && pose.Room.Parts.Any(part => zone.Intersects(Swept(pose, part, start, end))))
                return true;
        }

        return false;
    }

    /// <summary>On the way in, each corner of a box runs straight towards the anchor.</summary>
    private Geometry Swept(Pose pose, Box part, int from, int until)
    {
        List<Coordinate> corners = [];
        foreach (var scale in (ReadOnlySpan<double>)[range.ScaleAt(from), range.ScaleAt(until)])
        {
            for (var corner = 0; corner < 4; corner++)
            {
                var (x, y) = part.Corner(corner);
                corners.Add(new Coordinate(pose.X + x / scale, pose.Y + y / scale));
            }
        }

        return GeometryRepair.Factory.CreateMultiPointFromCoords([.. corners]).ConvexHull();
    }
}
