using System.Numerics;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Pipeline;

/// <summary>
/// Cuts the tiles into blocks of about equal work, from the sources' summaries alone. Storage queues are slow, so a sparse
/// country gets few and wide blocks, and a crowded city small ones.
/// </summary>
internal static class BlockPlanner
{
    /// <summary>A tile costs as much as this many slots, whatever it holds.</summary>
    public const int TileWeight = 64;

    /// <summary>How far a block may move its neighbours' labels beyond its own claims, in px: a band and its first ring.</summary>
    private const double ZoneMargin = 384;

    public static async Task<MapPlan> PlanAsync(MapWork work, CancellationToken cancellation)
    {
        var summaries = await Transfers.SelectAsync(
            [.. Enumerable.Range(0, work.Sources)],
            source => work.Store.GetAsync<SlotSummary>(WorkNames.Summary(source), cancellation));
        if (!summaries.Any(summary => summary.HasText))
            RefuseMisspeltField(summaries.SelectMany(summary => summary.UnfilledFields), work.Features);

        var leaders = summaries.SelectMany(summary => summary.Leaders).Order().Take(work.Leaders).ToLookup(slot => slot.Tile);
        var blocks = work.Zooms is null ? BlocksOfSheet(work, summaries, leaders) : WebPlanner.Blocks(work, summaries, leaders);
        AddSources(blocks, summaries);

        var plan = new MapPlan(
            blocks, summaries.Sum(summary => summary.FreeSlots), Array.ConvertAll(summaries, summary => summary.Refusals))
        {
            Limits = LabelLimits.Settle(summaries.SelectMany(summary => summary.Limits)),
            MayHaveKeys = work.Zooms is null && summaries.Any(summary => summary.MayHaveKeys),
            Stripped = [.. summaries.SelectMany(summary => summary.Stripped)],
        };
        await work.Store.PutAsync(WorkNames.Plan, plan, cancellation);
        return plan;
    }

    private static List<Block> BlocksOfSheet(MapWork work, SlotSummary[] summaries, ILookup<long, SlotRank> leaders)
    {
        var groups = Halve(Merged(summaries), work.Options.BlockSize).ToList();
        var blocks = groups.ConvertAll(group => BlockOf(group, leaders));
        SeamRounds.Settle(blocks, groups);
        return blocks;
    }

    private static void RefuseMisspeltField(IEnumerable<string> unfilled, IFeatureStore features)
    {
        var known = new SortedSet<string>(features.FieldNames, StringComparer.OrdinalIgnoreCase);
        if (unfilled.FirstOrDefault(field => !known.Contains(field)) is not { } missing)
            return;

        var suggestion = Spelling.Suggest(missing, known);
        throw new InputException($"The style's text uses the field '{missing}', which no feature has. {suggestion}");
    }

    private static List<TileDemand> Merged(SlotSummary[] summaries)
    {
        SortedDictionary<long, TileDemand> tiles = [];
        foreach (var demand in summaries.SelectMany(summary => summary.Tiles))
        {
            tiles[demand.Tile] = tiles.TryGetValue(demand.Tile, out var known) ? Sum(known, demand) : demand;
        }

        return [.. tiles.Values];
    }

    private static TileDemand Sum(TileDemand a, TileDemand b) =>
        new(a.Tile, a.Slots + b.Slots, a.Claim.Union(b.Claim), a.WantsAreaAdvice || b.WantsAreaAdvice);

    /// <summary>Parting sorted tiles at the highest bit in which they differ halves their rectangle.</summary>
    private static IEnumerable<List<TileDemand>> Halve(List<TileDemand> tiles, int mostWork)
    {
        if (tiles.Count == 0)
            return [];
        if (tiles.Count == 1 || tiles.Sum(tile => (long)tile.Slots + TileWeight) <= mostWork)
            return [tiles];

        var bit = 1L << BitOperations.Log2((ulong)(tiles[0].Tile ^ tiles[^1].Tile));
        var middle = tiles.FindIndex(tile => (tile.Tile & bit) != 0);
        return Halve(tiles[..middle], mostWork).Concat(Halve(tiles[middle..], mostWork));
    }

    private static Block BlockOf(List<TileDemand> tiles, ILookup<long, SlotRank> leaders) =>
        new(tiles[0].Tile, tiles[^1].Tile, tiles.Count, tiles.Sum(tile => tile.Slots))
        {
            Zone = Rect.Enclosing(tiles.Select(tile => tile.Claim)).Grow(ZoneMargin),
            WantsAreaAdvice = tiles.Exists(tile => tile.WantsAreaAdvice),
            Leaders = tiles.Sum(tile => leaders[tile.Tile].Count()),
        };

    private static void AddSources(List<Block> blocks, SlotSummary[] summaries)
    {
        var lastTiles = blocks.ConvertAll(block => block.LastTile);
        for (var source = 0; source < summaries.Length; source++)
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
