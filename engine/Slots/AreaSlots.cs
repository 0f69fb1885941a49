using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Slots;

internal static class AreaSlots
{
    /// <summary>An area has room to choose if it is this many times as large as its label, and a level label fits at its middle.</summary>
    private const double Roomy = 4;

    /// <summary>The part of which most is in the frame, cut to the frame.</summary>
    public static Polygon? MainPart(Geometry area, Rect frame) =>
        Enumerable.Range(0, area.NumGeometries).Select(area.GetGeometryN).OfType<Polygon>().Where(part => !part.IsEmpty)
            .Select(part => PolygonClipper.Clip(part, frame)).OfType<Polygon>().MaxBy(part => part.Area);

    /// <summary>The slot at the spot where geometry alone would put its label.</summary>
    public static Slot Sited(Slot slot)
    {
        var shape = new AreaShape((Polygon)slot.Geometry);
        var (x, y) = shape.Middle();
        var isRoomy = slot.Geometry.Area > Roomy * slot.Width * slot.Height;
        var hasRoom = isRoomy && shape.Rough.Contains(new Box(x, y, slot.Width, slot.Height));
        if (slot.Style.AreaPlacement == AreaPlacement.UpperLeft)
            (x, y) = shape.UpperLeft(slot.Height);
        return slot with { X = x, Y = y, HasRoomToChoose = hasRoom };
    }
}
