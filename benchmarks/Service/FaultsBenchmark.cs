using System.CommandLine;
using System.Diagnostics;
using Azure.Storage.Blobs;
using MapLabel.Cli.Serving;
using MapLabel.Cli.Shell;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Uploads;
using Microsoft.Extensions.Logging.Abstractions;

namespace MapLabel.Benchmarks.Service;

/// <summary>
/// Keeps two workers busy with uploads while faults strike. The seed decides the maps, and each fault's kind, target and time.
/// Where in a job a fault lands is left to the machine.
/// </summary>
internal sealed class FaultsBenchmark(string tool, MapService service, IJobEngine engine, FaultyLink link, int seed) : IDisposable
{
    private const int JobsInFlight = 16;
    private const string Settings = """{"zoom": 10, "tile-size": 512, "formats": ["geojson", "svg"]}""";

    private static readonly string[] SameSettings = ["--zoom", "10", "--tile-size", "512", "--formats", "geojson,svg"];
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    /// <summary>Each as often as it stands here.</summary>
    private static readonly string[] Kinds = ["kill", "storage error", "storage error", "lost answer", "time-out", "duplicate event",
        "duplicate event"];

    private readonly Random random = new(seed);
    private readonly Witness witness = new(service);
    private readonly List<MeasuredWorker> workers = [new(tool, link.Connection), new(tool, link.Connection)];
    private int uploads;

    public static Command Create()
    {
        var tool = new Argument<FileInfo>("MAPLABEL") { Description = "The published tool." }.AcceptExistingOnly();
        var faults = new Option<int>("--faults") { DefaultValueFactory = _ => 200 };
        var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
        var command = new Command(
            "faults", "Strikes a busy service with faults. Fails unless every job has the bytes of 'label'.") { tool, faults, seed };
        command.SetAction(async (parsed, cancellation) =>
        {
            var folder = Directory.CreateTempSubdirectory("maplabel-benchmark-");
            try
            {
                await using var azurite = await LocalAzurite.StartAsync(
                    ToolFolders.Cache, Path.Combine(folder.FullName, "storage"), usualPorts: false, cancellation);
                await using var engine = new DurableTaskEngine(azurite.Connection, threads: 1, NullLoggerFactory.Instance);
                using var link = new FaultyLink(azurite.Ports);
                var service = new MapService(new BlobServiceClient(azurite.Connection), new(), new(), NullLoggerFactory.Instance);
                using var benchmark = new FaultsBenchmark(
                    parsed.GetRequiredValue(tool).FullName, service, engine, link, parsed.GetValue(seed));
                await benchmark.RunAsync(parsed.GetValue(faults), cancellation);
                return benchmark.Judge(folder.FullName) ? 0 : 1;
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    public void Dispose() => workers.ForEach(worker => worker.Dispose());

    private BinaryData MapOf(int upload) => MadeUpMaps.Towns(count: 100 + 300 * (upload % 4), seed: 1000 * seed + upload);

    private async Task RunAsync(int faults, CancellationToken cancellation)
    {
        await Task.WhenAll(workers.Select(worker => worker.Url));
        await service.Containers.Uploads.UploadBlobAsync("maplabel.json", new BinaryData(Settings), cancellation);
        var clock = Stopwatch.StartNew();
        var striking = StrikeAsync(faults, cancellation);
        while (!striking.IsCompleted)
        {
            while (uploads - witness.Ended < JobsInFlight)
                await service.Containers.Uploads.UploadBlobAsync($"{uploads}.geojson", MapOf(uploads++), cancellation);
            await Task.Delay(500, cancellation);
            await witness.LookAsync(again: false, cancellation);
        }

        Console.WriteLine(
            $"{string.Join(", ", (await striking).Select(kind => $"{kind.Value} × {kind.Key}"))} in {clock.Elapsed.TotalSeconds:0} s");
        for (clock.Restart(); witness.Completed + witness.Jobs.Count(job => job.Error is not null) < uploads && clock.Elapsed < Patience;)
        {
            await Task.Delay(500, cancellation);
            await witness.LookAsync(again: false, cancellation);
        }

        await witness.LookAsync(again: true, cancellation);
        Console.WriteLine(
            $"{link.SpoiledRequests:N0} requests were spoiled. The last job ended {clock.Elapsed.TotalSeconds:0} s after the last fault.");
    }

    private async Task<SortedDictionary<string, int>> StrikeAsync(int faults, CancellationToken cancellation)
    {
        SortedDictionary<string, int> counts = [];
        for (var fault = 0; fault < faults; fault++)
        {
            var (kind, target, strength) = (Kinds[random.Next(Kinds.Length)], random.Next(), random.NextDouble());
            await Task.Delay(TimeSpan.FromSeconds(3 * random.NextDouble()), cancellation);
            counts[kind] = counts.GetValueOrDefault(kind) + 1;
            if (kind == "kill")
                Replace(target % workers.Count);
            else if (kind == "duplicate event")
                await RepeatEventAsync(target, cancellation);
            else
                link.Spoil(FaultOf(kind), share: 0.05 + 0.45 * strength, TimeSpan.FromSeconds(1.5));

            // A worker that cannot reach storage as it starts gives up, and its host would start it again.
            foreach (var index in Enumerable.Range(0, workers.Count).Where(index => workers[index].Process.HasExited))
                Replace(index);
        }

        return counts;
    }

    private static LinkFault FaultOf(string kind) =>
        kind switch { "storage error" => LinkFault.Refusal, "lost answer" => LinkFault.LostAnswer, _ => LinkFault.TimeOut };

    private void Replace(int index)
    {
        workers[index].Dispose();
        workers[index] = new MeasuredWorker(tool, link.Connection);
    }

    private async Task RepeatEventAsync(int target, CancellationToken cancellation)
    {
        while (witness.Jobs.Count == 0)
            await Task.Delay(100, cancellation);
        var recent = witness.Jobs.Take(JobsInFlight).ToList();
        await new UploadIntake(service, engine).OnUploadAsync(recent[target % recent.Count].Name, cancellation);
    }

    private bool Judge(string folder)
    {
        var right = Enumerable.Range(0, uploads).Count(upload =>
        {
            var (map, results) = (Path.Combine(folder, $"{upload}.geojson"), Path.Combine(folder, "out"));
            File.WriteAllBytes(map, MapOf(upload));
            ChildProcess.Run(tool, ["label", map, "--out", results, .. SameSettings]);
            return witness.SawOnly(Path.GetFileName(map), results);
        });

        foreach (var job in witness.Jobs.Where(job => job.Status != JobStatus.Completed))
            Console.WriteLine($"{job.Name}: {job.Status}. {job.Error}");
        Console.WriteLine(
            $"{uploads} uploads became {witness.Jobs.Count} jobs. {right} showed the command line's bytes, whole, and never any others.");
        return right == uploads && witness.Jobs.Count == uploads;
    }
}
