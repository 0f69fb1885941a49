using System.Collections.Concurrent;
using System.Security.Cryptography;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;

namespace MapLabel.Benchmarks.Service;

/// <summary>
/// Looks at every upload's results as a user would, and notes the bytes that it sees the moment that they are said to be there.
/// </summary>
internal sealed class Witness(MapService service)
{
    private const string Missing = "missing";

    private readonly ConcurrentDictionary<(string Upload, string File, string Hash), bool> seen = [];
    private readonly HashSet<string> done = [];

    public IReadOnlyList<JobRecord> Jobs { get; private set; } = [];

    public int Ended => Jobs.Count(job => job.HasEnded);

    public int Completed => done.Count;

    /// <param name="again">Also looks at those that it has seen.</param>
    public async Task LookAsync(bool again, CancellationToken cancellation)
    {
        Jobs = (await service.Records.ListAsync(page: null, size: 5000, cancellation)).Jobs;
        foreach (var job in Jobs.Where(job => again || !done.Contains(job.Name)))
        {
            // The routes go by the record, and readers of the container by latest.json.
            var latest = await service.Containers.Labeled.GetBlobClient($"{job.Name}/latest.json").ReadAsync<LatestResults>(cancellation);
            foreach (var file in latest?.Files ?? job.Summary?.Files ?? [])
            {
                var blob = await service.Containers.ResultOf(job, file).FindAsync(cancellation);
                seen[(job.Name, file, blob is null ? Missing : Convert.ToHexString(SHA256.HashData(blob.Content)))] = true;
            }

            if (latest is not null)
                done.Add(job.Name);
        }
    }

    /// <summary>Whether all that was ever seen of an upload is exactly what lies in this folder.</summary>
    public bool SawOnly(string upload, string folder)
    {
        var expected = Directory.GetFiles(folder)
            .Select(path => (upload, Path.GetFileName(path), Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))));
        return seen.Keys.Where(sight => sight.Upload == upload).ToHashSet().SetEquals(expected);
    }
}
