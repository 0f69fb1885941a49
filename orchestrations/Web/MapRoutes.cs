using Azure;
using Azure.Storage.Blobs.Models;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Rendering.Web;
using Microsoft.AspNetCore.Http;
using static MapLabel.Orchestrations.Web.Answers;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace MapLabel.Orchestrations.Web;

/// <summary>The HTTP routes under <c>/api</c> that tell of jobs, for both durable hosts. Each host checks its own keys.</summary>
internal sealed class MapRoutes(MapService service)
{
    public const string Health = "health";
    public const string Maps = "maps";
    public const string Map = "maps/{id}";
    public const string MapFile = "maps/{id}/{*file}";
    private const int PageSize = 50;

    public Task<IResult> HealthAsync(HttpRequest request) => service.AnswerAsync(request, async cancellation =>
    {
        await service.Containers.Jobs.GetPropertiesAsync(cancellationToken: cancellation);
        return Results.Json(new { status = "ready" });
    });

    public Task<IResult> ListAsync(HttpRequest request) => service.AnswerAsync(request, async cancellation =>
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

    /// <summary>A host may match <see cref="MapFile"/> to the job's own address too, and then gives no file.</summary>
    public Task<IResult> StatusOrFileAsync(HttpRequest request, string id, string? file) =>
        string.IsNullOrEmpty(file) ? StatusAsync(request, id) : DownloadAsync(request, id, file);

    /// <param name="file">It may have folders. Only a name that the job lists reaches storage.</param>
    public Task<IResult> DownloadAsync(HttpRequest request, string id, string? file) =>
        WithJobAsync(request, id, (job, cancellation) => SendAsync(request, job, file ?? "", cancellation));

    public Task<IResult> WithJobAsync(
        HttpRequest request, string id, Func<JobRecord, CancellationToken, Task<IResult>> answer) =>
        service.AnswerAsync(request, async cancellation => await service.Records.FindAsync(id, cancellation) is { } job
            ? await answer(job, cancellation)
            : Refusal(Status404NotFound, "There is no such job."));

    private async Task<IResult> SendAsync(HttpRequest request, JobRecord job, string file, CancellationToken cancellation)
    {
        if (job.Summary is not null && file == ResultZip.Name)
            return new ResultZip(service.Containers, job);
        if (job.Summary?.Files.Contains(file) != true)
            return Refusal(Status404NotFound, job.Summary is null ? "The job is not complete." : "The job has no such file.");

        var isSheet = file == ResultHeaders.Page && !job.Summary.Files.Contains(WebFile.Style);
        if (isSheet && FramePage.For(request) is { } frame)
            return frame;

        try
        {
            var (blob, response) = (service.Containers.ResultOf(job, file), request.HttpContext.Response);
            var part = await ByteRanges.ChooseAsync(request, blob, cancellation);
            if (response.StatusCode == Status416RangeNotSatisfiable)
                return Refusal(Status416RangeNotSatisfiable, "The range lies beyond the end of the file.");

            var style = ResultHeaders.LoadsOthers(file) ? await WebStyleAsync(job, cancellation) : null;
            var content = (await blob.DownloadStreamingAsync(new BlobDownloadOptions { Range = part }, cancellation)).Value;
            ResultHeaders.AddTo(response, file, style);
            response.ContentLength = content.Details.ContentLength;
            return Results.Stream(content.Content, ResultHeaders.ContentType(file));
        }
        catch (RequestFailedException missing) when (missing.Status == Status404NotFound)
        {
            return Refusal(Status410Gone, "The file was deleted from storage.");
        }
    }

    private async Task<JobView> ViewAsync(JobRecord job, CancellationToken cancellation) =>
        JobView.Of(job, await service.Records.CountDoneTilesAsync(job, cancellation));

    private async Task<byte[]?> WebStyleAsync(JobRecord job, CancellationToken cancellation) =>
        job.Summary!.Files.Contains(WebFile.Style)
            ? (await service.Containers.ResultOf(job, WebFile.Style).FindAsync(cancellation))?.Content.ToArray()
            : null;
}
