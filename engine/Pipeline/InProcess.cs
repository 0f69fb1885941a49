using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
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
        var work = new MapWork(new SceneStore(styled), StyleResolver.None, options, fonts, new MemoryWorkStore());
        return Label(work, advise: null, threads, cancellation);
    }

    public static LabeledMap Label(MapWork work, Func<Slot, Hint?>? advise, int threads, CancellationToken cancellation)
    {
        async Task<LabeledMap> RunAsync()
        {
            var runner = new InProcess(work, advise, threads, cancellation);
            await MapFlow.RunAsync(runner, work.Features.Cells.Count, work.Features.LineGroups);
            return await WholeMap.GatherAsync(work, shown: null, cancellation);
        }

        var running = Task.Factory.StartNew(RunAsync, cancellation, TaskCreationOptions.None, Cores.Scheduler(threads));
        return running.Unwrap().GetAwaiter().GetResult();
    }

    /// <summary>The steps before the solving, for comparing solvers on one problem. In memory, each has ended when it returns.</summary>
    public static WorkArea AsOneTile(Scene points, SolveOptions options, FontLibrary fonts)
    {
        var features = new SceneStore(points, featuresPerCell: points.Features.Count);
        var work = new MapWork(features, StyleResolver.None, options with { BlockSize = int.MaxValue }, fonts, new MemoryWorkStore());
        SlotSteps.MakeSlotsAsync(work, cell: 0, default).Wait();
        BlockPlanner.PlanAsync(work, default).Wait();

        var slots = Array.ConvertAll(BlockSlots.GetAsync(work, index: 0, default).Result, owned => owned.Slot);
        return work.GatherObstaclesAsync(slots, default).Result.AreaOf("points", slots, features.Frame.Bounds(), options);
    }

    public Task FanOutAsync(Step step, IReadOnlyList<int> pieces) =>
        Transfers.ForEachAsync(pieces.Count, i => Transfers.Fork(() => RunAsync(step, pieces[i])), atOnce: threads);

    public async Task<PlanShape> PlanAsync() => (await BlockPlanner.PlanAsync(work, cancellation)).Shape(work);

    public Task<int> PlanArchiveAsync() => throw new NotSupportedException("Only a host with files makes web maps.");

    private Task RunAsync(Step step, int piece) => step switch
    {
        Step.MakeSlots => SlotSteps.MakeSlotsAsync(work, piece, cancellation),
        Step.JoinLines => SlotSteps.JoinLinesAsync(work, piece, cancellation),
        Step.LabelBlock => LabelBlockAsync(piece),
        Step.StitchSeams => BlockStitcher.StitchAsync(work, piece, cancellation),
        _ => MapParts.AssembleAsync(work, piece, keepsLabels: true, cancellation),
    };

    private async Task LabelBlockAsync(int block)
    {
        var slots = advise is null ? [] : await BlockSlots.GetAsync(work, block, cancellation);
        var hints = slots.Select(owned => advise!(owned.Slot)).OfType<Hint>();
        await BlockSolver.SolveAsync(work, block, hints, cancellation);
    }
}
