using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Activities;

/// <summary>Runs activities on a bounded number of threads. One that awaits storage or a model frees its thread meanwhile.</summary>
internal sealed class Workers(int threads)
{
    private readonly TaskScheduler scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;

    public Task<object> RunAsync(JobActivity activity, JobContext job, IJobStep input, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => activity.RunAsync(job, input, cancellation), cancellation, TaskCreationOptions.None, scheduler)
            .Unwrap();
}
