namespace MapLabel.Engine.Pipeline;

/// <summary>The steps that fan out. Each works on one numbered piece, and may safely run twice.</summary>
internal enum Step
{
    /// <summary>For a cell: <see cref="SlotSteps.MakeSlotsAsync"/>.</summary>
    MakeSlots,

    /// <summary>For a group of names: <see cref="SlotSteps.JoinLinesAsync"/>.</summary>
    JoinLines,

    /// <summary>For a block: the host's advisors, and then <see cref="MapWork.SolveAsync"/>.</summary>
    LabelBlock,

    /// <summary>For a block: <see cref="Sheets.BlockStitcher"/>.</summary>
    StitchSeams,

    /// <summary>
    /// For a block: <see cref="Sheets.SheetParts.AssembleAsync"/>, and whatever the host writes of it. Or for a part of
    /// an archive.
    /// </summary>
    WritePart,

    /// <summary>For each cell of a web map, and each block of its last level: the host cuts them into vector tiles.</summary>
    CutTiles,

    /// <summary>For a page of a series: <see cref="Series.PageSlots"/>.</summary>
    MakePageSlots,

    /// <summary>For a merge of a large map's shelves: <see cref="MapShuffles.MergeAsync"/>.</summary>
    MergeShelves,

    /// <summary>For a piece of a large file, in one stage of its reading. This comes before the engine's steps.</summary>
    ReadPiece,
}

/// <param name="Parts">Those of the result. Null if they are only known once the vector tiles are cut.</param>
/// <param name="LabelRounds">The blocks that are labelled side by side. A sheet has one round, and a web map some for each zoom.</param>
/// <param name="SeamRounds">The blocks whose borders are stitched, round by round.</param>
/// <param name="Cuts">The pieces that are cut into vector tiles. A sheet has none.</param>
internal sealed record PlanShape(
    int? Parts, IReadOnlyList<IReadOnlyList<int>> LabelRounds, IReadOnlyList<IReadOnlyList<int>> SeamRounds, int Cuts)
{
    /// <summary>The rounds of merges before the labelling, and after the cutting. A small map has none.</summary>
    public IReadOnlyList<PieceRange> FirstMerges { get; init; } = [];

    public IReadOnlyList<PieceRange> LastMerges { get; init; } = [];
}

/// <summary>Runs steps: by calling them, or by scheduling them on a durable engine.</summary>
internal interface IStepRunner
{
    /// <summary>Runs the step for each of the pieces, in any order and side by side.</summary>
    Task FanOutAsync(Step step, IReadOnlyList<int> pieces);

    /// <summary>Runs <see cref="BlockPlanner"/>.</summary>
    Task<PlanShape> PlanAsync();

    /// <summary>Deals what was cut into the parts of an archive, and returns how many those are.</summary>
    Task<int> PlanArchiveAsync();
}

/// <summary>
/// The one order of steps from a feature store to the parts of a result. The library and the orchestrator both run it,
/// and the orchestrator is replayed, so it must do nothing but call the runner.
/// </summary>
internal static class MapFlow
{
    public static async Task RunAsync(IStepRunner runner, int cells, int lineGroups, int pages = 0)
    {
        await runner.FanOutAsync(Step.MakeSlots, All(cells));
        await MergeAsync(runner, new Shuffle(cells, lineGroups).InRounds(firstNumber: 0));
        await runner.FanOutAsync(Step.JoinLines, All(lineGroups));
        await runner.FanOutAsync(Step.MakePageSlots, All(pages));
        var plan = await runner.PlanAsync();
        await MergeAsync(runner, plan.FirstMerges);

        foreach (var round in plan.LabelRounds)
            await runner.FanOutAsync(Step.LabelBlock, round);
        foreach (var round in plan.SeamRounds)
            await runner.FanOutAsync(Step.StitchSeams, round);
        await runner.FanOutAsync(Step.CutTiles, All(plan.Cuts));
        await MergeAsync(runner, plan.LastMerges);
        var parts = plan.Parts ?? await runner.PlanArchiveAsync();
        await runner.FanOutAsync(Step.WritePart, All(parts));
    }

    private static async Task MergeAsync(IStepRunner runner, IEnumerable<PieceRange> rounds)
    {
        foreach (var round in rounds)
            await runner.FanOutAsync(Step.MergeShelves, round.Numbers());
    }

    private static int[] All(int count) => [.. Enumerable.Range(0, count)];
}
