using System.CommandLine;
using System.Diagnostics;

using Azure.Storage.Blobs;
using MapLabel.Cli.Serving;
using MapLabel.Cli.Shell;
using MapLabel.Cli.Submitting;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Web;

namespace MapLabel.Benchmarks.Service;

/// <summary>One worker on a fresh Azurite: a city from a cold start, with the cost of each stage, and then a burst of uploads.</summary>
internal static class ServiceBenchmark
{
    private const int TownsPerUpload = 1000;

    public static Command Create()
    {
        var tool = new Argument<FileSystemInfo>("MAPLABEL") { Description = "The published tool, or the Functions app's folder." };
        tool.AcceptExistingOnly();
        var city = new Argument<FileInfo>("CITY") { Description = "A map to serve at zoom 17." }.AcceptExistingOnly();
        var uploads = new Option<int>("--uploads") { Description = "The size of the burst.", DefaultValueFactory = _ => 500 };
        var command = new Command("service", "Times the durable service on one city and on a burst of uploads.") { tool, city, uploads };
        command.SetAction(async (parsed, cancellation) =>
        {
            var data = Directory.CreateTempSubdirectory("maplabel-benchmark-");
            try
            {
                await using var azurite = await LocalAzurite.StartAsync(ToolFolders.Cache, data.FullName, usualPorts: false, cancellation);
                using var worker = new MeasuredWorker(parsed.GetRequiredValue(tool).FullName, azurite.Connection);
                await ServeCityAsync(worker, parsed.GetRequiredValue(city), cancellation);
                var lost = await BurstAsync(
                    new Containers(new BlobServiceClient(azurite.Connection)), parsed.GetValue(uploads), cancellation);

                Console.WriteLine($"The worker's peak memory: {worker.PeakBytes / 1e6:0} MB");
                return lost == 0 ? 0 : 1;
            }
            finally
            {
                data.Delete(recursive: true);
            }
        });
        return command;
    }

    /// <summary>Sends a map, waits until it is complete, and prints how long that took.</summary>
    public static async Task<JobView> RunJobAsync(ServiceClient client, string map, string settings, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var job = await client.GetAsync(await client.SubmitAsync(map, settings, cancellation), cancellation);
        while (job.Status is JobStatus.Pending or JobStatus.Running)
        {
            await Task.Delay(200, cancellation);
            job = await client.GetAsync(job.Id, cancellation);
        }

        if (job.Status != JobStatus.Completed)
            throw new InvalidOperationException(job.Error);
        Console.WriteLine($"{job.Name}: {job.Labels} labels in {job.Tiles.Total} tiles, served in {clock.Elapsed.TotalSeconds:0.0} s");

        await Task.Delay(500, cancellation); // The last stage is logged after the job's end.
        return job;
    }

    private static async Task ServeCityAsync(MeasuredWorker worker, FileInfo city, CancellationToken cancellation)
    {
        using var client = new ServiceClient(await worker.Url, null);
        var job = await RunJobAsync(client, city.FullName, """{"zoom": 17}""", cancellation);
        Console.WriteLine($"{"stage",-24}{"runs",6}{"mean ms",10}");
        foreach (var stage in worker.MillisecondsOf(job.Id))
            Console.WriteLine($"{stage.Key,-24}{stage.Count(),6}{stage.Average(),10:0}");
    }

    /// <summary>Returns the number of uploads that got no results.</summary>
    private static async Task<int> BurstAsync(Containers containers, int uploads, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, uploads).Select(
            seed => containers.Uploads.UploadBlobAsync($"burst/{seed}.geojson", MadeUpMaps.Towns(TownsPerUpload, seed), cancellation)));

        var done = 0;
        while (done < uploads && clock.Elapsed < TimeSpan.FromMinutes(30))
        {
            await Task.Delay(5000, cancellation);
            done = await containers.Labeled.Under("burst/", cancellation)
                .CountAsync(blob => blob.Name.EndsWith("/latest.json", StringComparison.Ordinal), cancellation);
        }

        Console.WriteLine($"{uploads} uploads of {TownsPerUpload} towns: {uploads - done} lost, done in {clock.Elapsed.TotalSeconds:0} s");
        return uploads - done;
    }
}
