using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Pipeline;

/// <summary>Neighbouring tiles that are one piece of work: a range of <see cref="ZOrder"/>.</summary>
internal sealed record Block(long FirstTile, long LastTile, int Tiles, int Slots)
{
    /// <summary>The claims of its slots, and a margin. Stitching its borders puts no label outside this.</summary>
    public required Rect Zone { get; init; }

    /// <summary>On a web map: no label has a bearing on its tiles unless it covers some of this ground.</summary>
    public Rect Sight { get; init; }

    public bool WantsAreaAdvice { get; init; }

    /// <summary>How many of the map's leading slots are in it.</summary>
    public int Leaders { get; init; }

    /// <summary>The cells and groups of lines that have slots for it.</summary>
    public List<int> Sources { get; init; } = [];

    /// <summary>The blocks whose zones meet this one's. Only their slots can enter it.</summary>
    public List<int> Neighbours { get; init; } = [];

    /// <summary>The blocks whose stitching may change a slot that this one sees, in the order in which they run.</summary>
    public List<int> ChangedBy { get; init; } = [];

    /// <summary>When its borders are stitched, or null if its neighbours see to all of them. On a web map, when it is labelled.</summary>
    public int? Round { get; set; }
}

/// <summary>A map cut into work.</summary>
/// <param name="FreeSlots">The slots without a pin.</param>
/// <param name="Refusals">By source, how many of its named features got no slot.</param>
internal sealed record MapPlan(IReadOnlyList<Block> Blocks, int FreeSlots, IReadOnlyList<int> Refusals)
{
    /// <summary>Each with no rank but that of the last slot that is tried.</summary>
    public IReadOnlyList<LabelLimit> Limits { get; init; } = [];

    /// <summary>The groups of lines, if their slots reach the blocks by a shuffle. No block then has them as sources.</summary>
    public IReadOnlyList<int> MergedSources { get; init; } = [];

    public bool MayHaveKeys { get; init; }

    public IReadOnlyList<string> Stripped { get; init; } = [];

    /// <summary>By layer, the least rank whose names a reader looks for first. A layer without rank has none.</summary>
    public IReadOnlyList<TierCount> TopRanks { get; init; } = [];

    /// <summary>The blocks that have a round, in the order of those.</summary>
    public IReadOnlyList<int>[] InRounds()
    {
        var rounds = Enumerable.Range(0, Blocks.Count)
            .Where(block => Blocks[block].Round is not null)
            .GroupBy(block => Blocks[block].Round)
            .OrderBy(round => round.Key);
        return [.. rounds.Select(round => round.ToArray())];
    }
}
