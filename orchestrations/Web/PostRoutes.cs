using System.Buffers;
using System.Globalization;
using Azure.Storage.Blobs;
using MapLabel.Engine;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Settings;
using Microsoft.AspNetCore.Http;
using static MapLabel.Orchestrations.Web.Answers;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace MapLabel.Orchestrations.Web;

/// <summary>A transfer as the routes show it. Its id becomes the job's.</summary>
/// <param name="Missing">The blocks that are still to be sent, counted from zero.</param>
internal sealed record TransferView(string Id, int BlockBytes, IReadOnlyList<int> Missing);

/// <summary>The routes that take a map: in one request, or as a transfer of blocks that can be resumed. Neither touches the disk.</summary>
internal sealed class PostRoutes(MapService service)
{
    public const string Transfers = "transfers";
    public const string Transfer = "transfers/{id}";
    public const string TransferBlock = "transfers/{id}/{block}";

    private long MostBytes => Math.Min(service.Settings.MaxUploadBytes, InputBlocks.MostBytes);

    private string TooLarge => $"The upload was refused: {ServiceSettings.TooLarge(MostBytes)}";

    public Task<IResult> SubmitAsync(HttpRequest request, IJobEngine engine) => service.AnswerAsync(request, async cancellation =>
    {
        var isForm = request.ContentType?.StartsWith("multipart/", StringComparison.Ordinal) == true;
        var formAllowance = isForm ? 2L * UploadSettings.MaxBytes : 0;
        if (request.ContentLength > MostBytes + formAllowance)
            return Refusal(Status413PayloadTooLarge, TooLarge);
        if (await CountWaitingAsync(cancellation) >= service.Settings.MaxWaitingJobs)
            return Busy(request);

        return await TakeAsync(request, await MapRequest.ReadAsync(request, cancellation), engine, cancellation);
    });

    /// <summary>Labels a job's data again with the pins file in the body, and changes no other setting.</summary>
    public Task<IResult> CorrectAsync(HttpRequest request, string id, IJobEngine engine) =>
        service.AnswerAsync(request, async cancellation =>
        {
            if (await CountWaitingAsync(cancellation) >= service.Settings.MaxWaitingJobs)
                return Busy(request);

            var posted = await MapRequest.ReadCorrectionsAsync(request, id, cancellation);
            return await TakeAsync(request, posted, engine, cancellation);
        });

    /// <summary>The settings and the size are checked before any of the file is sent.</summary>
    public Task<IResult> BeginAsync(HttpRequest request) => service.AnswerAsync(request, async cancellation =>
    {
        if (!long.TryParse(request.Query[MapRequest.BytesKey], NumberStyles.None, CultureInfo.InvariantCulture, out var bytes)
            || bytes == 0)
            throw new InputException($"{MapRequest.BytesKey}: expected the length of the file.");
        if (bytes > MostBytes)
            return Refusal(Status413PayloadTooLarge, TooLarge);

        var announced = await MapRequest.ReadAnnouncementAsync(request, cancellation);
        await CheckAsync(announced.Settings, cancellation);
        var draft = new JobRecord(JobRecord.NewId(), announced.Name, bytes, DateTimeOffset.UtcNow);
        await service.Containers.SettingsOf(draft.Id).UploadAsync(new BinaryData(announced.Settings), overwrite: true, cancellation);
        await DraftOf(draft.Id).WriteAsync(draft, cancellation);
        return Json(
            new TransferView(draft.Id, InputBlocks.BlockBytes, [.. Enumerable.Range(0, InputBlocks.CountFor(bytes))]), Status201Created);
    });

    public Task<IResult> ProgressAsync(HttpRequest request, string id) => WithDraftAsync(request, id, async (draft, cancellation) =>
        Json(new TransferView(id, InputBlocks.BlockBytes, await BlocksOf(id).MissingAsync(draft.Bytes, cancellation))));

