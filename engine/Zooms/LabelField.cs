using System.Runtime.InteropServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>The labels that are shown in and round a tile, and who is in whose way over which steps.</summary>
internal sealed class LabelField
{
    /// <summary>
    /// A name that would be this close to another can as well wait a little. In px, on a readable map before its last zoom.
    /// </summary>
    public const double Air = 3;

    /// <summary>In the px of the level.</summary>
    private const double CellSide = 128;

    /// <summary>
    /// What a pose covers only shrinks on the way in, so an answer still holds it so many steps later.
    /// </summary>
    private const int StepsOfOneAnswer = 2;

    /// <summary>In px: how much nearer to each other two poses may come by being read back from tiles.</summary>
    private const double Rounding = 0.6;

    /// <summary>In px. Two rooms may overlap by so much, since their slack is more than that.</summary>
    private const double LeastKeptGap = -0.2;

    private readonly LabelGrid grid;
    private readonly List<TileLabel> found = [];
    private readonly List<TileLabel> nearest = [];
    private readonly Dictionary<string, TileLabel> lastByText;
    private readonly ZoomRange range;
    private readonly Rect known;
    private readonly KeepOutZones keepOuts;
    private readonly RequiredRelations required;
    private readonly double air;
    private readonly double leastGap;
    private int queries;

    public LabelField(ZoomTile tile)
    {
        range = tile.Range;
        known = tile.Known;
        lastByText = new(tile.Own.Count + tile.Around.Count, StringComparer.OrdinalIgnoreCase);
        keepOuts = new KeepOutZones(tile.KeepOuts, range);
        required = new RequiredRelations(tile);
        grid = new LabelGrid(known, CellSide / range.ScaleOfLevel(tile.Level), tile.Own.Count + tile.Around.Count);
        air = tile.Area.Options.Objective == Objective.Readable && tile.Level < range.Last ? Air : 0;
        leastGap = 2 * ClientPaddingUnder(tile.Area.Options.Objective);
        Horizon = HorizonOf(tile.Level);
    }

    /// <summary>The earliest step that the field knows all about.</summary>
    public int Horizon { get; }

    /// <summary>The px that a client keeps clear round turned text, when it sorts labels out on a turned map.</summary>
    public static double ClientPaddingUnder(Objective objective) => objective == Objective.Readable ? 1 : 0;

    public static int HorizonOf(int level) => ZoomRange.StartOf(Math.Max(0, level - ZoomSlots.ZoomsOfHindsight));

    /// <summary>The ground that a label has covered since a step.</summary>
    public static Rect GroundOf(ZoomLabel label, ZoomRange range, int horizon)
    {
        var ground = Rect.Empty;
        foreach (var active in label.Ranges)
        {
            if (active.Until > horizon)
                ground = ground.Union(Room.GroundOf(active.Pose, range.ScaleAt(Math.Max(active.From, horizon))));
        }

        return ground;
    }

    public void Add(TileLabel label)
    {
        ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(lastByText, label.Slot.Text, out _);
        label.Name = last?.Name ?? lastByText.Count;
        label.FirstNamesake = last?.FirstNamesake ?? label;
        last?.NextNamesake = label;
        last = label;
        foreach (var active in label.Ranges)
        {
            if (active.Until > Horizon)
                Enter(label, active);
        }
    }

    /// <summary>Shows a label in this pose alone, whatever it had before.</summary>
    public void Show(TileLabel label, Pose pose, int from)
    {
        label.Ranges.Clear();
        Continue(label, pose, from);
    }

    /// <summary>Gives a label another pose from a step on.</summary>
    public void Continue(TileLabel label, Pose pose, int from)
    {
        if (label.IsShown)
            label.Ranges[^1] = label.Ranges[^1] with { Until = from };
        label.Ranges.Add(new ActiveRange(from, label.End, pose));
        label.HasChanged = true;
        Enter(label, label.Ranges[^1]);
    }

    /// <summary>Gives a label these ranges alone, whatever it had before.</summary>
    public void Replace(TileLabel label, List<ActiveRange> ranges)
    {
        label.Ranges.Clear();
        foreach (var active in ranges)
        {
            if (!label.IsShown || active.Pose != label.Pose)
                Continue(label, active.Pose, active.From);
        }
    }

