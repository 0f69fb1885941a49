using System.Globalization;
using Azure.Storage.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Packing;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>What lies where in the storage account.</summary>
internal sealed class Containers(BlobServiceClient account)
{
    public const string UploadsName = "uploads";

    private const string Done = "done/";

    /// <summary>Users' files, which are only ever read.</summary>
    public BlobContainerClient Uploads { get; } = account.GetBlobContainerClient(UploadsName);

    /// <summary>The results of uploads.</summary>
    public BlobContainerClient Labeled { get; } = account.GetBlobContainerClient("labeled");

    /// <summary>Job records, what is known of each upload, and the results of maps that came by HTTP.</summary>
    public BlobContainerClient Jobs { get; } = account.GetBlobContainerClient("jobs");

    /// <summary>A folder for each job, which is cleared some days after its end.</summary>
    public BlobContainerClient Scratch { get; } = account.GetBlobContainerClient("scratch");

    /// <summary>Answers and advice under the hashes of their inputs.</summary>
    public BlobContainerClient Cache { get; } = account.GetBlobContainerClient("cache");

    /// <summary>Activities are retried with longer pauses, so the client gives up early and frees its worker.</summary>
    public static BlobClientOptions ClientOptions => new() { Retry = { MaxRetries = 3 } };

    public Task CreateAsync(CancellationToken cancellation) => Task.WhenAll(
        new[] { Uploads, Labeled, Jobs, Scratch, Cache }.Select(
            container => container.CreateIfNotExistsAsync(cancellationToken: cancellation)));

    /// <summary>
    /// Work is never overwritten, so a job that starts afresh needs an empty folder. The name has both versions in it,
    /// since the orchestrations may change while the packed format does not.
    /// </summary>
    public BlobClient WorkOf(string job, string name) =>
        ScratchOf(job, $"packed{PackedFormat.Version}{Steps.Version}/{name}");

    /// <summary>An empty blob, whose name says how many tiles a block has labelled.</summary>
    public BlobClient DoneOf(string job, int block, int tiles) => WorkOf(job, $"{Done}{block}-{tiles}");

    public async Task<int> CountDoneTilesAsync(string job, CancellationToken cancellation) =>
        await Scratch.Under(WorkOf(job, Done).Name, cancellation)
            .Select(blob => int.Parse(blob.Name.AsSpan(blob.Name.LastIndexOf('-') + 1), CultureInfo.InvariantCulture))
            .SumAsync(cancellation);

    public BlobClient ScratchOf(string job, string name) => Scratch.GetBlobClient($"{job}/{name}");

    public BlobClient InputOf(string job) => ScratchOf(job, "input");

    public BlobClient SettingsOf(string job) => ScratchOf(job, "settings");

    public (BlobContainerClient Container, string Folder) ResultsOf(JobRecord job) =>
        job.Upload is null ? (Jobs, $"results/{job.Id}/") : (Labeled, $"{job.Name}/{job.Id}/");

    public BlobClient ResultOf(JobRecord job, string file)
    {
        var (container, folder) = ResultsOf(job);
        return container.GetBlobClient(folder + file);
    }
}
