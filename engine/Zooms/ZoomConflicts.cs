using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>Two poses conflict if they meet at any zoom at which both are shown.</summary>
internal sealed class ZoomConflicts : ConflictGraph
{
    private readonly List<Mover> movers;
    private readonly LabelField field;

    private readonly Rect[] grounds;
    private readonly PoseRing?[] rings;
    private readonly Spell[] spellByEdge;

    private ZoomConflicts(List<Mover> movers, LabelField field, ZoomRange range, Rect[] grounds)
        : base([.. movers.Select(mover => mover.Poses.Length)], Pairs(movers, field, range, grounds))
    {
        this.movers = movers;
        this.field = field;
        this.grounds = grounds;
        rings = [.. movers.Select(mover => PoseRing.Of(mover.Poses))];
        spellByEdge = new Spell[Neighbour.Length];
        for (var slot = 0; slot < movers.Count; slot++)
        {
            for (var edge = FirstEdge[slot]; edge < FirstEdge[slot + 1]; edge++)
                spellByEdge[edge] = SpellOf(movers[slot], movers[Neighbour[edge]], range);
        }
    }

    public static ZoomConflicts Of(List<Mover> movers, LabelField field, ZoomRange range) =>
        new(movers, field, range, [.. movers.Select(mover => GroundOf(mover, field, mover.From))]);

    protected override void FillRow(int slot, int candidate, Span<ulong> row)
    {
        var (label, from, poses, _) = movers[slot];
        var pose = poses[candidate];
        var ground = field.GroundOf(label, pose, from);
        for (int i = 0, edge = FirstEdge[slot]; i < row.Length; i++, edge++)
        {
            var neighbour = Neighbour[edge];
            var (gap, low, high, areNamesakes) = spellByEdge[edge];
            if (low >= high || !(areNamesakes || ground.Meets(grounds[neighbour])))
                row[i] = 0;
            else if (pose.Room.IsLevel && rings[neighbour] is { } ring)
                row[i] = ring.MetBy(pose, gap, low, high);
            else
                row[i] = MetBy(pose, movers[neighbour].Poses, spellByEdge[edge], isFirst: slot < neighbour);
        }
    }

    private static ulong MetBy(Pose pose, Pose[] others, in Spell spell, bool isFirst)
    {
        ulong met = 0;
        for (var i = 0; i < others.Length; i++)
        {
            // Always asked in one order, so that rounding cannot make the graph lopsided.
            var (first, second) = isFirst ? (pose, others[i]) : (others[i], pose);
            if (Room.Meet(first, second, spell.Gap, spell.Low, spell.High))
                met |= 1UL << i;
        }

        return met;
    }

    private static Rect GroundOf(Mover mover, LabelField field, int from) => mover.Poses.Length == 0
        ? Rect.At(mover.Label.Slot.X, mover.Label.Slot.Y)
        : Rect.Enclosing(mover.Poses.Select(pose => field.GroundOf(mover.Label, pose, from)));

    private static List<(int, int)> Pairs(List<Mover> movers, LabelField field, ZoomRange range, Rect[] grounds)
    {
        var namesakes = movers.CountBy(mover => mover.Label.Name).ToDictionary();
        Rect ClaimOf(int i)
        {
            var slot = movers[i].Label.Slot;
            return namesakes[movers[i].Label.Name] == 1
                ? grounds[i]
                : grounds[i].Grow(ZoomSlots.GapOf(slot) / range.ScaleAt(movers[i].From));
        }

        // Of two labels of different age, the older is smaller on the ground by the time that the other comes.
        bool MayMeet(int a, int b)
        {
            if (movers[a].Poses.Length == 0 || movers[b].Poses.Length == 0)
                return false;
            return movers[a].Label.Name == movers[b].Label.Name || grounds[a].Meets(grounds[b]);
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

    private Spell SpellOf(Mover a, Mover b, ZoomRange range) => new(
        field.Between(a.Label, a.Poses[0], b.Label, b.Poses[0]),
        Low: range.ScaleAt(Math.Max(a.From, b.From)),
        High: range.ScaleAt(Math.Min(a.Label.End, b.Label.End)),
        AreNamesakes: a.Label.Name == b.Label.Name);

    /// <summary>The scales at which two labels are both shown, and the px that they keep between them.</summary>
    private readonly record struct Spell(double Gap, double Low, double High, bool AreNamesakes);
}