    /// <summary>Whether a label could be shown in a pose over some steps, if all but some labels gave way.</summary>
    public bool IsFree(TileLabel label, ActiveRange active, Predicate<TileLabel> stays)
    {
        var (from, until, pose) = active;
        foreach (var other in Near(label, GroundOf(label, pose, from), from))
        {
            if (stays(other) && Blocks(other, label, pose, from, until))
                return false;
        }

        return Allows(label, pose, from);
    }

    /// <summary>Whether all that could be in a pose's way is in the field, and no area keeps it out.</summary>
    public bool Allows(TileLabel label, Pose pose, int from) =>
        known.Contains(Room.GroundOf(pose, range.ScaleAt(from))) && !IsKeptOut(label, pose, from);

    public bool IsKeptOut(TileLabel label, Pose pose, int from) =>
        label.Slot.Pin is null && (keepOuts.Bar(pose, from, label.End) || required.Bar(label, pose, from));

    /// <summary>Whether a label could be shown in a pose from a step on, if lesser labels gave way.</summary>
    public bool IsFree(TileLabel label, Pose pose, int from)
    {
        foreach (var other in Near(label, GroundOf(label, pose, from), from))
        {
            if (label.Respects(other) && Blocks(other, label, pose, from))
                return false;
        }

        return Allows(label, pose, from);
    }

    public bool IsFree(TileLabel label, Pose pose, int from, List<TileLabel> rivals) =>
        FirstBlocker(rivals, label, pose, from) is null && Allows(label, pose, from);

    /// <summary>The labels that a pose would meet from a step on, and that it must keep clear of.</summary>
    public List<TileLabel> Blockers(TileLabel label, Pose pose, int from)
    {
        var near = Near(label, GroundOf(label, pose, from), from);
        return near.FindAll(other => label.Respects(other) && Blocks(other, label, pose, from));
    }

    /// <summary>The labels that may be in the way of any of a label's poses, and that it must keep clear of.</summary>
    public List<TileLabel> Rivals(TileLabel label, PoseList poses, int from) =>
        Near(label, poses, from).FindAll(label.Respects);

    /// <summary>The labels of any rank that may be in the way of any of a label's poses.</summary>
    public List<TileLabel> Near(TileLabel label, PoseList poses, int from)
    {
        if (poses.Covered is not var (since, ground) || since > from || from - since > StepsOfOneAnswer)
        {
            ground = Rect.Empty;
            for (var i = 0; i < poses.Count; i++)
                ground = poses[i] is { } pose ? ground.Union(GroundOf(label, pose, from)) : ground;
            poses.Covered = (from, ground);
        }

        return ground == Rect.Empty ? [] : [.. Near(label, ground, from)];
    }

    /// <summary>The labels of a higher tier that meet some ground from a step on.</summary>
    public List<TileLabel> GreaterOn(TileLabel label, in Rect ground, int from) =>
        Near(label, ground, from).FindAll(other => other.Outranks(label));

    /// <summary>The lesser labels that a shown label has come to meet.</summary>
    public IEnumerable<TileLabel> Under(TileLabel label)
    {
        foreach (var (since, until, pose) in label.Ranges.Where(active => active.Until > Horizon))
        {
            var from = Math.Max(since, Horizon);
            foreach (var other in Near(label, GroundOf(label, pose, from), from))
            {
                if (label.Outranks(other) && Blocks(other, label, pose, from, until))
                    yield return other;
            }
        }
    }

    public Rect GroundOf(TileLabel label, Pose pose, int from) =>
        Room.GroundOf(pose, range.ScaleAt(from), GapRound(label, pose));

    /// <summary>The shown labels that may meet some ground from a step on, and those of the same name.</summary>
    /// <returns>A list that is valid until the next call.</returns>
    private List<TileLabel> Near(TileLabel label, in Rect ground, int from)
    {
        nearest.Clear();
        label.LastQuery = ++queries;
        for (var namesake = label.FirstNamesake; namesake is not null; namesake = namesake.NextNamesake)
        {
            if (namesake.IsShown && namesake.LastQuery != queries && ApartAsNamesakes(label, namesake) is var apart and > 0
                && Covers(namesake, ground.Grow(apart / range.ScaleAt(from)), from))
            {
                namesake.LastQuery = queries;
                nearest.Add(namesake);
            }
        }

        found.Clear();
        grid.Find(ground, queries, found);
        foreach (var other in found)
        {
            if (other.Ground.Meets(ground) && Covers(other, ground, from))
                nearest.Add(other);
        }

        return nearest;
    }

