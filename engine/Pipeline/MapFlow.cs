namespace MapLabel.Engine.Pipeline;

/// <summary>The steps that fan out. Each works on one numbered piece, and may safely run twice.</summary>
internal enum Step
{
    /// <summary>For a cell: <see cref="SlotSteps.MakeSlotsAsync"/>.</summary>
    MakeSlots,

    /// <summary>For a group of names: <see cref="SlotSteps.JoinLinesAsync"/>.</summary>
    JoinLines,

    /// <summary>For a block: the host's advisors, and then <see cref="BlockSolver"/>.</summary>
    LabelBlock,

    /// <summary>For a block: <see cref="BlockStitcher"/>.</summary>
    StitchSeams,

    /// <summary>For a block: <see cref="MapParts.AssembleAsync"/>, and whatever the host writes of it.</summary>
    WritePart,
}

/// <param name="SeamRounds">The blocks whose borders are stitched, round by round.</param>
internal sealed record PlanShape(int Blocks, IReadOnlyList<IReadOnlyList<int>> SeamRounds);

/// <summary>Runs steps: by calling them, or by scheduling them on a durable engine.</summary>
internal interface IStepRunner
{
    /// <summary>Runs the step for each of the pieces, in any order and side by side.</summary>
    Task FanOutAsync(Step step, IReadOnlyList<int> pieces);

    /// <summary>Runs <see cref="BlockPlanner"/>.</summary>
    Task<PlanShape> PlanAsync();
}

/// <summary>
/// The one order of steps from a feature store to the parts of a result. The library and the orchestrator both run it,
/// and the orchestrator is replayed, so it must do nothing but call the runner.
/// </summary>
internal static class MapFlow
{
    public static async Task RunAsync(IStepRunner runner, int cells, int lineGroups)
    {
        await runner.FanOutAsync(Step.MakeSlots, All(cells));
        await runner.FanOutAsync(Step.JoinLines, All(lineGroups));
        var plan = await runner.PlanAsync();

        await runner.FanOutAsync(Step.LabelBlock, All(plan.Blocks));
        foreach (var round in plan.SeamRounds)
            await runner.FanOutAsync(Step.StitchSeams, round);
        await runner.FanOutAsync(Step.WritePart, All(plan.Blocks));
    }

    private static int[] All(int count) => [.. Enumerable.Range(0, count)];
}
