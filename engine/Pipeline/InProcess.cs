using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>Runs <see cref="MapFlow"/> by calling its steps, with no job round them.</summary>
internal sealed class InProcess : IStepRunner
{
    private readonly MapWork work;
    private readonly Func<Slot, Hint?>? advise;
    private readonly int threads;
    private readonly CancellationToken cancellation;

    private InProcess(MapWork work, Func<Slot, Hint?>? advise, int threads, CancellationToken cancellation)
    {
        this.work = work;
        this.advise = advise;
        this.threads = threads;
        this.cancellation = cancellation;
    }

    /// <summary>Labels a scene whose features are styled already.</summary>
    public static LabeledMap Label(Scene styled, SolveOptions options, FontLibrary fonts, int threads, CancellationToken cancellation)
    {
        var work = new SheetWork(new SceneStore(styled), StyleResolver.None, options, fonts, new MemoryWorkStore());
        return Label(work, advise: null, threads, cancellation);
    }

    public static LabeledMap Label(
        SheetWork work, Func<Slot, Hint?>? advise, int threads, CancellationToken cancellation)
    {
        Solve(work, advise, threads, cancellation);
        return WholeMap.GatherAsync(work, shown: null, cancellation).GetAwaiter().GetResult();
    }

    /// <summary>Runs every step that needs no files, which leaves the labels in the work's store.</summary>
    public static void Solve(MapWork work, Func<Slot, Hint?>? advise, int threads, CancellationToken cancellation)
    {
        var runner = new InProcess(work, advise, threads, cancellation);
        Task RunAsync() => MapFlow.RunAsync(runner, work.Features.Cells.Count, work.Features.LineGroups);

        var running = Task.Factory.StartNew(RunAsync, cancellation, TaskCreationOptions.None, Cores.Scheduler(threads));
        running.Unwrap().GetAwaiter().GetResult();
    }

    /// <summary>The steps before the solving, for comparing solvers on one problem. In memory, each has ended when it returns.</summary>
    public static WorkArea AsOneTile(Scene points, SolveOptions options, FontLibrary fonts)
    {
        var features = new SceneStore(points, featuresPerCell: points.Features.Count);
        var work = new SheetWork(
            features, StyleResolver.None, options with { BlockSize = int.MaxValue }, fonts, new MemoryWorkStore());
        SlotSteps.MakeSlotsAsync(work, cell: 0, default).Wait();
        BlockPlanner.PlanAsync(work, default).Wait();

        var slots = Array.ConvertAll(BlockSlots.GetAsync(work, index: 0, default).Result, owned => owned.Slot);
        return work.GatherObstaclesAsync(slots, default).Result.AreaOf("points", slots, features.Frame.Bounds(), options);
    }

    public Task FanOutAsync(Step step, IReadOnlyList<int> pieces) =>
        Transfers.ForEachAsync(pieces.Count, i => Transfers.Fork(() => RunAsync(step, pieces[i])), atOnce: threads);

    public async Task<PlanShape> PlanAsync() => work.ShapeOf(await BlockPlanner.PlanAsync(work, cancellation));

    public Task<int> PlanArchiveAsync() => Task.FromResult(0);

    private Task RunAsync(Step step, int piece) => step switch
    {
        Step.MakeSlots => SlotSteps.MakeSlotsAsync(work, piece, cancellation),
        Step.JoinLines => SlotSteps.JoinLinesAsync(work, piece, cancellation),
        Step.LabelBlock => LabelBlockAsync(piece),
        Step.StitchSeams => BlockStitcher.StitchAsync(work, piece, cancellation),
        Step.CutTiles => Task.CompletedTask,
        Step.MergeShelves => MapShuffles.MergeAsync(work, piece, cancellation),
        _ => SheetParts.AssembleAsync(work, piece, keepsLabels: true, cancellation),
    };

    private async Task LabelBlockAsync(int block)
    {
        var slots = advise is null ? [] : await BlockSlots.GetAsync(work, block, cancellation);
        var hints = slots.Select(owned => advise!(owned.Slot)).OfType<Hint>();
        await work.SolveAsync(block, hints, cancellation);
    }
}