    public TileLabel? FirstBlocker(List<TileLabel> near, TileLabel label, Pose pose, int from)
    {
        foreach (var other in near)
        {
            if (Blocks(other, label, pose, from))
                return other;
        }

        return null;
    }

    public bool Blocks(TileLabel other, TileLabel label, Pose pose, int from) =>
        Blocks(other, label, pose, from, label.End);

    /// <summary>The clear space between two labels, in px.</summary>
    public double Between(TileLabel a, Pose poseOfA, TileLabel b, Pose poseOfB)
    {
        if (HaveStoodTogether(poseOfA, poseOfB))
            return BetweenKept(a, poseOfA, b, poseOfB);

        var padding = Math.Max(GapRound(a, poseOfA), GapRound(b, poseOfB));
        return a.Name == b.Name ? Math.Max(padding, ApartAsNamesakes(a, b)) : padding;
    }

    /// <summary>What any new pose of one label must keep from a pose of another, in px.</summary>
    public double LeastBetween(TileLabel label, TileLabel other, Pose pose) =>
        Math.Max(GapRound(other, pose), label.Name == other.Name ? ApartAsNamesakes(label, other) : 0);

    public static double ApartAsNamesakes(TileLabel a, TileLabel b)
    {
        // A publisher's spacing holds along lines, and a stop may stand beside the street that it is named after.
        if ((a.IsOfLayer && a.Slot.Kind != b.Slot.Kind) || !Spacing.ReadAlike(a.Slot, b.Slot))
            return 0;

        var asRepeats = a.Given.Root == b.Given.Root ? ZoomSlots.RepeatOf(a.Slot) / 2 : 0;
        return Math.Max(asRepeats, Math.Max(a.Slot.Style.DuplicateDistance, b.Slot.Style.DuplicateDistance));
    }

    private static bool HaveStoodTogether(Pose a, Pose b) => (a.Influence, b.Influence)
        is (Influence.Earlier, Influence.Earlier or Influence.Pin) or (Influence.Pin, Influence.Earlier);

    /// <summary>What holds between any two labels. Air and the spacing of repeats depend on who came when.</summary>
    private double BetweenKept(TileLabel a, Pose poseOfA, TileLabel b, Pose poseOfB)
    {
        var gap = Math.Max(leastGap, Math.Max(a.PaddingOf(poseOfA), b.PaddingOf(poseOfB)));
        if (a.Name == b.Name && Spacing.ReadAlike(a.Slot, b.Slot))
            gap = Math.Max(gap, Math.Max(a.Slot.Style.DuplicateDistance, b.Slot.Style.DuplicateDistance));
        return Math.Max(gap - Rounding, LeastKeptGap);
    }

    /// <summary>A publisher's padding is part of the pose, and nothing is added to it.</summary>
    private double GapRound(TileLabel label, Pose pose) =>
        label.IsOfLayer ? 0 : Math.Max(label.PaddingOf(pose) + air, leastGap);

    private bool Blocks(TileLabel other, TileLabel label, Pose pose, int from, int until)
    {
        foreach (var active in other.Ranges)
        {
            var start = Math.Max(from, active.From);
            var end = Math.Min(until, active.Until);
            if (start >= end)
                continue;

            var gap = Between(label, pose, other, active.Pose);
            if (Room.Meet(pose, active.Pose, gap, range.ScaleAt(start), range.ScaleAt(end)))
                return true;
        }

        return false;
    }

    private bool Covers(TileLabel label, in Rect ground, int from)
    {
        foreach (var active in label.Ranges)
        {
            if (active.Until > from && GroundOf(label, active.Pose, Math.Max(from, active.From)).Meets(ground))
                return true;
        }

        return false;
    }

    private void Enter(TileLabel label, ActiveRange active)
    {
        var ground = GroundOf(label, active.Pose, Math.Max(active.From, Horizon));
        label.Ground = label.Ground.Union(ground);
        grid.Enter(label, ground);
    }
}
