using Azure;
using Azure.Storage.Blobs.Models;
using MapLabel.Engine;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Web;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Settings;
using Microsoft.AspNetCore.Http;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace MapLabel.Orchestrations.Web;

/// <summary>The HTTP routes under <c>/api</c>, for both durable hosts. Each host checks its own keys.</summary>
internal sealed class MapRoutes(MapService service)
{
    public const string Health = "health";
    public const string Maps = "maps";
    public const string Map = "maps/{id}";
    public const string MapFile = "maps/{id}/{file}";
    private const int PageSize = 50;

    public static IResult Refusal(int status, string error) => Results.Json(new { error }, statusCode: status);

    public Task<IResult> HealthAsync(HttpRequest request) => AnswerAsync(request, async cancellation =>
    {
        await service.Containers.Jobs.GetPropertiesAsync(cancellationToken: cancellation);
        return Results.Json(new { status = "ready" });
    });

    public Task<IResult> SubmitAsync(HttpRequest request, IJobEngine engine) => AnswerAsync(request, async cancellation =>
    {
        var tooLarge = $"The upload was refused: {ServiceSettings.TooLarge(service.Settings.MaxUploadBytes)}";
        var formAllowance = request.ContentType?.StartsWith("multipart/", StringComparison.Ordinal) == true
            ? 2L * UploadSettings.MaxBytes
            : 0;
        if (request.ContentLength > service.Settings.MaxUploadBytes + formAllowance)
            return Refusal(Status413PayloadTooLarge, tooLarge);
        if (await CountWaitingAsync(cancellation) >= service.Settings.MaxWaitingJobs)
            return Busy(request);

        var posted = await MapRequest.ReadAsync(request, cancellation);
        UploadSettings.Read(posted.Settings, "settings", service.Host);
        await using var file = ScratchFile.Create(bufferSize: 1 << 16);
        await MapRequest.CopyAsync(posted.File, file, service.Settings.MaxUploadBytes, tooLarge, cancellation);
        if (file.Length == 0)
            return Refusal(Status400BadRequest, "The body is empty. It must be the map's file.");

        var job = new JobRecord(JobRecord.NewId(), posted.Name, file.Length, DateTimeOffset.UtcNow);
        if (!await AdmitAsync(job, posted.Settings, file, engine))
            return Busy(request);

        request.HttpContext.Response.Headers.Location = $"/api/{Maps}/{job.Id}";
        return Results.Json(new { id = job.Id }, statusCode: Status202Accepted);
    });

    public Task<IResult> ListAsync(HttpRequest request) => AnswerAsync(request, async cancellation =>
    {
        try
        {
            var (jobs, next) = await service.Records.ListAsync(request.Query["page"].FirstOrDefault(), PageSize, cancellation);
            return Json(new { maps = await Task.WhenAll(jobs.Select(job => ViewAsync(job, cancellation))), next });
        }
        catch (RequestFailedException refused) when (refused.Status == Status400BadRequest)
        {
            return Refusal(Status400BadRequest, "page: expected the value of 'next' in an earlier answer.");
        }
    });

    public Task<IResult> StatusAsync(HttpRequest request, string id) =>
        WithJobAsync(request, id, async (job, cancellation) => Json(await ViewAsync(job, cancellation)));

    public Task<IResult> CancelAsync(HttpRequest request, string id) => WithJobAsync(request, id, async (_, cancellation) =>
        await service.Records.CancelAsync(id, null, CancellationToken.None) is { Status: JobStatus.Canceled } job
            ? Json(await ViewAsync(job, cancellation))
            : Refusal(Status409Conflict, "The job has ended already."));

    public Task<IResult> DownloadAsync(HttpRequest request, string id, string file) =>
        WithJobAsync(request, id, (job, cancellation) => SendAsync(request, job, file, cancellation));

