using MapLabel.Engine.Pipeline;
using MapLabel.Orchestrations.Jobs;
using Microsoft.DurableTask;

namespace MapLabel.Orchestrations.Orchestrators;

/// <summary>One map: read it, run the engine's <see cref="MapFlow"/> over it, and publish.</summary>
internal sealed class MapOrchestrator : TaskOrchestrator<Job, JobSummary>
{
    public override async Task<JobSummary> RunAsync(TaskOrchestrationContext context, Job job)
    {
        try
        {
            var steps = new ScheduledSteps(context, job);
            var map = await context.ReadMapAsync(job);
            for (var stage = 1; map.Unread is { } rounds; stage++)
            {
                foreach (var round in rounds)
                    await steps.FanOutAsync(Step.ReadPiece, round.Numbers());
                map = await context.PlanReadingAsync(job, stage);
            }

            var guidelines = await context.ReadGuidelinesAsync(job, map);
            await MapFlow.RunAsync(steps, map.Cells, map.LineGroups, map.Pages);
            return await context.PublishAsync(job, guidelines + steps.Work);
        }
        catch (TaskFailedException failure)
        {
            await context.RecordFailureAsync(job, failure);
            throw;
        }
    }
}
