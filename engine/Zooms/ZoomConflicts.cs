using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>Two poses conflict if they meet at any zoom at which both are shown.</summary>
internal sealed class ZoomConflicts : ConflictGraph
{
    private readonly List<Mover> movers;
    private readonly LabelField field;
    private readonly ZoomRange range;
    private readonly Rect[] grounds;

    private ZoomConflicts(List<Mover> movers, LabelField field, ZoomRange range, Rect[] grounds)
        : base([.. movers.Select(mover => mover.Poses.Length)], Pairs(movers, field, range, grounds))
    {
        this.movers = movers;
        this.field = field;
        this.range = range;
        this.grounds = grounds;
    }

    public static ZoomConflicts Of(List<Mover> movers, LabelField field, ZoomRange range) =>
        new(movers, field, range, [.. movers.Select(mover => GroundOf(mover, field, mover.From))]);

    protected override void FillRow(int slot, int candidate, Span<ulong> row)
    {
        var (label, from, poses, _) = movers[slot];
        var pose = poses[candidate];
        var ground = field.GroundOf(label, pose, from);
        for (var i = 0; i < row.Length; i++)
        {
            var neighbour = Neighbour[FirstEdge[slot] + i];
            var other = movers[neighbour];
            var (start, end) = (Math.Max(from, other.From), Math.Min(label.Slot.End(), other.Label.Slot.End()));
            row[i] = 0;
            if (start >= end || (!ground.Meets(grounds[neighbour]) && label.Slot.Text != other.Label.Slot.Text))
                continue;

            var gap = field.Between(label, pose, other.Label, other.Poses[0]);
            var (low, high) = (range.ScaleAt(start), range.ScaleAt(end));
            for (var theirs = 0; theirs < other.Poses.Length; theirs++)
            {
                // Always asked in one order, so that rounding cannot make the graph lopsided.
                var (first, second) = slot < neighbour ? (pose, other.Poses[theirs]) : (other.Poses[theirs], pose);
                if (Room.Meet(first, second, gap, low, high))
                    row[i] |= 1UL << theirs;
            }
        }
    }

    private static Rect GroundOf(Mover mover, LabelField field, int from) => mover.Poses.Length == 0
        ? Rect.At(mover.Label.Slot.X, mover.Label.Slot.Y)
        : Rect.Enclosing(mover.Poses.Select(pose => field.GroundOf(mover.Label, pose, from)));

    private static List<(int, int)> Pairs(List<Mover> movers, LabelField field, ZoomRange range, Rect[] grounds)
    {
        var namesakes = movers.CountBy(mover => mover.Label.Slot.Text).ToDictionary();
        Rect ClaimOf(int i)
        {
            var slot = movers[i].Label.Slot;
            return namesakes[slot.Text] == 1 ? grounds[i] : grounds[i].Grow(ZoomSlots.GapOf(slot) / range.ScaleAt(movers[i].From));
        }

        // Of two labels of different age, the older is smaller on the ground by the time that the other comes.
        bool MayMeet(int a, int b)
        {
            if (movers[a].Poses.Length == 0 || movers[b].Poses.Length == 0)
                return false;
            return movers[a].Label.Slot.Text == movers[b].Label.Slot.Text || grounds[a].Meets(grounds[b]);
        }

        var index = new RectIndex([.. Enumerable.Range(0, movers.Count).Select(ClaimOf)]);
        List<(int, int)> pairs = [];
        List<int> found = [];
        for (var a = 0; a < movers.Count; a++)
        {
            index.Find(index[a], found);
            foreach (var b in found)
            {
                if (a < b && MayMeet(a, b))
                    pairs.Add((a, b));
            }
        }

        return pairs;
    }
}
