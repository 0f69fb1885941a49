using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Seams;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Api;

/// <summary>The engine's steps in one call, with no job round them: plan, solve the tiles, stitch the seams, assemble.</summary>
internal static class WholeMap
{
    public static LabeledMap Label(
        Scene scene,
        SolveOptions options,
        FontLibrary fonts,
        Func<WorkArea, IReadOnlyList<Hint>> advise,
        int threads,
        CancellationToken cancellation)
    {
        var answers = new ConcurrentDictionary<string, Answer[]>();
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        var workers = new ParallelOptions { TaskScheduler = scheduler, CancellationToken = cancellation };
        void Solve(IReadOnlyList<WorkArea> areas, Func<WorkArea, Answer[]> solve) => Parallel.ForEach(
            Partitioner.Create(areas, EnumerablePartitionerOptions.NoBuffering), workers, area => answers[area.Name] = solve(area));

        try
        {
            cancellation.ThrowIfCancellationRequested();
            var plan = TilePlanner.Plan(scene, options, fonts, threads);
            Solve(plan.Tiles, tile => TileLabeler.Label(tile, advise(tile), fonts, cancellation));
            foreach (var round in plan.SeamRounds)
                Solve(round, band => SeamStitcher.Stitch(band, band.After.Select(name => answers[name]), fonts, cancellation));

            var inOrder = plan.Tiles.Concat(plan.SeamRounds.SelectMany(round => round));
            return MapAssembler.Assemble(scene, plan.Index, inOrder.Select(area => answers[area.Name]));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.Flatten().InnerExceptions[0]);
            throw;
        }
    }
}
