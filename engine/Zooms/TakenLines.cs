using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Most streets wait many steps for the names of greater ones to draw apart. Text that lies on its line covers a
/// stretch of it as long as itself, so a walk along the line tells that it must wait, without any candidate.
/// </summary>
internal sealed class TakenLines(ZoomRange range, LevelView view, LabelField field)
{
    /// <summary>In px, from one spot of the walk to the next.</summary>
    private const double Pace = 4;

    /// <summary>In line heights: more than text may run past both ends of its line together.</summary>
    private const double Overhangs = 1;

    /// <summary>A greater label, if those leave no stretch of the line that holds its name. Null if in doubt.</summary>
    public TileLabel? BlockerOf(TileLabel label, int look, int step)
    {
        var style = label.Slot.Looks[look].Style;
        var liesOnLine = label.Slot.Kind == FeatureKind.Line
            && style is { LineSides: [LineSide.On], Orientation: not Orientation.Level }
            && view.OverrunOf(style, step) == 0;
        if (!liesOnLine || label.Slot.Geometry.NumGeometries > 1)
            return null;

        var line = Polyline.Of(label.Slot.Geometry);
        var greater = field.GreaterOn(label, line.Bounds, step);
        if (greater.Count == 0)
            return null;

        var scale = range.ScaleAt(step);
        var (free, blocker) = LongestFree(line, scale, TakenBy(greater, label, step));
        var slot = view.InLook(label.Slot, look);
        var spare = Overhangs * slot.Height;
        if (blocker is null || free + spare >= slot.Width)
            return null;

        // A line that is too short anyway has that for its reason.
        var needed = view.FormsOf(slot).Min(form => form.Width) - spare;
        return free < needed && line.Length * scale >= needed + spare ? blocker : null;
    }

    /// <summary>In px, with the label that takes most of the rest.</summary>
    private static (double Length, TileLabel? Blocker) LongestFree(Polyline line, double scale, List<Taken> taken)
    {
        var hits = new int[taken.Count];
        var (run, longest, segment) = (0, 0, 0);
        for (var along = 0.0; along <= line.Length; along += Pace / scale)
        {
            var (x, y) = line.At(along, ref segment);
            var taker = 0;
            while (taker < taken.Count && !taken[taker].Holds(x * scale, y * scale))
                taker++;

            run = taker < taken.Count ? 0 : run + 1;
            longest = Math.Max(longest, run);
            if (taker < taken.Count)
                hits[taker]++;
        }

        var most = hits.DefaultIfEmpty().Max();
        return ((longest + 1) * Pace, most == 0 ? null : taken[Array.IndexOf(hits, most)].Label);
    }

    private List<Taken> TakenBy(List<TileLabel> greater, TileLabel label, int step)
    {
        List<Taken> taken = [];
        var scale = range.ScaleAt(step);
        foreach (var other in greater)
        {
            if (other.Ranges.Find(active => active.From <= step && step < active.Until) is { Pose: var pose })
                taken.Add(new Taken(other, pose.X * scale, pose.Y * scale, pose.Room, field.LeastBetween(label, other, pose)));
        }

        return taken;
    }

    /// <summary>A label's room, with its anchor in the px of the step, and the clear space round it.</summary>
    private readonly record struct Taken(TileLabel Label, double X, double Y, Room Room, double Gap)
    {
        public bool Holds(double x, double y) => Room.IsWithin(Gap, x - X, y - Y);
    }
}
