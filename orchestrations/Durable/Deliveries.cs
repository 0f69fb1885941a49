using Azure.Storage.Blobs;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Durable;

/// <summary>Lies beside a step while a worker has it. One that is still there when the step comes again tells of a death.</summary>
/// <param name="Worker">Null if the worker gave the step up for want of memory or disk.</param>
/// <param name="Losses">How many deliveries before this one never came to an end.</param>
internal sealed record DeliveryMark(Guid? Worker, int Losses) : Document;

/// <summary>
/// Counts the deliveries of a step that end with their worker, which a durable engine would repeat for ever. Any step in a dying
/// worker is a suspect, so a suspect runs alone from then on. That way only the step that is at fault goes on counting.
/// </summary>
internal sealed class Deliveries(MapService service)
{
    private static readonly TimeSpan TimeToUnmark = TimeSpan.FromSeconds(5);

    private readonly Guid worker = Guid.NewGuid();
    private readonly Turns turns = new();

    public static BlobClient MarkOf(Containers containers, string step, IJobStep input) =>
        containers.WorkOf(input.Job.Id, $"running/{step}-{(input as Piece)?.Index}");

    /// <exception cref="WorkerLostException">The step has used up its deliveries.</exception>
    public async Task<object> RunAsync(string step, IJobStep input, Func<Task<object>> run, CancellationToken shutdown)
    {
        var mark = MarkOf(service.Containers, step, input);
        var losses = 0;
        using (await turns.ShareAsync(shutdown))
        {
            var first = BinaryData.FromObjectAsJson(new DeliveryMark(worker, Losses: 0), BlobCalls.Json);
            if (!await mark.TryWriteAsync(first, "application/json", replaces: null, shutdown))
                losses = LossesIn(await mark.ReadAsync<DeliveryMark>(shutdown));
            if (losses == 0)
                return await RunAmongOthersAsync(mark, run, shutdown);
        }

        if (losses >= service.Settings.MaxDeliveries)
            throw new WorkerLostException(step, losses);

        using (await turns.TakeAloneAsync(shutdown))
        {
            await mark.WriteAsync(new DeliveryMark(worker, losses), shutdown);
            try
            {
                return await run();
            }
            finally
            {
                await UnmarkAsync(mark);
            }
        }
    }

    private static async Task<object> RunAmongOthersAsync(BlobClient mark, Func<Task<object>> run, CancellationToken shutdown)
    {
        var isSuspect = false;
        try
        {
            return await run();
        }
        catch (Exception shortage) when (Faults.IsShortage(shortage))
        {
            // Another job may have taken the room.
            isSuspect = true;
            await mark.WriteAsync(new DeliveryMark(Worker: null, Losses: 0), shutdown);
            throw new TryAloneException(Faults.Describe(shortage));
        }
        finally
        {
            if (!isSuspect)
                await UnmarkAsync(mark);
        }
    }

    /// <summary>A mark that stays behind costs its step at most a turn alone.</summary>
    private static async Task UnmarkAsync(BlobClient mark)
    {
        using var limit = new CancellationTokenSource(TimeToUnmark);
        Task deleting = mark.DeleteIfExistsAsync(cancellationToken: limit.Token);
        await deleting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>This worker is alive, so a mark of its own is no loss.</summary>
    private int LossesIn(DeliveryMark? mark) => mark is null ? 0 : mark.Losses + (mark.Worker == worker ? 0 : 1);
}

/// <summary>A step was short of room among others, and is to be tried again by itself.</summary>
internal sealed class TryAloneException(string message) : IOException(message);

internal sealed class WorkerLostException(string step, int losses) : Exception(
    $"The worker died {losses} times in the step {step.Split('_')[0]} of this map, which most likely takes more memory or time " +
    "than a worker has. Label a part of it with 'bbox', lower its zoom, or use larger workers.");
