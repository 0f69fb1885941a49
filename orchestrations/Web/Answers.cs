using Azure;
using MapLabel.Engine;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using Microsoft.AspNetCore.Http;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace MapLabel.Orchestrations.Web;

/// <summary>How every route answers: as JSON that is not cached, with a refusal's cause in <c>error</c>.</summary>
internal static class Answers
{
    public static IResult Json(object value, int status = Status200OK) => Results.Json(value, BlobCalls.Json, statusCode: status);

    public static IResult Refusal(int status, string error) => Results.Json(new { error }, statusCode: status);

    public static async Task<IResult> AnswerAsync(
        this MapService service, HttpRequest request, Func<CancellationToken, Task<IResult>> answer)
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
