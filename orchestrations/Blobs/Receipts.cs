using System.Text.Json;
using MapLabel.Engine.Pipeline;
using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>
/// Makes one delivery of a step count, whole. Two deliveries can differ, by a model's answer or by a worker's build,
/// and either may die between two blobs. So each offers its writes and its result as one blob, the first such blob
/// wins, and every delivery carries that one out and returns its result.
/// </summary>
internal sealed class Receipts(Containers containers)
{
    public async Task<object> RunAsync(
        string step, IJobStep input, Func<Task<object>> run, CancellationToken cancellation)
    {
        var (result, writes) = await HeldWrites.CollectAsync(run);
        if (writes.Count == 0)
            return result;

        var resultType = Steps.Activities[step].OutputType;
        var ours = new Receipt(JsonSerializer.Serialize(result, resultType), writes);
        var earlier = await OfferAsync(step, input, ours, cancellation);

        // The winner may have died before it had written them all.
        await CarryOutAsync(input.Job.Id, (earlier ?? ours).Writes, cancellation);
        return earlier is null ? result : JsonSerializer.Deserialize(earlier.Result, resultType)!;
    }

    /// <summary>Returns the receipt that was there before, if there was one.</summary>
    private async Task<Receipt?> OfferAsync(string step, IJobStep input, Receipt ours, CancellationToken cancellation)
    {
        var blob = containers.WorkOf(input.Job.Id, $"receipts/{step}-{(input as Piece)?.Index}");
        if (await blob.TryCreateAsync(ours.Pack(), cancellation))
            return null;

        var stored = await blob.DownloadContentAsync(cancellation);
        return Receipt.Unpack(stored.Value.Content.ToArray());
    }

    private Task CarryOutAsync(string job, IReadOnlyList<WorkBlob> writes, CancellationToken cancellation)
    {
        Task WriteAsync(WorkBlob write) => containers.WorkOf(job, write.Name).TryCreateAsync(write.Bytes, cancellation);
        return Transfers.ForEachAsync(writes.Count, index => WriteAsync(writes[index]));
    }
}
