using System.Collections.Concurrent;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Guidelines;
using MapLabel.Engine;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Uploads;

/// <summary>
/// Decides whether a blob in <c>uploads</c> needs a job. Events come late, twice and out of order, so one only says where to
/// look. A document for each blob holds its newest job, and only the caller who manages to replace it makes a new one.
/// </summary>
/// <remarks>An instance serves one event or one pass of the schedule: it looks at the guidelines and models once.</remarks>
internal sealed class UploadIntake(MapService service, IJobEngine engine)
{
    /// <summary>An advisor that stays down must not cost a new job on every pass.</summary>
    public const int MostRepeats = 3;

    private readonly ConcurrentDictionary<HostSettings, Task<string?>> advisors = new();

    /// <summary>Starts a job unless this version of the blob has had one. Returns whether it did.</summary>
    public Task<bool> OnUploadAsync(string name, CancellationToken cancellation) => TakeAsync(name, evenIfSeen: false, cancellation);

    /// <summary>Also starts one if anything else that shapes the result has changed, or if an outage ended or degraded the last.</summary>
    public Task<bool> ReprocessAsync(string name, CancellationToken cancellation) => TakeAsync(name, evenIfSeen: true, cancellation);

    private async Task<bool> TakeAsync(string name, bool evenIfSeen, CancellationToken cancellation)
    {
        if (name == UploadSettings.Beside(name) || name.EndsWith('/'))
            return false;

        JobRecord? ours = null;
        var newest = await service.Containers.Jobs.GetBlobClient($"uploads/{Fingerprints.Of([name])}.json").UpdateAsync<JobRecord>(
            async last =>
            {
                ours = await DraftAsync(name, last, evenIfSeen, cancellation);
                return ours ?? last;
            },
            cancellation);

        // Every caller sees to the start, since the one who made the job may have died since.
        if (newest is not null)
            await service.StartAsync(newest, engine, cancellation);
        return ours is not null;
    }

    /// <summary>The blob is looked at after <paramref name="last"/> was read, so a later job never gets an older version.</summary>
    private async Task<JobRecord?> DraftAsync(string name, JobRecord? last, bool evenIfSeen, CancellationToken cancellation)
    {
        var blob = await PropertiesAsync(service.Containers.Uploads.GetBlobClient(name), cancellation);
        if (blob is null || blob.Metadata.ContainsKey("hdi_isfolder"))
            return null;

        var etag = blob.ETag.ToString("H");
        var seen = last?.Upload!.ETag == etag;
        if (seen && !evenIfSeen)
            return null;

        var settings = await ReadSettingsAsync(name, cancellation);
        var fingerprint = await FingerprintAsync(settings, cancellation);
        var isUnchanged = seen && (fingerprint is null || fingerprint == last!.Upload!.Fingerprint);
        var before = isUnchanged ? await service.Records.FindAsync(last!.Id, cancellation) : null;
        var isRepeat = before is { Summary.MetOutage: true, Upload.Repeats: < MostRepeats } && fingerprint is not null;
        if (isUnchanged && !isRepeat && before?.Cause != FailureCause.Outage)
            return null;

        var id = JobRecord.NewId();
        await service.Containers.SettingsOf(id).UploadAsync(new BinaryData(settings), overwrite: true, cancellation);
        return new JobRecord(id, name, blob.ContentLength, DateTimeOffset.UtcNow)
        {
            Upload = new UploadVersion(etag, (last?.Upload!.Sequence ?? 0) + 1, fingerprint ?? "")
            {
                Repeats = (before?.Upload!.Repeats ?? 0) + (isRepeat ? 1 : 0),
            },
        };
    }

    /// <summary>Reads just past the limit, so that the job itself fails on a file that is too large.</summary>
    private async Task<byte[]> ReadSettingsAsync(string name, CancellationToken cancellation)
    {
        var blob = service.Containers.Uploads.GetBlobClient(UploadSettings.Beside(name));
        if (await PropertiesAsync(blob, cancellation) is not { ContentLength: > 0 })
            return [];

        var options = new BlobDownloadOptions { Range = new HttpRange(0, UploadSettings.MaxBytes + 1) };
        return (await blob.DownloadContentAsync(options, cancellation)).Value.Content.ToArray();
    }

    /// <summary>Null while the guidelines' search service is down, which must not pass for a change of guidelines.</summary>
    private async Task<string?> FingerprintAsync(byte[] settings, CancellationToken cancellation)
    {
        string? advice;
        try
        {
            var host = UploadSettings.Read(settings, UploadSettings.FileName, service.Host).Host;
            advice = await advisors.GetOrAdd(host, used => AdvisorsAsync(used, cancellation));
        }
        catch (InputException invalid)
        {
            // The job will fail with this message, and is due again when the fault is mended.
            advice = invalid.Message;
        }

        return advice is null ? null : Fingerprints.Of([Fingerprints.Release, advice, Convert.ToBase64String(settings)]);
    }

    private async Task<string?> AdvisorsAsync(HostSettings host, CancellationToken cancellation)
    {
        using var guidelines = new GuidelineAdvisor(host.Guidelines, host.Language, service.Advice);
        using var builtIn = new GuidelineAdvisor(new GuidelineSettings(), host.Language, service.Advice);
        var own = await guidelines.FingerprintAsync(cancellation);
        if (host.Guidelines.Path is not null && own == await builtIn.FingerprintAsync(cancellation))
            return null;

        var asking = guidelines.Proposes ? $"{host.Language.Format} {host.Language.Budget} {host.Guidelines.Neighbours}" : "";
        return Fingerprints.Of([own, asking, AreaAdvisor.For(host.AreaModel).Fingerprint]);
    }

    private static async Task<BlobProperties?> PropertiesAsync(BlobClient blob, CancellationToken cancellation)
    {
        try
        {
            return await blob.GetPropertiesAsync(cancellationToken: cancellation);
        }
        catch (RequestFailedException missing) when (missing.Status == 404)
        {
            return null;
        }
    }
}