    public Task<IResult> PutBlockAsync(HttpRequest request, string id, string block) =>
        WithDraftAsync(request, id, async (draft, cancellation) =>
    {
        var count = InputBlocks.CountFor(draft.Bytes);
        if (!int.TryParse(block, NumberStyles.None, CultureInfo.InvariantCulture, out var index) || index >= count)
            throw new InputException($"The blocks of this transfer are numbered from 0 to {count - 1}.");
        if (await service.Records.FindAsync(id, cancellation) is not null)
            return Refusal(Status409Conflict, "The transfer has become a job already.");

        var length = InputBlocks.LengthOf(index, draft.Bytes);
        var buffer = new byte[length + 1];
        if (await request.Body.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation) != length)
            throw new InputException($"Block {index} must have {length} bytes.");

        await BlocksOf(id).PutAsync(index, new ArraySegment<byte>(buffer, 0, length), cancellation);
        return Results.NoContent();
    });

    /// <summary>It may be repeated, and then names the same job.</summary>
    public Task<IResult> FinishAsync(HttpRequest request, string id, IJobEngine engine) =>
        WithDraftAsync(request, id, async (draft, cancellation) =>
    {
        if (await service.Records.FindAsync(id, cancellation) is { } job)
            return await StartAsync(request, job, engine);
        if (await BlocksOf(id).MissingAsync(draft.Bytes, cancellation) is [var first, ..])
            return Refusal(Status409Conflict, $"Block {first} has not been sent.");

        await BlocksOf(id).JoinAsync(draft.Bytes, cancellation);
        return await AdmitAsync(request, draft with { Created = DateTimeOffset.UtcNow }, engine);
    });

    /// <summary>Without a file, a request that names an earlier job takes that job's file and settings.</summary>
    private async Task<IResult> TakeAsync(
        HttpRequest request, MapRequest posted, IJobEngine engine, CancellationToken cancellation)
    {
        var earlier = await CheckAsync(posted.Settings, cancellation);
        var id = JobRecord.NewId();
        var (name, settings) = (posted.Name, posted.Settings);
        var bytes = await StoreAsync(id, posted.File, cancellation);
        if (bytes == 0 && earlier is not null && !posted.NamesFile)
        {
            name = earlier.FileName;
            settings = posted.SettingsOver(await earlier.ReadSettingsAsync(cancellation));
            UploadSettings.Read(settings, "settings", service.Host);
            await using var input = await earlier.OpenInputAsync(cancellation);
            bytes = await StoreAsync(id, input, cancellation);
        }

        if (bytes == 0)
            return Refusal(Status400BadRequest, "The body is empty. It must be the map's file.");

        await service.Containers.SettingsOf(id).UploadAsync(new BinaryData(settings), overwrite: true, cancellation);
        return await AdmitAsync(request, new JobRecord(id, name, bytes, DateTimeOffset.UtcNow), engine);
    }

    /// <summary>Refuses bad settings, and returns the job that they name as <c>previous</c>, if any.</summary>
    private async Task<EarlierJob?> CheckAsync(byte[] settings, CancellationToken cancellation) =>
        UploadSettings.Read(settings, "settings", service.Host).Previous is { } id
            ? await EarlierJob.FindAsync(service, id, cancellation)
            : null;

    /// <summary>Returns the file's length.</summary>
    private async Task<long> StoreAsync(string id, Stream file, CancellationToken cancellation)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(InputBlocks.BlockBytes);
        try
        {
            long bytes = 0;
            var room = buffer.AsMemory(0, InputBlocks.BlockBytes);
            while (await file.ReadAtLeastAsync(room, room.Length, throwOnEndOfStream: false, cancellation) is > 0 and var count)
            {
                if (bytes + count > MostBytes)
                    throw new BadHttpRequestException(TooLarge, Status413PayloadTooLarge);
                await BlocksOf(id).PutAsync(InputBlocks.CountFor(bytes), new ArraySegment<byte>(buffer, 0, count), cancellation);
                bytes += count;
            }

            if (bytes > 0)
                await BlocksOf(id).JoinAsync(bytes, cancellation);
            return bytes;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <summary>
    /// Takes a place and then counts, so that requests side by side cannot pass the limit. A client that hangs up does not stop it.
    /// </summary>
    private async Task<IResult> AdmitAsync(HttpRequest request, JobRecord job, IJobEngine engine)
    {
        await service.Records.AddWaitingAsync(job.Id, default);
        if (await CountWaitingAsync(default) <= service.Settings.MaxWaitingJobs)
            return await StartAsync(request, job, engine);

        await service.Records.RemoveWaitingAsync(job.Id, default);
        return Busy(request);
    }

    private async Task<IResult> StartAsync(HttpRequest request, JobRecord job, IJobEngine engine)
    {
        await service.StartAsync(job, engine, default);
        request.HttpContext.Response.Headers.Location = $"/api/{MapRoutes.Maps}/{job.Id}";
        return Results.Json(new { id = job.Id }, statusCode: Status202Accepted);
    }

    private IResult Busy(HttpRequest request)
    {
        request.HttpContext.Response.Headers.RetryAfter = "10";
        return Refusal(
            Status429TooManyRequests, $"{service.Settings.MaxWaitingJobs} jobs are unfinished (max-waiting-jobs). Try again later.");
    }

    private async Task<int> CountWaitingAsync(CancellationToken cancellation) =>
        await service.Records.ListWaiting(cancellation).Take(service.Settings.MaxWaitingJobs + 1).CountAsync(cancellation);

    private Task<IResult> WithDraftAsync(HttpRequest request, string id, Func<JobRecord, CancellationToken, Task<IResult>> answer) =>
        service.AnswerAsync(request, async cancellation =>
            JobRecord.IsId(id) && await DraftOf(id).ReadAsync<JobRecord>(cancellation) is { } draft
                ? await answer(draft, cancellation)
                : Refusal(Status404NotFound, "There is no such transfer."));

    private BlobClient DraftOf(string id) => service.Containers.ScratchOf(id, "draft");

    private InputBlocks BlocksOf(string id) => new(service.Containers, id);
}
