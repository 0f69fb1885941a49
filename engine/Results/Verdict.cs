using MapLabel.Engine.Labels;

namespace MapLabel.Engine.Results;

/// <summary>What became of a feature, as far as some of its slots tell.</summary>
/// <param name="Omission">Null if it has a label.</param>
/// <param name="Slot">The key of the slot that decided this.</param>
internal sealed record Verdict(ulong Feature, Omission? Omission, ulong Slot, int SlotsSeen, int Slots);

/// <summary>
/// Brings together the verdicts on a line with several slots, first within a block and then across blocks.
/// It holds only the features of which some slot is still to come.
/// </summary>
internal sealed class VerdictJoiner
{
    private readonly Dictionary<ulong, Verdict> open = [];

    public IEnumerable<Verdict> Unfinished => open.Values;

    /// <summary>Returns the feature's verdict once all of its slots have been seen.</summary>
    public Verdict? Add(Verdict verdict)
    {
        if (verdict.SlotsSeen < verdict.Slots && open.Remove(verdict.Feature, out var before))
            verdict = Better(before, verdict) with { SlotsSeen = before.SlotsSeen + verdict.SlotsSeen };
        if (verdict.SlotsSeen == verdict.Slots)
            return verdict;

        open[verdict.Feature] = verdict;
        return null;
    }

    public static Verdict Better(Verdict a, Verdict b)
    {
        if (Rank(a) != Rank(b))
            return Rank(a) > Rank(b) ? a : b;
        return a.Slot < b.Slot ? a : b;
    }

    /// <summary>A piece that has its name nearby is not reported as left out by another interval.</summary>
    private static int Rank(Verdict verdict) => verdict.Omission switch
    {
        null => 2,
        { Reason: OmissionReason.Merged } => 1,
        _ => 0,
    };
}