    private async Task<IResult> SendAsync(HttpRequest request, JobRecord job, string file, CancellationToken cancellation)
    {
        if (job.Summary?.Files.Contains(file) != true)
            return Refusal(Status404NotFound, job.Summary is null ? "The job is not complete." : "The job has no such file.");

        try
        {
            var (blob, response) = (service.Containers.ResultOf(job, file), request.HttpContext.Response);
            var part = await ByteRanges.ChooseAsync(request, blob, cancellation);
            if (response.StatusCode == Status416RangeNotSatisfiable)
                return Refusal(Status416RangeNotSatisfiable, "The range lies beyond the end of the file.");

            var content = (await blob.DownloadStreamingAsync(new BlobDownloadOptions { Range = part }, cancellation)).Value;
            ResultHeaders.AddTo(response, file, isOfWebMap: job.Summary.Files.Contains(WebFile.Archive));
            response.ContentLength = content.Details.ContentLength;
            return Results.Stream(content.Content, ResultHeaders.ContentType(file));
        }
        catch (RequestFailedException missing) when (missing.Status == Status404NotFound)
        {
            return Refusal(Status410Gone, "The file was deleted from storage.");
        }
    }

    private static IResult Json(object value) => Results.Json(value, BlobCalls.Json);

    private IResult Busy(HttpRequest request)
    {
        request.HttpContext.Response.Headers.RetryAfter = "10";
        return Refusal(
            Status429TooManyRequests, $"{service.Settings.MaxWaitingJobs} jobs are unfinished (max-waiting-jobs). Try again later.");
    }

    private async Task<int> CountWaitingAsync(CancellationToken cancellation) =>
        await service.Records.ListWaiting(cancellation).Take(service.Settings.MaxWaitingJobs + 1).CountAsync(cancellation);

    /// <summary>
    /// Takes a place and then counts, so that requests side by side cannot pass the limit. A client that hangs up does not stop it.
    /// </summary>
    private async Task<bool> AdmitAsync(JobRecord job, byte[] settings, FileStream file, IJobEngine engine)
    {
        await service.Records.AddWaitingAsync(job.Id, default);
        if (await CountWaitingAsync(default) > service.Settings.MaxWaitingJobs)
        {
            await service.Records.RemoveWaitingAsync(job.Id, default);
            return false;
        }

        file.Position = 0;
        await service.Containers.InputOf(job.Id).UploadAsync(file, new BlobUploadOptions { TransferOptions = BlobJobStore.InPieces });
        await service.Containers.SettingsOf(job.Id).UploadAsync(new BinaryData(settings), overwrite: true);
        await service.StartAsync(job, engine, default);
        return true;
    }

    private async Task<JobView> ViewAsync(JobRecord job, CancellationToken cancellation) =>
        JobView.Of(job, await service.Records.CountDoneTilesAsync(job, cancellation));

    private Task<IResult> WithJobAsync(HttpRequest request, string id, Func<JobRecord, CancellationToken, Task<IResult>> answer) =>
        AnswerAsync(request, async cancellation => await service.Records.FindAsync(id, cancellation) is { } job
            ? await answer(job, cancellation)
            : Refusal(Status404NotFound, "There is no such job."));

    private async Task<IResult> AnswerAsync(HttpRequest request, Func<CancellationToken, Task<IResult>> answer)
    {
        request.HttpContext.Response.Headers.CacheControl = "no-store";
        request.HttpContext.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            return await answer(request.HttpContext.RequestAborted);
        }
        catch (Exception refused) when (refused is InputException or BadHttpRequestException)
        {
            return Refusal((refused as BadHttpRequestException)?.StatusCode ?? Status400BadRequest, refused.Message);
        }
        catch (Exception exception) when (Faults.IsPassing(exception) || exception is RequestFailedException or InvalidDataException)
        {
            if (!request.HttpContext.RequestAborted.IsCancellationRequested)
                service.Logger.Postponed("A request", Faults.Describe(exception));
            request.HttpContext.Response.Headers.RetryAfter = "5";
            return Refusal(Status503ServiceUnavailable, Faults.Describe(exception));
        }
    }
}
