using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Slots;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Cuts a line that had labels on an earlier web map. Each of those has a slot of its own from the start, so the line
/// is not cut anew for each level.
/// </summary>
internal static class EarlierRepeats
{
    /// <summary>The labels' slots, which may overlap, and then those of the gaps that have room for another.</summary>
    public static List<Slot> Cut(Slot whole, List<EarlierLabel> labels, ZoomRange range)
    {
        var line = Polyline.Of(whole.Geometry);
        var draft = whole with { Root = LineStretches.RootOf(whole) };
        List<Slot> slots = [];
        List<double> anchors = [];
        foreach (var label in labels)
        {
            var slot = draft with { Earlier = label };
            var level = ZoomRange.LevelOf(EarlierTurns.FirstStepOf(slot, range));
            anchors.Add(line.Locate(label.X, label.Y).Along);
            slots.Add(Round(slot, line, anchors[^1], range.ScaleOfLevel(level)));
        }

        var lastScale = range.ScaleAt(EarlierTurns.LastChanceOf(draft, range));
        var repeat = ZoomSlots.RepeatOf(draft) / lastScale;
        anchors.Sort();
        for (var gap = 0; repeat > 0 && gap <= anchors.Count; gap++)
        {
            var from = gap == 0 ? 0 : anchors[gap - 1] + repeat;
            var to = gap == anchors.Count ? line.Length : anchors[gap] - repeat;
            if (to - from > draft.Width / lastScale)
                slots.Add(LineStretches.On(draft, line.Slice(from, to)));
        }

        return slots;
    }

    /// <summary>One label's slot, with no more of its line than it needs at a scale.</summary>
    /// <param name="anchor">Null if it is not shown.</param>
    public static Slot Trimmed(Slot slot, (double X, double Y)? anchor, double scale)
    {
        var line = Polyline.Of(slot.Geometry);
        var (x, y) = anchor ?? (slot.X, slot.Y);
        return Round(slot, line, line.Locate(x, y).Along, scale);
    }

    private static Slot Round(Slot slot, Polyline line, double along, double scale)
    {
        var interval = ZoomSlots.RepeatOf(slot) is > 0 and var repeat ? repeat : ZoomSlots.LongestRepeat;
        var half = interval / 2 / scale;
        var part = line.Slice(Math.Max(0, along - half), Math.Min(line.Length, along + half));
        var (x, y) = line.At(along);
        return slot with { Geometry = part.ToLineString(), X = x, Y = y, Reach = part.Bounds };
    }
}
