using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>A slot's candidates, and the one to start from or -1. Without any, the reason and the best position that was refused.</summary>
internal sealed record CandidateSet(Candidate[] Items, int Start, OmissionReason Reason, Footprint? Wanted);

/// <summary>
/// Takes the positions that are offered for a slot, form by form. It refuses the illegal ones, prices the rest, and keeps a
/// word's worth. Sampling finely and thinning afterwards spends those few where there is room.
/// </summary>
internal sealed class CandidatePool(Surroundings surroundings, StandingLabels standing, Objective objective)
{
    private const int ShareOfFirstForm = 24;
    private const int LeastShare = 6;
    private const double SamePlace = 0.05;

    /// <summary>
    /// So many candidates may cover symbols. They cost from this up to 1, which is more than any fitting.
    /// </summary>
    private const int ShareOfLastResorts = 16;
    private const float LastResortCost = 0.95f;

    /// <summary>A label within this many px of its earlier place still stands there.</summary>
    private const double Unmoved = 0.5;

    private readonly List<Candidate> overSymbols = [];
    private readonly List<Candidate> lastResorts = [];
    private List<Candidate> kept = [];
    private List<Candidate> offered = [];
    private Slot slot = null!;
    private Hint? hint;
    private Placement? current;
    private EarlierLabel? sought;
    private int forms;
    private int formIndex;
    private bool hasConceded;
    private OmissionReason reason;
    private Candidate? wanted;
    private Candidate? start;
    private double startOffset;

    public Surroundings Surroundings => surroundings;

    /// <summary>How many candidates the forms from here on must leave for the last ones.</summary>
    public int Reserved { get; set; }

    /// <summary>The place, in the style's order, of the position or side that is now being offered.</summary>
    public int Choice { get; set; }

    private bool HasFoundStart => start is not null && startOffset < Unmoved;

    /// <summary>Whether later forms can still matter, given how many candidates are plenty.</summary>
    public bool Wants(int plenty) => kept.Count < plenty || (sought is not null && !HasFoundStart);

    /// <summary>Whether the first form alone is plenty. It cannot be where it has only a share, or a label is looked for.</summary>
    public bool WouldHave(int plenty) => plenty <= ShareOfFirstForm && offered.Count >= plenty && sought is null;

    /// <summary>The forms from here on give up something that no label gives up for lower ranks.</summary>
    public void Concede() => hasConceded = true;

    /// <summary>Corrects the number of forms, before the first has ended.</summary>
    public void Expect(int formCount) => forms = formCount;

    /// <param name="ifNone">The reason if nothing is even offered.</param>
    /// <param name="label">The slot's label from its tile, which must stay among the candidates.</param>
    public void Begin(Slot next, int formCount, OmissionReason ifNone, Hint? advice, Placement? label)
    {
        slot = next;
        forms = formCount;
        formIndex = 0;
        reason = ifNone;
        hint = advice;
        current = label;
        wanted = null;
        start = null;
        sought = slot.Earlier;
        if (sought is null && label is not null)
            sought = new(label.X, label.Y, label.Angle, label.FontSize, label.Fitting, label.Lines.Count, label.LetterSpacing);
        hasConceded = false;
        Reserved = 0;
        Choice = 0;
        lastResorts.Clear();
        kept.Clear();
        overSymbols.Clear();
        surroundings.LookAt(slot);
        standing.LookAt(slot);
    }

    /// <param name="penalty">What is wrong with the position in itself, from 0 to 1.</param>
    public void Offer(in Candidate candidate, double penalty)
    {
        Next() = candidate;
        JudgeLast(penalty);
    }

    /// <summary>The same for a level box. It is set where it will lie, since copying it took longer than judging it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OfferLevel(double x, double y, TextForm form, Position position, double penalty)
    {
        Next().SetLevel(x, y, form, position);
        JudgeLast(penalty);
    }

    /// <summary>For a label that must be shown: some of the positions whose fault it can live with.</summary>
    public Candidate[] OverSymbols()
    {
        var stride = overSymbols.Count / Candidate.MostPerSlot + 1;
        var some = overSymbols.Where((_, i) => i % stride == 0);
        return [.. some.Select(candidate => candidate with { Cost = candidate.Cost / forms, IsLastResort = true })];
    }

