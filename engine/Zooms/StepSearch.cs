using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>A label in a search, with the poses that nothing outside the search is in the way of.</summary>
/// <param name="From">The step from which it is shown, or would be.</param>
internal sealed record Mover(Contender Label, int From, Pose[] Poses, float[] Costs)
{
    public int Present => Label.IsShown ? Array.IndexOf(Poses, Label.Pose) : Layout.None;
}

/// <summary>
/// Anneals one step, as a sheet is annealed, among the waiting labels that have a hope and those in their way.
/// A label that is new at this step may be taken out again. An older one may only step aside.
/// </summary>
internal sealed class StepSearch(ZoomTile tile, LabelField field, Dodging dodging, int step)
{
    /// <summary>Lifts an older label above every newcomer, so that the annealer never evicts it.</summary>
    private const double Seniority = 1000;

    /// <summary>A pose with more labels in its way than this has no hope.</summary>
    private const int MostBlockers = 3;

    private const int SweepsPerSnapshot = 5;

    private readonly Dictionary<Contender, List<Pose>> refuges = [];
    private readonly SolveOptions options = tile.Area.Options;

    /// <summary>Returns the labels that lost their place or moved, either of which may leave room for others.</summary>
    public List<Contender> Improve(List<Contender> unsettled, CancellationToken cancellation)
    {
        if (options.Solver == SolverKind.Greedy || ChooseMovers(unsettled) is not { Count: > 0 } movers)
            return [];

        var choices = Anneal(movers, cancellation);
        List<Contender> changed = [];
        for (var i = 0; i < movers.Count; i++)
        {
            var (label, from, poses, _) = movers[i];
            if (choices[i] == movers[i].Present)
                continue;

            changed.Add(label);
            if (choices[i] == Layout.None)
                label.Withdraw();
            else
                field.Show(label, poses[choices[i]], from);
        }

        return changed;
    }

    /// <summary>Every step goes on from the one before, so each needs only a share of a sheet's sweeps.</summary>
    private Schedule ScheduleOfStep()
    {
        var sheet = Schedule.Of(options);
        return sheet with { Sweeps = Math.Max(SweepsPerSnapshot, sheet.Sweeps / 3) };
    }

    private List<Mover> ChooseMovers(List<Contender> unsettled)
    {
        // Both keep the order in which labels came, so that the search is the same on every run.
        List<Contender> chosen = [];
        HashSet<Contender> isChosen = [];
        foreach (var label in unsettled)
        {
            if (RivalsOf(label) is { } rivals)
                chosen.AddRange(rivals.Prepend(label).Where(isChosen.Add));
        }

        return chosen.ConvertAll(label => MoverOf(label, isChosen));
    }

    /// <summary>Those in the way of the label's hopeful poses, or of those better than its present one. Null if it has none.</summary>
    private List<Contender>? RivalsOf(Contender label)
    {
        var offered = label.Options!;
        var near = dodging.Near(label, offered, step);
        List<Contender>? rivals = null;
        List<Contender> blockers = [];
        for (var i = 0; i < offered.Count && !(label.IsShown && offered[i] == label.Pose); i++)
        {
            if (offered[i] is { } pose && field.Knows(pose, step) && IsHopeful(label, pose, near, blockers))
                (rivals ??= []).AddRange(blockers);
        }

        return rivals;
    }

    private bool IsHopeful(Contender label, Pose pose, List<Contender> near, List<Contender> blockers)
    {
        blockers.Clear();
        foreach (var other in near)
        {
            if (!field.Blocks(other, label, pose, step))
                continue;
            blockers.Add(other);
            if (blockers.Count > MostBlockers || !(IsNew(other) || CanDodge(other, label, pose)))
                return false;
        }

        return true;
    }

    private bool IsNew(Contender label) => label is { Stages.Count: 1, Options: not null, MayBePlaced: true } && label.First == step;

    private bool CanDodge(Contender older, Contender label, Pose pose)
    {
        if (!refuges.TryGetValue(older, out var free))
            refuges[older] = free = RefugesOf(older);

        var low = tile.Range.ScaleAt(Math.Max(step, older.First));
        foreach (var refuge in free)
        {
            if (!Room.Meet(pose, refuge, field.Between(label, pose, older, refuge), low, double.PositiveInfinity))
                return true;
        }

        return false;
    }

