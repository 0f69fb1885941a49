using System.Runtime.InteropServices;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Solvers;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Searches among near equals at one step: the waiting labels that have a hope, and those in their way. A label that
/// is new at this step may be taken out again. An older one may only step aside.
/// </summary>
internal sealed class TierSearch(ZoomTile tile, LabelField field, Relocation relocation, int step)
{
    /// <summary>A pose with more labels in its way than this has no hope.</summary>
    private const int MostBlockers = 3;

    /// <summary>Every step goes on from the one before, so each needs only a share of a sheet's sweeps.</summary>
    private const int StepsPerSchedule = 3;
    private const int FewestSweeps = 10;

    /// <summary>
    /// Of the labels that wait in one cell of <see cref="Batches"/>, only so many are searched, which bounds the time.
    /// Before the last level, <see cref="Crowds"/> lets hardly more points in.
    /// </summary>
    private const int MostInCell = 144;

    /// <summary>
    /// The graph grows with the pairs of labels that share a cell. Beyond so many, the labels are searched in batches, each
    /// among the places that those before it have taken.
    /// </summary>
    private const int MostPairs = 15_000;

    private readonly Dictionary<TileLabel, List<Pose>> refuges = [];
    private readonly Dictionary<long, int> hopefulByCell = [];
    private readonly SolveOptions options = tile.Area.Options;
    private readonly double scale = tile.Range.ScaleOfLevel(tile.Level);

    /// <summary>Returns the labels that lost their place or moved, either of which may leave room for others.</summary>
    /// <param name="unsettled">
    /// The labels of one tier that wait, or that are new and did not get their best pose.
    /// </param>
    public List<TileLabel> Improve(List<TileLabel> unsettled, CancellationToken cancellation)
    {
        if (options.Solver == SolverKind.Greedy)
            return [];

        List<TileLabel> changed = [];
        var rest = new Queue<TileLabel>(unsettled);
        while (NextBatch(rest) is { Count: > 0 } searched)
        {
            changed.AddRange(Search(searched, cancellation));
            refuges.Clear();
        }
        return changed;
    }

    private List<TileLabel> Search(List<SearchedLabel> searched, CancellationToken cancellation)
    {
        var start = searched.ConvertAll(each => each.Present).ToArray();
        using var conflicts = ZoomConflicts.Of(searched, field, tile.Range);
        var problem = ProblemBuilder.Build(conflicts, options.Objective, isKept: i => IsOlder(searched[i].Label));
        var choices = SolverOfStep().Solve(problem, start, cancellation);

        List<TileLabel> changed = [];
        for (var i = 0; i < searched.Count; i++)
        {
            var (label, from, poses, _) = searched[i];
            if (choices[i] == start[i])
                continue;

            changed.Add(label);
            if (choices[i] == Layout.None)
                label.Withdraw();
            else
                field.Show(label, poses[choices[i]], from);
        }

        return changed;
    }

    private Solver SolverOfStep()
    {
        var seed = default(ContentHash).With(options.Seed).With(tile.Area.Name).With(step).Value;
        var solver = Solver.Of(options, seed);
        var sweeps = Math.Max(FewestSweeps, solver.Schedule.Sweeps / StepsPerSchedule);
        return solver with { Schedule = solver.Schedule with { Sweeps = sweeps, Runs = 1, ReductionRounds = 0 } };
    }

    private List<SearchedLabel> NextBatch(Queue<TileLabel> unsettled)
    {
        // Both keep the order in which labels came, so that the search is the same on every run.
        List<TileLabel> chosen = [];
        HashSet<TileLabel> isChosen = [];
        Dictionary<long, int> chosenByCell = [];
        var pairs = 0;
        while (pairs < MostPairs && unsettled.TryDequeue(out var label))
        {
            var count = hopefulByCell.GetValueOrDefault(CellOf(label));
            if (count == MostInCell || InTheWayOf(label) is not { } blockers)
                continue;

            hopefulByCell[CellOf(label)] = count + 1;
            foreach (var each in blockers.Prepend(label).Where(isChosen.Add))
            {
                chosen.Add(each);
                pairs += CollectionsMarshal.GetValueRefOrAddDefault(chosenByCell, CellOf(each), out _)++;
            }
        }

        return chosen.ConvertAll(label => WithFreePoses(label, isChosen));
    }

