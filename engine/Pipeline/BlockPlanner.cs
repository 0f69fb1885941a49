using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;

namespace MapLabel.Engine.Pipeline;

/// <summary>
/// Cuts the tiles into blocks of about equal work, from the sources' summaries alone. Storage queues are slow, so a sparse
/// country gets few and wide blocks, and a crowded city small ones.
/// </summary>
internal static class BlockPlanner
{
    /// <summary>A tile costs as much as this many slots, whatever it holds.</summary>
    public const int TileWeight = 64;

    public static async Task<MapPlan> PlanAsync(MapWork work, CancellationToken cancellation)
    {
        var summaries = await Transfers.SelectAsync(
            [.. Enumerable.Range(0, work.Sources)],
            source => work.Store.GetAsync<SlotSummary>(WorkNames.Summary(source), cancellation));
        if (!summaries.Any(summary => summary.HasText))
            RefuseMisspeltField(summaries.SelectMany(summary => summary.UnfilledFields), work.Features);

        var leaders = summaries.SelectMany(summary => summary.Leaders).Order().Take(work.Leaders).ToLookup(slot => slot.Tile);
        var blocks = work.PlanBlocks(summaries, leaders);
        var groups = Enumerable.Range(work.Features.Cells.Count, work.Features.LineGroups);
        int[] filled = [.. groups.Where(group => summaries[group].Tiles.Count > 0)];
        var merged = new Shuffle(filled.Length, blocks.Count).Rounds > 0 ? filled : [];
        AddSources(blocks, summaries, except: merged);

        var plan = new MapPlan(
            blocks, summaries.Sum(summary => summary.FreeSlots), Array.ConvertAll(summaries, summary => summary.Refusals))
        {
            MergedSources = merged,
            Limits = LabelLimits.Settle(summaries.SelectMany(summary => summary.Limits)),
            MayHaveKeys = summaries.Any(summary => summary.MayHaveKeys),
            TopRanks = TopRanks.Settle(summaries.SelectMany(summary => summary.Tiers)),
            Stripped = [.. summaries.SelectMany(summary => summary.Stripped)],
        };
        await work.Store.PutAsync(WorkNames.Plan, plan, cancellation);
        return plan;
    }

    private static void RefuseMisspeltField(IEnumerable<string> unfilled, IFeatureStore features)
    {
        var known = new SortedSet<string>(features.FieldNames, StringComparer.OrdinalIgnoreCase);
        if (unfilled.FirstOrDefault(field => !known.Contains(field)) is not { } missing)
            return;

        var suggestion = Spelling.Suggest(missing, known);
        throw new InputException($"The style's text uses the field '{missing}', which no feature has. {suggestion}");
    }

    private static void AddSources(List<Block> blocks, SlotSummary[] summaries, int[] except)
    {
        var lastTiles = blocks.ConvertAll(block => block.LastTile);
        foreach (var source in Enumerable.Range(0, summaries.Length).Except(except))
        {
            foreach (var demand in summaries[source].Tiles)
            {
                var at = lastTiles.BinarySearch(demand.Tile);
                var sources = blocks[at >= 0 ? at : ~at].Sources;
                if (sources.Count == 0 || sources[^1] != source)
                    sources.Add(source);
            }
        }
    }
}
