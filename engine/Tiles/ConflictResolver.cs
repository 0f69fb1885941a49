using System.Collections.Concurrent;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Solvers;
using MapLabel.Engine.Solvers.Rjmcmc;
using MapLabel.Engine.Solvers.ShowAll;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>A slot with the label that it has so far, and its advice, strongest first.</summary>
internal sealed record SlotState(Slot Slot, Placement? Label, IReadOnlyList<Hint> Hints)
{
    /// <summary>Whether it leaves its place only for a form that gives up less.</summary>
    public bool MayOnlyImprove { get; init; }
}

/// <summary>Chooses the labels of a tile or band: pins first, then the rest among the labels that stand.</summary>
internal sealed class ConflictResolver(WorkArea area, FontLibrary fonts)
{
    private const int SlotsPerTask = 48;

    private readonly Surroundings surroundings = new(area);
    private readonly List<StandingLabel> standing = [];
    private readonly List<Answer> answers = [];

    /// <summary>Those of the batch in hand. There is one for each thread that has helped with it.</summary>
    private readonly ConcurrentStack<CandidateMaker> idleMakers = new();

    /// <param name="held">
    /// Labels that cannot move. One gives way only to a higher rank, and is then among the answers.
    /// </param>
    public Answer[] Resolve(List<SlotState> states, List<SlotState> held, CancellationToken cancellation)
    {
        var settings = new SoughtSettings(new CandidateMaker(area, surroundings, new([]), fonts), fonts);
        foreach (var state in states.Where(state => state.Slot.Pin is not null))
        {
            // In a band a pin stays as its tile made it, whatever less the band can see.
            var label = state.Label
                ?? PinnedLabels.Place(settings.Lettered(state.Slot), fonts.For(state.Slot.Style), surroundings);
            answers.Add(new Answer(state.Slot.Key, label) { Hints = state.Hints });
            standing.Add(new StandingLabel(state.Slot, Footprint.Of(label)));
        }

        standing.AddRange(held.Where(label => label.Slot.Pin is not null).Select(Standing));
        held.RemoveAll(label => label.Slot.Pin is not null);
        states.RemoveAll(state => state.Slot.Pin is not null);

        var batches = Batches.Of(states);
        for (var i = 0; i < batches.Count; i++)
            Decide(batches[i], held, isLast: i == batches.Count - 1, cancellation);
        return [.. answers];
    }

    private static StandingLabel Standing(SlotState label) => new(label.Slot, Footprint.Of(label.Label!));

    private static CandidateSet Only(Candidate label) => new([label], 0, OmissionReason.Conflict, null);

    private static CandidateSet StartingFrom(Candidate present, CandidateSet afresh) =>
        afresh with { Items = [present, .. afresh.Items.Take(Candidate.MostPerSlot - 1)], Start = 0 };

    private static CandidateSet OnlyBetter(CandidateSet set, Candidate kept) =>
        StartingFrom(kept, set with { Items = Array.FindAll(set.Items, other => other.Concession < kept.Concession) });

    /// <summary>
    /// A held label that is in the way of one at its earlier place came from another tile, and has its own band still to come.
    /// So only a label that is settled can drive it away.
    /// </summary>
    private static CandidateSet StillWhereItWas(SlotState state, CandidateSet afresh, StandingLabels settled)
    {
        if (state.Label is not { Influence: Influence.Earlier } label)
            return afresh;

        settled.LookAt(state.Slot);
        var present = Candidate.Of(label);
        return settled.Fault(present.Footprint) is null ? StartingFrom(present, afresh) : afresh;
    }

