using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Workflow.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace MapLabel.Workflow.Tests.Serving;

/// <summary>How steps of several jobs share a worker. A step that never returns stands for a worker that died in it.</summary>
public sealed class DeliveryTests : IAsyncLifetime
{
    private readonly Job job = new(JobRecord.NewId(), TilesInFlight: 1);
    private TestStorage storage;
    private MapService service;

    public async ValueTask InitializeAsync()
    {
        storage = await TestStorage.StartAsync();
        service = new MapService(storage.Account, new ServiceSettings(), new HostSettings(), NullLoggerFactory.Instance);
    }

    public ValueTask DisposeAsync() => storage.DisposeAsync();

    [Fact]
    public async Task A_step_is_given_up_after_four_lost_workers_and_passing_faults_do_not_count()
    {
        for (var fault = 0; fault < 6; fault++)
            await Assert.ThrowsAsync<TimeoutException>(() => RunAsync(new Deliveries(service), 0, () => throw new TimeoutException()));
        for (var death = 0; death < 4; death++)
            await HoldAsync(new Deliveries(service), 0);

        await Assert.ThrowsAsync<WorkerLostException>(() => RunAsync(new Deliveries(service), 0, () => Task.FromResult<object>("")));
    }

    [Fact]
    public async Task A_step_that_was_short_of_memory_among_others_waits_to_run_alone_and_then_fails_for_good()
    {
        var worker = new Deliveries(service);
        static Task<object> Exhaust() => throw new InsufficientMemoryException();
        var neighbour = await HoldAsync(worker, 1);
        var first = await Assert.ThrowsAsync<TryAloneException>(() => RunAsync(worker, 0, Exhaust));

        var second = RunAsync(worker, 0, Exhaust);
        await Task.Delay(500);
        var hasWaited = !second.IsCompleted;
        neighbour.SetResult("");

        var last = await Assert.ThrowsAsync<InsufficientMemoryException>(() => second);
        Assert.Equal((true, true, false), (hasWaited, Faults.IsPassing(first), Faults.IsPassing(last)));
        Assert.Empty(await storage.Containers.Scratch.Under("", default).Where(blob => blob.Name.EndsWith("-0")).ToListAsync());
    }

    [Fact]
    public async Task Only_a_piece_that_queued_long_before_a_newer_job_is_in_the_way()
    {
        var crowding = new Crowding(service.Records);
        var large = new JobRecord(job.Id, "large", 1, DateTimeOffset.UtcNow);
        await service.Records.AddWaitingAsync(large.Id, default);
        Assert.False(await crowding.IsInTheWayAsync(large, TimeSpan.FromMinutes(1), default));

        var small = large with { Id = JobRecord.NewId() };
        await service.Records.AddWaitingAsync(small.Id, default);

        Assert.True(await crowding.IsInTheWayAsync(large, TimeSpan.FromMinutes(1), default));
        Assert.False(await crowding.IsInTheWayAsync(large, TimeSpan.Zero, default));
        Assert.False(await crowding.IsInTheWayAsync(small, TimeSpan.FromMinutes(1), default));
    }

    private Task<object> RunAsync(Deliveries worker, int piece, Func<Task<object>> run) =>
        worker.RunAsync(Steps.MakeSlots, new Piece(job, piece), run, default);

    /// <summary>Returns once the step has begun. It ends when the result is set.</summary>
    private async Task<TaskCompletionSource<object>> HoldAsync(Deliveries worker, int piece)
    {
        var (begun, result) = (new TaskCompletionSource(), new TaskCompletionSource<object>());
        var running = RunAsync(worker, piece, () =>
        {
            begun.SetResult();
            return result.Task;
        });
        await await Task.WhenAny(begun.Task, running);
        return result;
    }
}