    private long CellOf(TileLabel label) => Batches.CellOf(label.Slot.X * scale, label.Slot.Y * scale);

    /// <summary>
    /// Those in the way of a label's hopeful poses, as far as they are better than its own. Null if none is.
    /// </summary>
    private List<TileLabel>? InTheWayOf(TileLabel label)
    {
        var poses = label.Poses!;
        var rivals = field.Rivals(label, poses, step);
        List<TileLabel>? all = null;
        List<TileLabel> blockers = [];
        for (var i = 0; i < poses.Count && !(label.IsShown && poses[i] == label.Pose); i++)
        {
            if (poses[i] is { } pose && IsHopeful(label, pose, rivals, blockers) && field.Allows(label, pose, step))
                (all ??= []).AddRange(blockers);
        }

        return all;
    }

    private bool IsHopeful(TileLabel label, Pose pose, List<TileLabel> rivals, List<TileLabel> blockers)
    {
        blockers.Clear();
        foreach (var other in rivals)
        {
            if (!field.Blocks(other, label, pose, step))
                continue;

            blockers.Add(other);
            if (blockers.Count > MostBlockers || other.Tier != label.Tier || other.IsKept)
                return false;
            if (!IsNew(other) && !CanStepAside(other, label, pose))
                return false;
        }

        return true;
    }

    private bool IsNew(TileLabel label) =>
        label is { Ranges.Count: 1, Poses: not null, MayBePlaced: true } && label.First == step;

    private bool IsOlder(TileLabel label) => label.IsShown && !IsNew(label);

    private bool CanStepAside(TileLabel older, TileLabel label, Pose pose)
    {
        if (!refuges.TryGetValue(older, out var free))
        {
            free = [.. relocation.RefugesOf(older, other => other.Tier != older.Tier || !IsNew(other))];
            refuges[older] = free;
        }

        var low = tile.Range.ScaleAt(Math.Max(step, older.First));
        foreach (var refuge in free)
        {
            if (!Room.Meet(pose, refuge, field.Between(label, pose, older, refuge), low, double.PositiveInfinity))
                return true;
        }

        return false;
    }

    private SearchedLabel WithFreePoses(TileLabel label, HashSet<TileLabel> searched)
    {
        var offered = label.Poses!;
        var from = label.IsShown ? label.First : step;
        var standing = field.Rivals(label, offered, from).FindAll(other => !searched.Contains(other));
        List<Pose> poses = [];
        List<Price> prices = [];
        for (var i = 0; i < offered.Count && poses.Count < Candidate.MostPerSlot - 1; i++)
        {
            if (offered[i] is not { } pose || !field.IsFree(label, pose, from, standing))
                continue;
            poses.Add(pose);
            prices.Add(offered.PriceOf(i));
        }

        // A label from an earlier level was not chosen among today's poses. It has the cost of the nearest.
        if (label.IsShown && !poses.Contains(label.Pose))
        {
            var present = label.Pose;
            var nearest = poses.MinBy(
                pose => Plane.Length(pose.OffsetX - present.OffsetX, pose.OffsetY - present.OffsetY));
            var cost = nearest is null ? 0 : prices[poses.IndexOf(nearest)].Cost;
            prices.Add(new Price(cost, present.Form.Uses(Placement.Concessions) ? byte.MaxValue : (byte)0));
            poses.Add(present);
        }

        return new SearchedLabel(label, from, [.. poses], [.. prices]);
    }
}