    public void EndForm()
    {
        var all = CollectionsMarshal.AsSpan(offered);
        var favourite = kept.Count == 0 ? Favour(all) : -1;
        if (sought is not null)
            FindStart(all, sought);

        // A line's last resort is only tried if there is room left, so it needs no share.
        var formsLeft = forms - formIndex++;
        var forLastResorts = surroundings.Symbols.HasCoverable ? ShareOfLastResorts : 0;
        var room = Math.Max(0, RoomLeft() - Reserved - forLastResorts);
        var takesTheRest = formsLeft <= (slot.Kind == FeatureKind.Line ? 2 : 1);
        var share = room;
        if (!takesTheRest)
            share = kept.Count == 0 ? ShareOfFirstForm : Math.Max(LeastShare, room / formsLeft);
        share = Math.Min(room, share);
        if (kept.Count == 0 && all.Length <= share)
            (kept, offered) = (offered, kept);
        else
            Keep(all, share, favourite);
        offered.Clear();
        Choice = 0;
    }

    /// <param name="arrays">Null gives the candidates an array of their own.</param>
    public CandidateSet Finish(CandidateArrays? arrays)
    {
        KeepLastResorts();
        if (start is { } found && slot.Earlier is not null && HasFoundStart)
            start = found with { Influence = Influence.Earlier };
        if (start is null && current is not null && Candidate.Of(current) is var given && standing.Fault(given.Footprint) is null)
            start = given;
        if (start is { } first)
        {
            first.Influence = current?.Influence ?? first.Influence;
            kept.Add(first);
        }

        return new(arrays?.CopyOf(kept) ?? [.. kept], start is null ? -1 : kept.Count - 1, reason, wanted?.Footprint);
    }

    /// <summary>The report gives the fault of the position that came nearest to being legal.</summary>
    public void Blame(OmissionReason fault)
    {
        if (Nearness(fault) > Nearness(reason))
            reason = fault;
    }

