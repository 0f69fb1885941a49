using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Seams;

/// <summary>A stretch of a seam that is solved again, as indexes of slots.</summary>
/// <param name="Members">The slots that it solves.</param>
/// <param name="Adjoining">Those that touch a member. One without a label may take up room that the band leaves.</param>
/// <param name="Outer">Those that touch an adjoining slot. Their labels only stand in the way.</param>
internal sealed record Band(string Name, List<int> Members, List<int> Adjoining, List<int> Outer)
{
    public IEnumerable<int> Solvable => Members.Concat(Adjoining);

    public IEnumerable<int> Everyone => Solvable.Concat(Outer);
}

/// <summary>
/// Lays a band round each cluster of conflicts. A band sees all that its slots can touch, so it leaves them without
/// conflict, and makes none. No two bands share a slot, so all run side by side.
/// </summary>
internal sealed class SeamPlanner
{
    private readonly IReadOnlyList<SolvedSlot> slots;
    private readonly Effort effort;
    private readonly double margin;
    private readonly bool keepsNamesApart;
    private readonly Rect[] claims;
    private readonly RectIndex index;
    private readonly int[] seenBy;
    private readonly List<int> found = [];
    private int bandNumber;

    private SeamPlanner(IReadOnlyList<SolvedSlot> slots, Effort effort, double margin)
    {
        this.slots = slots;
        this.margin = margin;
        this.effort = effort;
        seenBy = new int[slots.Count];
        claims = new Rect[slots.Count];

        var asked = Spacing.MostAskedBy([.. slots.Select(solved => solved.Slot)]);
        for (var i = 0; i < claims.Length; i++)
            claims[i] = slots[i].Slot.IsDeepInHeap ? Rect.Empty : slots[i].Slot.Reach.Grow(asked[i]);
        index = new RectIndex(claims);
        keepsNamesApart = slots.Any(solved => solved.Slot.Style.DuplicateDistance > 0);
    }

    /// <summary>
    /// How far from a conflict labels may move, in px. A wider band gives them more room to give way into.
    /// </summary>
    private static double MarginOf(SolveOptions options) => (options.Effort, options.Objective) switch
    {
        (Effort.Fast, _) => 0,
        (Effort.Normal, Objective.Readable) => 40,
        (Effort.Normal, _) => 128,
        _ => 256,
    };

    /// <param name="isAftermath">
    /// The conflicts are places that labels have left, round which nothing else needs to move.
    /// </param>
    public static List<Band> Plan(
        IReadOnlyList<SolvedSlot> slots, List<SeamConflict> conflicts, SolveOptions options, bool isAftermath)
    {
        var planner = new SeamPlanner(slots, options.Effort, isAftermath ? 0 : MarginOf(options));
        // Rings are dear to find, so those conflicts are joined first whose members alone meet.
        var cores = planner.Joined(conflicts.ConvertAll(planner.CoreRound), planner.CoreOf);
        var bands = cores.ConvertAll(planner.WithRings);
        while (true)
        {
            var joined = planner.Joined(bands, members => planner.WithRings(planner.CoreOf(members)));
            if (joined.Count == bands.Count)
                return bands;
            bands = joined;
        }
    }

    /// <summary>Makes one band, from their members, of all those that share a slot.</summary>
    private List<Band> Joined(List<Band> bands, Func<IEnumerable<int>, Band> bandOfMembers)
    {
        var sets = new DisjointSets(bands.Count);
        var bandOf = new int[slots.Count];
        Array.Fill(bandOf, -1);
        for (var band = 0; band < bands.Count; band++)
        {
            foreach (var slot in bands[band].Everyone)
            {
                if (bandOf[slot] >= 0)
                    sets.Join(bandOf[slot], band);
                bandOf[slot] = band;
            }
        }

        List<Band> joined = [];
        foreach (var set in Enumerable.Range(0, bands.Count).GroupBy(sets.FirstOf))
            joined.Add(set.Count() == 1 ? bands[set.Key] : bandOfMembers(set.SelectMany(band => bands[band].Members)));
        return joined;
    }

    private Band CoreRound(SeamConflict conflict)
    {
        var around = conflict.Place.Grow(margin);
        index.Find(around, found);
        found.RemoveAll(slot => !StandsIn(slots[slot], around));
        found.AddRange(conflict.First, conflict.Second);
        return CoreOf(found);
    }

    private Band CoreOf(IEnumerable<int> chosen)
    {
        bandNumber++;
        List<int> members = [];
        foreach (var slot in chosen)
            Take(slot, members);
        members.Sort();
        return new Band($"band-{slots[members[0]].Slot.Key:x}", members, [], []);
    }

    private Band WithRings(Band core)
    {
        var (name, members, _, _) = core;
        bandNumber++;
        foreach (var member in members)
            seenBy[member] = bandNumber;
        var touching = Touching(members);

        // The outer ring lets the first be labelled again. Strict ranks need that; otherwise it only wins a few labels.
        var rank = slots[members[0]].Slot.Rank;
        var areEqual = members.Concat(touching).All(slot => slots[slot].Slot.Rank == rank);
        return effort == Effort.Fast && areEqual
            ? new Band(name, members, [], touching)
            : new Band(name, members, touching, Touching(touching));
    }

    private static Rect Padded(Slot slot) => slot.Reach.Grow(slot.Style.Padding);

    /// <summary>A long line's reach says little about where its label is, so the label decides if there is one.</summary>
    private static bool StandsIn(SolvedSlot solved, in Rect area) => solved.Answer switch
    {
        { Placement: { } label } => area.Contains(label.X, label.Y),
        { IsWaiting: true } => area.Contains(solved.Slot.X, solved.Slot.Y),
        _ => false,
    };

    /// <summary>Each slot round the members looks for one that it touches. In a crowd, each member would find all.</summary>
    private List<int> Touching(List<int> members)
    {
        var theirs = members.ConvertAll(member => slots[member].Slot);
        var byPlace = new RectIndex([.. theirs.Select(Padded)]);
        var byName = (keepsNamesApart ? theirs : []).ToLookup(slot => slot.Text, StringComparer.OrdinalIgnoreCase);

        bool TouchesAny(Slot other)
        {
            bool Touches(Slot slot) => slot.Reach.Grow(Spacing.Between(slot, other)).Meets(other.Reach);
            return byPlace.First(Padded(other), before: theirs.Count, member => Touches(theirs[member])) is not null
                || (keepsNamesApart && byName[other.Text].Any(Touches));
        }

        List<int> touching = [];
        index.Find(Rect.Enclosing(members.Select(member => claims[member])), found);
        foreach (var entry in found)
        {
            if (seenBy[entry] != bandNumber && TouchesAny(slots[entry].Slot))
                Take(entry, touching);
        }

        touching.Sort();
        return touching;
    }

    private void Take(int slot, List<int> into)
    {
        if (seenBy[slot] != bandNumber)
            into.Add(slot);
        seenBy[slot] = bandNumber;
    }
}
