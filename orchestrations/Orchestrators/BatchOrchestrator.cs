using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Orchestrators;

/// <summary>
/// Fans out over some pieces of one step, a bounded number at a time. A large map runs as many batches, each with a short history.
/// </summary>
internal sealed class BatchOrchestrator : TaskOrchestrator<Batch, StageWork>
{
    public override async Task<StageWork> RunAsync(TaskOrchestrationContext context, Batch batch)
    {
        var work = StageWork.None;
        var running = new List<Task<StageWork>>();
        var next = 0;
        while (next < batch.Pieces.Count || running.Count > 0)
        {
            for (; next < batch.Pieces.Count && running.Count < batch.Job.TilesInFlight; next++)
                running.Add(context.RunPieceAsync(batch.Step, new Piece(batch.Job, batch.Pieces[next], batch.Needs[next])));

            var finished = await Task.WhenAny(running);
            running.Remove(finished);
            work += await finished;
        }

        return work;
    }
}
