using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Rjmcmc;
using MapLabel.Engine.Solvers.ShowAll;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// Slots of a sheet that compete for room. Beside the usual solvers, a sheet may be revised, show all its labels, or
/// have them placed between its candidates.
/// </summary>
/// <param name="Candidates">
/// By slot. Deciding may replace a slot's array, so read the choice from here afterwards.
/// </param>
/// <param name="Start">By slot, the candidate from its tile or an earlier result, or <see cref="Layout.None"/>.</param>
internal sealed record SheetSearch(
    IReadOnlyList<Slot> Slots, Candidate[][] Candidates, int[] Start, SolveOptions Options, ulong Seed)
{
    private static readonly LabelStyle Unspaced = new() { Padding = 0, DuplicateDistance = 0 };

    /// <summary>How many of the last slots have labels that cannot move.</summary>
    public int Held { get; init; }

    /// <summary>By slot, the chosen candidate or <see cref="Layout.None"/>.</summary>
    /// <param name="pricer">Judges a position as the candidates were judged.</param>
    public int[] Decide(PositionPricer pricer, CancellationToken cancellation)
    {
        if (Options.Objective == Objective.ShowAll)
            return ShowAll(cancellation);
        if (Slots.Any(slot => slot.WasInEarlierResult))
            return Revise(pricer);

        // The chain's positions become candidates, so that its result is finished like any other.
        var sampled = Options.Solver == SolverKind.Rjmcmc ? ReversibleJump.Solve(this, pricer, cancellation) : null;
        using var conflicts = FootprintConflicts.Of(Slots, Candidates);
        var problem = ProblemBuilder.Build(conflicts, Options.Objective);
        using var airy = Options.Objective == Objective.Readable ? conflicts.WithAir(Spacing.Air) : null;
        var solver = Solver.Of(Options, Seed) with { Airy = airy };
        return sampled is null ? solver.Solve(problem, Start, cancellation) : solver.Adopt(problem, Start, sampled);
    }

    public LabelProblem Problem() => ProblemBuilder.Build(FootprintConflicts.Of(Slots, Candidates), Options.Objective);

    private int[] Revise(PositionPricer pricer)
    {
        if (Options.Solver == SolverKind.Rjmcmc)
            ReversibleJump.Restore(this, pricer);

        bool[] wasOmitted = [.. Slots.Select(slot => slot.WasInEarlierResult && slot.Earlier is null)];
        return Revision.Solve(Problem(), Start, wasOmitted).Choices.ToArray();
    }

    private int[] ShowAll(CancellationToken cancellation)
    {
        // After an edit, a label stays where the earlier result had it.
        var start = (int[])Start.Clone();
        for (var slot = 0; slot < start.Length; slot++)
        {
            if (!Slots[slot].WasInEarlierResult || start[slot] == Layout.None)
                continue;
            Candidates[slot] = [Candidates[slot][start[slot]]];
            start[slot] = 0;
        }

        // Only an overlap is a conflict, as in the report. Padding and the distance between namesakes are wishes.
        var bare = this with { Slots = [.. Slots.Select(slot => slot with { Style = Unspaced })] };
        var padded = Spacing.MostAskedBy(Slots).Any(gap => gap > 0) ? FootprintConflicts.Of(Slots, Candidates) : null;
        return FewestConflicts.Solve(bare.Problem(), padded, start, Options, Seed, cancellation);
    }
}