    private void Decide(List<SlotState> batch, List<SlotState> held, bool isLast, CancellationToken cancellation)
    {
        // Where labels may overlap, none bars a candidate or gives way, and those that stand are weighed like any others.
        var showAll = area.Options.Objective == Objective.ShowAll;
        var barring = new StandingLabels(showAll ? [] : [.. standing, .. held.Select(Standing)]);
        var settled = new StandingLabels(showAll ? [] : [.. standing]);
        var highest = batch.Max(state => state.Slot.Rank);
        List<SlotState> outranked = showAll ? [] : [.. held.Where(label => highest.IsAbove(label.Slot.Rank))];
        var backdrop = showAll ? Backdrop.Of(standing.Concat(held.Select(Standing))) : [];

        var made = MakeCandidates(batch, barring, settled, cancellation);

        List<CandidateSet> sets = [.. made];
        sets.AddRange(outranked.Select(label => Only(Candidate.Of(label.Label!))).Concat(backdrop.Select(label => Only(label.Label))));
        var seed = default(ContentHash).With(area.Options.Seed).With(area.Name).Value;
        var search = new SheetSearch(
            [.. batch.Concat(outranked).Select(state => state.Slot), .. backdrop.Select(label => label.Slot)],
            [.. sets.Select(set => set.Items)], [.. sets.Select(set => set.Start)], area.Options, seed)
        { Held = sets.Count - batch.Count };
        var choices = search.Decide(new PositionPricer(surroundings, barring), cancellation);

        for (var i = 0; i < batch.Count + outranked.Count; i++)
        {
            var state = i < batch.Count ? batch[i] : outranked[i - batch.Count];
            if (choices[i] == Layout.None)
                Omit(state, sets[i] with { Items = search.Candidates[i] });
            else if (i < batch.Count)
                Settle(state, search.Candidates[i][choices[i]], stands: !isLast);
            if (choices[i] == Layout.None && i >= batch.Count)
                held.Remove(state);
        }

        while (idleMakers.TryPop(out var maker))
            maker.Arrays!.Retire();
    }

    private CandidateSet[] MakeCandidates(
        List<SlotState> batch, StandingLabels barring, StandingLabels settled, CancellationToken cancellation)
    {
        var made = new CandidateSet[batch.Count];
        CandidateMaker NewMaker() =>
            new(area, surroundings.Fork(), barring.Fork(), fonts) { Arrays = Spares<CandidateArrays>.Take() };

        Cores.Share(batch.Count, SlotsPerTask, (from, to) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var maker = idleMakers.TryPop(out var used) ? used : NewMaker();
            var firm = settled.Fork();
            for (var i = from; i < to; i++)
                made[i] = StillWhereItWas(batch[i], CandidatesOf(batch[i], maker), firm);
            idleMakers.Push(maker);
        });
        return made;
    }

    private CandidateSet CandidatesOf(SlotState state, CandidateMaker maker)
    {
        var (slot, label, hints) = state;
        var hint = hints.Count > 0 ? hints[0] : null;

        // A revised label is found again among its candidates, but one of rjmcmc's may fit only between them.
        var keeps = !slot.WasInEarlierResult || (slot.Earlier is not null && area.Options.Solver == SolverKind.Rjmcmc);
        var set = maker.For(slot, hint, keeps ? label : null);
        if (state.MayOnlyImprove && set.Start >= 0)
            return OnlyBetter(set, set.Items[set.Start]);
        // A label that had to cover a symbol is its slot's only candidate in a band, where it needs the others of its kind too.
        return area.Options.Objective == Objective.ShowAll && set is { Items: [var present], Start: 0 }
            ? StartingFrom(present, maker.For(slot, hint, null))
            : set;
    }

    private void Settle(SlotState state, in Candidate chosen, bool stands = true)
    {
        answers.Add(new(state.Slot.Key, chosen.ToPlacement()) { Hints = state.Hints });
        if (stands)
            standing.Add(new(state.Slot, chosen.Footprint));
    }

    private void Omit(SlotState state, CandidateSet set)
    {
        var best = -1;
        for (var i = 0; i < set.Items.Length; i++)
            best = best < 0 || set.Items[i].Cost < set.Items[best].Cost ? i : best;
        var wanted = best < 0 ? set.Wanted : set.Items[best].Footprint;
        answers.Add(new(state.Slot.Key, null)
        {
            Reason = best < 0 ? set.Reason : OmissionReason.Conflict,
            Wanted = wanted is { } footprint ? footprint.Parts ?? [footprint.Hull] : Array.Empty<Box>(),
            Hints = state.Hints,
        });
    }
}
