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
            var map = await context.ReadMapAsync(job);
            var guidelines = await context.ReadGuidelinesAsync(job, map);

            var steps = new ScheduledSteps(context, job);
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
