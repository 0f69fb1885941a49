using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Slots;

internal static class AreaSlots
{
    /// <summary>An area has room to choose if it is this many times as large as its label, and a level label fits at its middle.</summary>
    private const double Roomy = 4;

    /// <summary>A name begins to grow where its area is this many of its em across.</summary>
    private const double GrowsFrom = 10;

    /// <summary>No part of a group has more than this share of its land.</summary>
    private const double MainShare = 0.5;

    /// <summary>Islands belong to a group across gaps of so many widths of its name.</summary>
    private const double WidestStrait = 1;

    /// <summary>The size goes with the square root of the area's side, in whole px, so that the steps can be told apart.</summary>
    public static LabelStyle GrownFor(LabelStyle style, double area)
    {
        if (style.MaxFontSize is not { } largest)
            return style;
        var size = Math.Min(largest, Math.Floor(style.FontSize * Math.Sqrt(Math.Sqrt(area) / (GrowsFrom * style.FontSize))));
        return size > style.FontSize ? style.GrownTo(size) : style;
    }

    /// <summary>Islands of which none is the main one, nor holds the name, are named across the middle of them all.</summary>
    /// <param name="holdsLabel">Whether a group that is smaller than its name is widened to hold it.</param>
    public static Slot AsGroup(Slot slot, Geometry whole, Rect frame, bool holdsLabel)
    {
        var holdsName = slot.Geometry.Area > Roomy * slot.Width * slot.Height;
        if (whole.NumGeometries < 3 || holdsName || slot.Geometry.Area > MainShare * whole.Area)
            return slot;

        var group = GroupRound(slot.Geometry, [.. GeometryRepair.PartsOf(whole)], WidestStrait * slot.Width);
        if (group.NumGeometries < 3 || slot.Geometry.Area > MainShare * group.Area)
            return slot;

        var middle = group.Centroid;
        var label = Rect.Around(middle.X, middle.Y, slot.Width / 2 + slot.Height / 2, slot.Height).ToEnvelope();
        var hull = new GeometryCollection(holdsLabel ? [group, GeometryRepair.Factory.ToGeometry(label)] : [group]).ConvexHull();
        return MainPart(hull, frame) is { } inFrame ? slot with { Geometry = inFrame } : slot;
    }

    /// <summary>A name beside one island must not lie on the next, so it goes round all that are near.</summary>
    public static Slot WithNearParts(Slot slot, Geometry whole, Rect frame)
    {
        if (whole.NumGeometries < 2)
            return slot;
        var group = GroupRound(slot.Geometry, [.. GeometryRepair.PartsOf(whole)], WidestStrait * slot.Width);
        return group.NumGeometries > 1 && MainPart(group.ConvexHull(), frame) is { } hull
            ? slot with { Geometry = hull }
            : slot;
    }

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

    private static GeometryCollection GroupRound(Geometry first, Geometry[] parts, double widestGap)
    {
        var index = new RectIndex(Array.ConvertAll(parts, Rect.Of));
        SortedSet<int> members = [];
        var open = new Queue<Rect>([Rect.Of(first)]);
        List<int> found = [];
        while (open.TryDequeue(out var bounds))
        {
            index.Find(bounds.Grow(widestGap), found);
            foreach (var part in found.Where(members.Add))
                open.Enqueue(index[part]);
        }

        return new GeometryCollection([.. members.Select(part => parts[part])]);
    }
}
