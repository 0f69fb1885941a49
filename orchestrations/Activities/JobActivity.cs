using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Activities;

/// <summary>An activity as a host sees it. Each may run twice, and then stores the same things again.</summary>
internal sealed record JobActivity(Type InputType, Type OutputType, Func<JobContext, IJobStep, CancellationToken, Task<object>> RunAsync)
{
    public static JobActivity Of<TInput, TOutput>(Func<JobContext, TInput, CancellationToken, Task<TOutput>> run)
        where TInput : IJobStep
        where TOutput : class =>
        new(typeof(TInput), typeof(TOutput), async (job, input, cancellation) => await run(job, (TInput)input, cancellation));
}
