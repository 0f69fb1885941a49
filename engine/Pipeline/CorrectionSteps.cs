using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;

namespace MapLabel.Engine.Pipeline;

/// <summary>
/// The account of the user's corrections. It goes by the finished labels, so that none is lost unreported, whatever
/// the cause. A map without corrections does none of this.
/// </summary>
internal static class CorrectionSteps
{
    private const string NoSuchLabel = "Its feature has no such label within this map's frame.";

    public static async Task NoteShownAsync(
        MapWork work, int block, IEnumerable<FeatureCard> bearers, CancellationToken cancellation)
    {
        if (work.Corrections.Count == 0)
            return;

        int[] shown = [.. bearers.Select(bearer => bearer.Correction).OfType<int>()];
        await work.Store.PutAsync(WorkNames.Corrected(block), shown, cancellation);
    }

    public static async Task<List<CorrectionAccount>> AccountsAsync(MapWork work, CancellationToken cancellation)
    {
        if (work.Corrections.Count == 0)
            return [];

        HashSet<int> shown = [];
        foreach (var block in work.BlocksOfResult(await work.GetPlanAsync(cancellation)))
            shown.UnionWith(await work.Store.GetAsync<int[]>(WorkNames.Corrected(block), cancellation));

        var missing = work.Corrections.Where((entry, number) => !entry.Hides && !shown.Contains(number));
        var reasons = await ReasonsAsync(
            work, [.. missing.Select(entry => entry.Feature).OfType<ulong>()], cancellation);
        CorrectionAccount AccountOf(CorrectionEntry entry, int number) => entry switch
        {
            { Feature: null } => new(entry, CorrectionStatus.NoFeature, entry.Fault),
            { Fault: { } fault } => new(entry, CorrectionStatus.NotShown, fault),
            _ when entry.Hides || shown.Contains(number) => new(entry, CorrectionStatus.Applied, entry.Doubt),
            { Feature: { } key } => new(entry, CorrectionStatus.NotShown, reasons.GetValueOrDefault(key, NoSuchLabel)),
        };
        return [.. work.Corrections.Select(AccountOf)];
    }

    /// <summary>Why each of some features has no label at all, as far as it has none.</summary>
    private static async Task<Dictionary<ulong, string>> ReasonsAsync(
        MapWork work, HashSet<ulong> features, CancellationToken cancellation)
    {
        Dictionary<ulong, string> reasons = [];
        if (features.Count == 0)
            return reasons;

        await foreach (var account in Accounts.AllAsync(work, cancellation))
        {
            foreach (var verdict in account.Verdicts.Where(verdict => features.Contains(verdict.Feature)))
            {
                if (verdict.Omission is { Reason: not OmissionReason.Merged and var reason })
                    reasons[verdict.Feature] = reason.Explanation();
            }
        }

        return reasons;
    }
}
