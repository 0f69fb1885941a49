using System.CommandLine;
using System.Diagnostics;
using System.Security.Cryptography;
using Azure.Storage.Blobs;
using MapLabel.Cli.Serving;
using MapLabel.Cli.Shell;
using MapLabel.Cli.Submitting;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Web;

namespace MapLabel.Benchmarks.Service;

/// <summary>
/// One large map through several workers: how they share it, what each needs, and whether the bytes are the command line's.
/// </summary>
internal static class CountryBenchmark
{
    private const string Settings = """{"zoom": 16, "formats": ["geojson"]}""";

    public static Command Create()
    {
        var tool = new Argument<FileInfo>("MAPLABEL") { Description = "The published tool." }.AcceptExistingOnly();
        var map = new Argument<FileInfo>("MAP") { Description = "A map to serve at zoom 16." }.AcceptExistingOnly();
        var count = new Option<int>("--workers") { DefaultValueFactory = _ => 2 };
        var servesOnly = new Option<bool>("--serve-only") { Description = "Leave the command line out." };
        var command = new Command("country", "Serves one large map. Fails unless the bytes are those of 'label'.")
        {
            tool, map, count, servesOnly,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (program, file) = (parsed.GetRequiredValue(tool).FullName, parsed.GetRequiredValue(map).FullName);
            var folder = Directory.CreateTempSubdirectory("maplabel-benchmark-");
            try
            {
                var served = await ServeAsync(program, file, parsed.GetValue(count), folder.FullName, cancellation);
                if (parsed.GetValue(servesOnly))
                    return 0;

                var results = Path.Combine(folder.FullName, "out");
                ChildProcess.Run(program, ["label", file, "--zoom", "16", "--formats", "geojson", "--out", results]);
                var isSame = served.All(result => result.Value == HashOf(Path.Combine(results, result.Key)));
                Console.WriteLine(isSame ? "The bytes are those of the command line." : "The bytes differ from the command line's.");
                return isSame ? 0 : 1;
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    /// <summary>Returns the hash of each result.</summary>
    private static async Task<Dictionary<string, string>> ServeAsync(
        string tool, string map, int count, string folder, CancellationToken cancellation)
    {
        var data = Path.Combine(folder, "storage");
        var script = AzuriteScript.ForNextStart(folder);
        await using var azurite = await LocalAzurite.StartAsync(ToolFolders.Cache, data, usualPorts: false, cancellation);
        List<MeasuredWorker> workers = [];
        try
        {
            while (workers.Count < count)
            {
                workers.Add(new MeasuredWorker(tool, azurite.Connection));
                await workers[^1].Url;
            }

            using var client = new ServiceClient(await workers[0].Url, null);
            var running = ServiceBenchmark.RunJobAsync(client, map, Settings, cancellation);
            var small = ServeSmallMapsAsync(client, running, Path.Combine(folder, "small.geojson"), cancellation);
            long mostOnDisk = 0;
            while (await Task.WhenAny(running, Task.Delay(200, cancellation)) != running)
                mostOnDisk = Math.Max(mostOnDisk, workers.Max(worker => worker.ScratchBytes));

            var job = await running;
            await small;
            Console.WriteLine($"Scratch files on one worker's disk: at most {mostOnDisk / 1e6:0} MB");
            Console.WriteLine($"Requests to storage: {script.Requests()}");
            Print(workers, job.Id);
            var hashes = await DownloadAsync(client, job, Path.Combine(folder, "download"), cancellation);

            var scratch = new Containers(new BlobServiceClient(azurite.Connection)).Scratch.Under("", cancellation);
            var bytes = await scratch.Select(blob => blob.Properties.ContentLength ?? 0).SumAsync(cancellation);
            Console.WriteLine($"Scratch blobs: {bytes / 1e6:0} MB");
            return hashes;
        }
        finally
        {
            workers.ForEach(worker => worker.Dispose());
        }
    }

    /// <summary>Shows how long a small map waits behind the large one.</summary>
    private static async Task ServeSmallMapsAsync(ServiceClient client, Task large, string path, CancellationToken cancellation)
    {
        const int Towns = 200;
        for (var seed = 0; await Task.WhenAny(large, Task.Delay(TimeSpan.FromSeconds(20), cancellation)) != large; seed++)
        {
            await File.WriteAllBytesAsync(path, MadeUpMaps.Towns(Towns, seed), cancellation);
            await ServiceBenchmark.RunJobAsync(client, path, "{}", cancellation);
        }
    }

    private static async Task<Dictionary<string, string>> DownloadAsync(
        ServiceClient client, JobView job, string path, CancellationToken cancellation)
    {
        Dictionary<string, string> hashes = [];
        foreach (var name in job.Files)
        {
            await using (var file = File.Create(path))
                await client.DownloadAsync(job.Id, name, file, cancellation);
            hashes[name] = HashOf(path);
        }

        return hashes;
    }

    private static void Print(List<MeasuredWorker> workers, string job)
    {
        var times = workers.ConvertAll(worker => worker.MillisecondsOf(job));
        Console.WriteLine("| Stage | Runs by worker | Mean s | Longest s |\n|---|--:|--:|--:|");
        foreach (var stage in times.SelectMany(stages => stages.Select(each => each.Key)).Distinct())
        {
            var runs = string.Join(" + ", times.Select(stages => stages[stage].Count()));
            var all = times.SelectMany(stages => stages[stage]).ToList();
            Console.WriteLine($"| {stage} | {runs} | {all.Average() / 1000:0.0} | {all.Max() / 1000.0:0.0} |");
        }

        foreach (var process in workers.Select(worker => worker.Process))
        {
            process.Refresh();
            Console.WriteLine(
                $"A worker: {process.TotalProcessorTime.TotalSeconds:0} CPU s, at most {process.PeakWorkingSet64 / 1e6:0} MB");
        }
    }

    private static string HashOf(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }
}