    private static int Nearness(OmissionReason reason) => reason switch
    {
        OmissionReason.Conflict or OmissionReason.Duplicate => 5,
        OmissionReason.Ambiguous or OmissionReason.AlongStreet or OmissionReason.KeepOut => 4,
        OmissionReason.Relation => 4,
        OmissionReason.CoversSymbol => 3,
        OmissionReason.OutsideFrame => 2,
        OmissionReason.LineTooCurved => 1,
        _ => 0,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Candidate Next()
    {
        CollectionsMarshal.SetCount(offered, offered.Count + 1);
        return ref CollectionsMarshal.AsSpan(offered)[^1];
    }

    /// <summary>Prices the position that was offered last, or takes it out again.</summary>
    private void JudgeLast(double penalty)
    {
        ref var candidate = ref CollectionsMarshal.AsSpan(offered)[^1];
        candidate.Choice = (byte)Choice;
        var fault = surroundings.Price(ref candidate, penalty) ?? standing.Fault(candidate.Footprint);
        if (fault is not null)
        {
            Refuse(ref candidate, fault.Value, penalty);
            offered.RemoveAt(offered.Count - 1);
            return;
        }

        if (formIndex > 0)
        {
            var placeAmongForms = formIndex - 1 + 0.9f * candidate.Cost / Candidate.WorstFirstFormCost;
            candidate.Cost = Candidate.FittedCost + 0.45f * placeAmongForms / (forms - 1);
        }

        if (candidate.IsLastResort)
        {
            candidate.Cost = LastResortCost + (1 - LastResortCost) * candidate.Cost;
            candidate.Concession = byte.MaxValue;
            lastResorts.Add(candidate);
            offered.RemoveAt(offered.Count - 1);
            return;
        }

        hasConceded |= candidate.Form.Uses(Placement.Concessions);
        if (hasConceded)
            candidate.Concession = (byte)Math.Min(Candidate.MostForPreferences + formIndex + 1, byte.MaxValue - 1);
    }

    private int RoomLeft() => Candidate.MostPerSlot - kept.Count - (sought is null ? 0 : 1);

    private void KeepLastResorts()
    {
        if (lastResorts.Count == 0)
            return;

        var all = CollectionsMarshal.AsSpan(lastResorts);
        if (sought is not null)
            FindStart(all, sought);
        Keep(all, Math.Min(RoomLeft(), 2 * ShareOfLastResorts), favourite: -1);
    }

    private void Refuse(ref Candidate candidate, OmissionReason fault, double penalty)
    {
        Blame(fault);
        candidate.Cost = (float)(formIndex + penalty);
        if (objective == Objective.ShowAll && fault == OmissionReason.CoversSymbol)
            overSymbols.Add(candidate);
        else if (slot.IsDemanded && fault is not (OmissionReason.OutsideFrame or OmissionReason.KeepOut))
            overSymbols.Add(candidate);
        if (fault is OmissionReason.Conflict or OmissionReason.Duplicate && !(wanted?.Cost <= candidate.Cost))
            wanted = candidate;
    }

    /// <summary>Marks the legal position nearest to the advice. A proposal's becomes the cheapest.</summary>
    private int Favour(Span<Candidate> all)
    {
        if (hint is null || all.IsEmpty)
            return -1;
        var (nearest, least) = (0, double.MaxValue);
        for (var i = 0; i < all.Length; i++)
        {
            if (Plane.Length(all[i].Middle.X - hint.X, all[i].Middle.Y - hint.Y) is var offset && offset < least)
                (nearest, least) = (i, offset);
        }

        all[nearest].Influence = hint.Source;
        if (hint.Source == Influence.Proposal && formIndex == 0)
        {
            foreach (ref var candidate in all)
                candidate.Cost = (candidate.Cost + Candidate.WorstFirstFormCost) / 2;
            all[nearest].Cost = 0;
        }
        else if (hint.Source == Influence.Proposal)
        {
            foreach (ref var candidate in all)
                all[nearest].Cost = Math.Min(all[nearest].Cost, candidate.Cost - (candidate.Influence == hint.Source ? 0 : 1e-4f));
        }

        return nearest;
    }

    /// <summary>Looks for the label of the earlier result or, failing that, of the slot's tile.</summary>
    private void FindStart(Span<Candidate> all, EarlierLabel like)
    {
        foreach (ref readonly var candidate in all)
        {
            var (form, middle) = (candidate.Form, candidate.Middle);
            if (form.Fitting != like.Fitting || form.Lines.Count != like.LineCount)
                continue;

            // A point's name that the style has resized keeps its side. Other labels have many sizes to choose from.
            var resized = Math.Abs(form.FontSize - like.FontSize);
            if (resized > 0.01 && (slot.Earlier is null || slot.Kind != FeatureKind.Point))
                continue;

            // Of positions in the same place the first wins, so a stored label's rounding does not move it.
            var moved = Plane.Length(middle.X - like.X, middle.Y - like.Y);
            var turned = Math.Abs(candidate.Angle - like.Angle);
            var respaced = Math.Abs(form.LetterSpacing - like.LetterSpacing);
            var offset = moved + (turned + respaced) / 2 + (resized > 0.01 ? resized : 0);
            if (slot.Earlier is null ? offset == 0 : offset <= form.FontSize && (start is null || offset < startOffset - SamePlace))
                (start, startOffset) = (candidate, offset);
        }
    }

    /// <summary>Keeps the favourite, the cheapest few, and an even spread of the rest.</summary>
    private void Keep(Span<Candidate> all, int share, int favourite)
    {
        if (all.Length <= share)
        {
            kept.AddRange(all);
            return;
        }

        var taken = all.Length <= 512 ? stackalloc bool[all.Length] : new bool[all.Length];
        var best = Math.Min(share, objective == Objective.Readable ? share / 3 + 1 : 2);
        for (var n = 0; n < best; n++)
        {
            var cheapest = n == 0 ? favourite : -1;
            for (var i = 0; i < all.Length && (n > 0 || favourite < 0); i++)
                cheapest = !taken[i] && (cheapest < 0 || all[i].Cost < all[cheapest].Cost) ? i : cheapest;
            taken[cheapest] = true;
            kept.Add(all[cheapest]);
        }

        // Bresenham's rule picks the others at equal steps.
        int rest = all.Length - best, owed = rest / 2;
        for (var i = 0; i < all.Length; i++)
        {
            if (taken[i] || (owed += share - best) < rest)
                continue;
            owed -= rest;
            kept.Add(all[i]);
        }
    }
}