    /// <summary>The poses that no other older label is in the way of.</summary>
    private List<Pose> RefugesOf(Contender older)
    {
        if (dodging.OptionsOf(older) is not { } offered)
            return [];
        var near = dodging.Near(older, offered, older.First).FindAll(other => !IsNew(other));
        return [.. offered.All()
            .Where(pose => field.Knows(pose, older.First) && field.FirstBlocker(near, older, pose, older.First) is null)];
    }

    private Mover MoverOf(Contender label, HashSet<Contender> movers)
    {
        var offered = label.Options!;
        var from = label.IsShown ? label.First : step;
        var standing = dodging.Near(label, offered, from).FindAll(other => !movers.Contains(other));
        List<Pose> poses = [];
        List<float> costs = [];
        for (var i = 0; i < offered.Count && poses.Count < Candidates.Candidate.MostPerSlot - 1; i++)
        {
            if (offered[i] is not { } pose || !field.Knows(pose, from) || field.FirstBlocker(standing, label, pose, from) is not null)
                continue;
            poses.Add(pose);
            costs.Add(offered.CostOf(i));
        }

        // A label from an earlier level was not chosen among today's options. It has the cost of the nearest.
        if (label.IsShown && !poses.Contains(label.Pose))
        {
            var present = label.Pose;
            double DistanceTo(int i) => Shapes.Plane.Length(poses[i].OffsetX - present.OffsetX, poses[i].OffsetY - present.OffsetY);
            costs.Add(poses.Count == 0 ? 0 : costs[Enumerable.Range(0, poses.Count).MinBy(DistanceTo)]);
            poses.Add(present);
        }

        return new Mover(label, from, [.. poses], [.. costs]);
    }

    private bool IsSenior(Mover mover) => mover.Label.IsShown && !IsNew(mover.Label);

    private int[] Anneal(List<Mover> movers, CancellationToken cancellation)
    {
        var problem = new LabelProblem(
            ZoomConflicts.Of(movers, field, tile.Range),
            [.. movers.SelectMany(mover => mover.Costs)],
            [.. movers.Select(mover => mover.Label.Priority + (IsSenior(mover) ? Seniority : 0))],
            [.. movers.Select(mover => Contest.WeightOf(mover.Label.Slot))],
            Contest.CostShareOf(options.Objective));
        int[] start = [.. movers.Select(mover => mover.Present)];
        int[] newcomers = [.. Enumerable.Range(0, movers.Count).Where(i => !IsSenior(movers[i]))];
        int[] seniors = [.. Enumerable.Range(0, movers.Count).Where(i => IsSenior(movers[i]))];

        var layout = new Layout(problem.Graph);
        layout.SetAll(start);
        var best = new BestLayout(problem, start);
        var seed = default(ContentHash).With(options.Seed).With(tile.Area.Name).With(step).Value;
        var random = new SplitMix(seed);
        var annealer = new Annealer(problem, layout, [.. Enumerable.Range(0, movers.Count).Select(problem.Graph.AllCandidates)], seed);
        var schedule = ScheduleOfStep();
        for (var sweep = 1; sweep <= schedule.Sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            annealer.Sweep(newcomers, schedule.TemperatureAt(sweep));

            // Where a position costs nothing, older labels wander, which opens gaps that no single push would.
            foreach (var senior in options.Objective == Objective.Readable ? [] : seniors)
                layout.Set(senior, random.Among(layout.Free(senior) | 1UL << layout[senior]));
            if (sweep % SweepsPerSnapshot == 0)
                best.Absorb(layout.Choices);
        }

        layout.SetAll(best.Choices);
        Finishing.Fill(problem, layout);
        if (options.Objective == Objective.Readable && seniors.All(senior => layout.Free(senior) != 0))
            Finishing.Polish(problem, layout, airy: null, crowdingCountsBelow: 0);
        return layout.Choices.ToArray();
    }
}
