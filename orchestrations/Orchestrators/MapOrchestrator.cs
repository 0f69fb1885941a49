using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Orchestrators;

/// <summary>One map: read, plan, label the tiles, stitch the seams, publish.</summary>
internal sealed class MapOrchestrator : TaskOrchestrator<Job, JobSummary>
{
    public override async Task<JobSummary> RunAsync(TaskOrchestrationContext context, Job job)
    {
        try
        {
            var map = await context.ReadMapAsync(job);
            var work = await context.ReadGuidelinesAsync(job, map);
            var plan = await context.PlanTilesAsync(job);

            // Round 0 labels the tiles. Each later round solves bands along the seams again, from the answers before it.
            for (var round = 0; round < plan.Rounds.Count; round++)
                work += await context.RunRoundAsync(job, round, plan.Rounds[round]);

            return await context.PublishAsync(job, work + plan.Work);
        }
        catch (TaskFailedException failure)
        {
            await context.RecordFailureAsync(job, failure);
            throw;
        }
    }
}
