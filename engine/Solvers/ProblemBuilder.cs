using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// Turns slots and their conflicts into the problem that every solver sees, for a sheet or a web map.
/// </summary>
internal static class ProblemBuilder
{
    /// <summary>Under the readable objective, any two labels of one weight are still worth more than one.</summary>
    private const float ReadableCostShare = 0.35f;

    /// <param name="isKept">By slot, whether its label may step aside, but not be given up.</param>
    public static LabelProblem Build(ConflictModel model, Objective objective, Predicate<int>? isKept = null)
    {
        var costs = new float[model.FirstCandidate[^1]];
        var concessions = new byte[costs.Length];
        for (var slot = 0; slot < model.SlotCount; slot++)
        {
            var first = model.FirstCandidate[slot];
            for (var candidate = 0; candidate < model.CandidateCount(slot); candidate++)
                (costs[first + candidate], concessions[first + candidate]) = model.PriceOf(slot, candidate);
        }

        var ranks = new Rank[model.SlotCount];
        var weights = new float[model.SlotCount];
        HashSet<Rank> distinct = [];
        for (var slot = 0; slot < ranks.Length; slot++)
        {
            ranks[slot] = model.Slots[slot].Rank.Tier();
            weights[slot] = WeightOf(model.Slots[slot], ranks[slot]);
            if (slot == 0 || ranks[slot] != ranks[slot - 1])
                distinct.Add(ranks[slot]);
        }

        List<Rank> ladder = [.. distinct];
        ladder.Sort();
        var tiers = new double[model.SlotCount];
        for (var slot = 0; slot < tiers.Length; slot++)
            tiers[slot] = isKept?.Invoke(slot) == true ? LabelProblem.Kept : ladder.BinarySearch(ranks[slot]);

        var costShare = objective == Objective.Readable ? ReadableCostShare : 0;
        return new LabelProblem(model, costs, tiers, weights, costShare) { Concessions = concessions };
    }

    /// <summary>
    /// Of two near equals, the more important is the heavier. The weight doubles every three priorities, so that a
    /// capital keeps a good position rather than make way for a hamlet.
    /// </summary>
    private static float WeightOf(Slot slot, Rank tier)
    {
        var withinTier = slot.Rank.Importance / tier.Importance;
        return (float)(Math.Clamp(slot.Weight, 1e-3, 1e12) * withinTier * Math.Pow(2, slot.Rank.Priority / 3));
    }
}
