using System.Text.Json;
using Azure;
using Azure.Storage.Blobs;

namespace MapLabel.FunctionsHost;

/// <summary>Tells of each new version of a blob. Event Grid promises that at least once, so here it is twice, side by side.</summary>
internal static class BlobTriggers
{
    private const int BlobsAtOnce = 4;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    public static IEnumerable<Task> Start(Worker worker) =>
        worker.TriggeredBy("blobTrigger").Select(function => WatchAsync(worker, function));

    private static async Task WatchAsync(Worker worker, Function function)
    {
        var connection = (string)function.Trigger["connection"]!;
        var container = new BlobContainerClient(
            Environment.GetEnvironmentVariable(connection), $"{function.Trigger["path"]}".Split('/')[0]);
        HashSet<(string Name, ETag? Version)> delivered = [];
        while (true)
        {
            var fresh = (await ListAsync(container)).Except(delivered).ToList();
            await Parallel.ForEachAsync(fresh, new ParallelOptions { MaxDegreeOfParallelism = BlobsAtOnce }, async (blob, _) =>
            {
                var content = JsonSerializer.SerializeToUtf8Bytes(
                    new { Connection = connection, ContainerName = container.Name, BlobName = blob.Name });
                var data = new
                {
                    modelBindingData = new
                    {
                        version = "1.0",
                        source = "AzureStorageBlobs",
                        contentType = "application/json",
                        content
                    }
                };
                var outcomes = await Task.WhenAll(worker.TryInvokeAsync(function, data), worker.TryInvokeAsync(function, data));
                lock (delivered)
                {
                    if (outcomes.Contains(true))
                        delivered.Add(blob);
                }
            });
            await Task.Delay(Pause);
        }
    }

    private static async Task<List<(string Name, ETag? Version)>> ListAsync(BlobContainerClient container)
    {
        try
        {
            List<(string, ETag?)> blobs = [];
            await foreach (var blob in container.GetBlobsAsync())
                blobs.Add((blob.Name, blob.Properties.ETag));
            return blobs;
        }
        catch (Exception outage) when (outage is RequestFailedException or AggregateException or IOException)
        {
            return [];
        }
    }
}
