using System.Numerics;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Zooms;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>
/// Cuts each level of a web map into blocks that cover the frame, since a label may come to stand anywhere on its feature.
/// Levels run from coarse to fine. Within one, blocks whose zones meet get different rounds, so a seam is never solved twice.
/// </summary>
internal static class WebPlanner
{
    /// <summary>How far from its tile an anchor may come to lie, in px: half of the longest interval of a line.</summary>
    public const double Roaming = 0.75 * ZoomSlots.LongestRepeat + 16;

    public static List<Block> Blocks(WebWork work, SlotSummary[] summaries, ILookup<long, SlotRank> leaders)
    {
        var tiles = work.Tiles;
        var zoomed = Array.ConvertAll(summaries, summary => summary.Zoomed!);
        var margins = MarginsOf(zoomed);
        ZoomDemand[] demands = [.. zoomed.SelectMany(summary => summary.Demands).OrderBy(demand => demand.Tile)];

        List<Block> blocks = [];
        for (var level = tiles.Range.First; level <= tiles.Range.Last; level++)
        {
            var shift = 2 * (tiles.Range.Last - level);
            (long Key, int Labels)[] due =
                [.. demands.Where(demand => demand.Level <= level)
                    .Select(demand => (WebTiles.KeyOf(level, demand.Tile >> shift), demand.Labels))];
            if (due.Length > 0)
                AddBlocks(blocks, work, WebTiles.KeyOf(level, 0), BitsOfWorld(work, level), due, margins);
        }

        Advise(blocks, summaries, leaders);
        SettleRounds(blocks);
        return blocks;
    }

    /// <summary>
    /// A block knows the labels that reach its tiles' ground as they stood some zooms ago, and the repeats that it cuts off.
    /// </summary>
    private static Margins MarginsOf(ZoomSummary[] summaries)
    {
        var radius = summaries.Select(summary => summary.Radius).DefaultIfEmpty().Max();
        var gap = summaries.Select(summary => summary.Gap).DefaultIfEmpty().Max();
        var hindsight = 1 << ZoomSlots.ZoomsOfHindsight;
        return new Margins(
            OfSight: Roaming + radius + gap,
            OfZone: Roaming + Math.Max(radius + gap + hindsight * radius, ZoomSlots.LongestRepeat));
    }

    private static int BitsOfWorld(WebWork work, int level)
    {
        var frame = work.Features.Frame.Bounds();
        var lastColumn = (ulong)(Math.Max(frame.MaxX, frame.MaxY) / work.Tiles.SideAt(level));
        return 2 * (BitOperations.Log2(lastColumn) + 1);
    }

    /// <param name="bits">The node holds the tiles whose keys differ from <paramref name="first"/> in these last bits.</param>
    private static void AddBlocks(
        List<Block> blocks, WebWork work, long first, int bits, Span<(long Key, int Labels)> due, Margins margins)
    {
        var last = first + (1L << bits) - 1;
        var frame = work.Features.Frame.Bounds();
        var ground = work.Tiles.GroundOf(first, last);
        if (!ground.Meets(frame))
            return;

        var (labels, tiles) = (0L, 0);
        for (var i = 0; i < due.Length; i++)
        {
            labels += due[i].Labels;
            tiles += i == 0 || due[i].Key != due[i - 1].Key ? 1 : 0;
        }

        if (bits == 0 || labels + (long)tiles * BlockPlanner.TileWeight <= work.Options.BlockSize)
        {
            var scale = work.Range.ScaleOfLevel(WebTiles.LevelOf(first));
            blocks.Add(new Block(first, last, tiles, (int)labels)
            {
                Zone = ground.Intersection(frame).Grow(margins.OfZone / scale),
                Sight = ground.Grow(margins.OfSight / scale),
            });
            return;
        }

        var middle = first + (1L << (bits - 1));
        var lower = 0;
        while (lower < due.Length && due[lower].Key < middle)
            lower++;
        AddBlocks(blocks, work, first, bits - 1, due[..lower], margins);
        AddBlocks(blocks, work, middle, bits - 1, due[lower..], margins);
    }

    private static void Advise(List<Block> blocks, SlotSummary[] summaries, ILookup<long, SlotRank> leaders)
    {
        var lastTiles = blocks.ConvertAll(block => block.LastTile);
        int BlockOf(long key) => lastTiles.BinarySearch(key) is var at and < 0 ? ~at : lastTiles.BinarySearch(key);

        foreach (var demand in summaries.SelectMany(summary => summary.Tiles).Where(demand => demand.WantsAreaAdvice))
            blocks[BlockOf(demand.Tile)] = blocks[BlockOf(demand.Tile)] with { WantsAreaAdvice = true };
        foreach (var tile in leaders)
            blocks[BlockOf(tile.Key)] = blocks[BlockOf(tile.Key)] with { Leaders = blocks[BlockOf(tile.Key)].Leaders + tile.Count() };
    }

    /// <summary>A block's neighbours are those whose zones meet its own, in its level and the two beside it. It is one of them.</summary>
    private static void SettleRounds(List<Block> blocks)
    {
        var levels = Enumerable.Range(0, blocks.Count).GroupBy(block => WebTiles.LevelOf(blocks[block].FirstTile))
            .Select(level => level.ToArray());
        int[] coarser = [];
        List<int> found = [];
        var firstRound = 0;
        foreach (var level in levels)
        {
            var zones = new RectIndex(Array.ConvertAll(level, block => blocks[block].Zone));
            foreach (var block in coarser.Concat(level))
            {
                zones.Find(blocks[block].Zone, found);
                found.Sort();
                blocks[block].Neighbours.AddRange(found.Select(i => level[i]));
                if (block < level[0])
                    found.ForEach(i => blocks[level[i]].Neighbours.Add(block));
            }

            foreach (var block in level)
            {
                var taken = blocks[block].Neighbours.Select(neighbour => blocks[neighbour].Round).ToHashSet();
                var round = firstRound;
                while (taken.Contains(round))
                    round++;
                blocks[block].Round = round;
            }

            firstRound = level.Max(block => blocks[block].Round!.Value) + 1;
            coarser = level;
        }
    }

    /// <summary>Round a block's tiles, in px.</summary>
    private sealed record Margins(double OfSight, double OfZone);
}
