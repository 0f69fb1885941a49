using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Orchestrators;

/// <summary>
/// Fans out over some tiles or bands, a bounded number at a time. A large map runs as many batches, each with a short history.
/// </summary>
internal sealed class BatchOrchestrator : TaskOrchestrator<Batch, StageWork>
{
    public override async Task<StageWork> RunAsync(TaskOrchestrationContext context, Batch batch)
    {
        var work = StageWork.None;
        var running = new List<Task<StageWork>>();
        var next = 0;
        while (next < batch.Tiles.Count || running.Count > 0)
        {
            for (; next < batch.Tiles.Count && running.Count < batch.Job.TilesInFlight; next++)
            {
                var tile = new Tile(batch.Job, batch.Round, batch.First + next, batch.Tiles[next]);
                running.Add(batch.Round == 0 ? context.LabelTileAsync(tile) : context.StitchSeamAsync(tile));
            }

            var finished = await Task.WhenAny(running);
            running.Remove(finished);
            work += await finished;
        }

        return work;
    }
}
