using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Orchestrators;

/// <summary>
/// Fans out over some pieces of one step, a bounded number at a time. A large map runs as many batches, each with a short history.
/// A piece that was in a newer job's way is not replaced, and any other makes room for one more, up to the job's bound.
/// </summary>
internal sealed class BatchOrchestrator : TaskOrchestrator<Batch, StageWork>
{
    private const int FewestInFlight = 2;

    public override async Task<StageWork> RunAsync(TaskOrchestrationContext context, Batch batch)
    {
        var work = StageWork.None;
        var running = new List<Task<StageWork>>();
        var next = 0;
        var most = batch.Job.TilesInFlight;
        var fewest = Math.Min(FewestInFlight, most);
        var allowed = batch.StartsSlowly ? fewest : most;
        while (next < batch.Pieces.Count || running.Count > 0)
        {
            for (; next < batch.Pieces.Count && running.Count < allowed; next++)
                running.Add(context.RunPieceAsync(batch.Step, new Piece(batch.Job, batch.Pieces[next], batch.Needs[next])));

            var finished = await Task.WhenAny(running);
            running.Remove(finished);
            var done = await finished;
            work += done;
            allowed = Math.Clamp(allowed + (done.WasInTheWay ? -1 : 1), fewest, most);
        }

        return work;
    }
}
