using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Web;
using Microsoft.AspNetCore.Http;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace MapLabel.Cli.Home;

/// <summary>The routes under <c>/results</c>, which a <see cref="ResultPass"/> opens in place of the key.</summary>
internal sealed class ResultRoutes(MapService service, IJobEngine engine, ResultPass pass)
{
    private const string NeedsKey = "Enter the service's key on its home page first.";

    private readonly MapRoutes maps = new(service);
    private readonly PostRoutes posts = new(service);

    /// <summary>A result, or without a file the job's status.</summary>
    public async Task<IResult> OpenAsync(HttpRequest request, string id, string? file)
    {
        var headers = request.HttpContext.Response.Headers;
        var answer = pass.Admits(request) ? await maps.StatusOrFileAsync(request, id, file) : Refuse(request, id);

        // A copy in the browser's cache would outlive the pass.
        if (pass.IsNeeded)
            headers.CacheControl = "no-store";
        return answer;
    }

    public async Task<IResult> CorrectAsync(HttpRequest request, string id)
    {
        if (!pass.Admits(request))
            return Answers.Refusal(Status401Unauthorized, NeedsKey);

        // Another site's page can send the cookie along, but cannot send this type without the service's consent.
        return request.HasJsonContentType()
            ? await posts.CorrectAsync(request, id, engine)
            : Answers.Refusal(Status415UnsupportedMediaType, "Send the pins file as application/json.");
    }

    /// <summary>A person is sent on to the gate, which then shows the job.</summary>
    private static IResult Refuse(HttpRequest request, string id)
    {
        if (!FramePage.IsVisit(request))
            return Answers.Refusal(Status401Unauthorized, NeedsKey);

        // The address is relative, since a proxy may serve the home page under a path.
        var depth = request.Path.Value!.Count(sign => sign == '/') - 1;
        var gate = string.Concat(Enumerable.Repeat("../", depth)) + (JobRecord.IsId(id) ? $"?job={id}" : "");
        var page = $"""
            <!doctype html>
            <html lang="en">
            <meta http-equiv="refresh" content="0; url={gate}">
            <link rel="icon" href="data:,">
            <title>MapLabel</title>
            <p>This result needs the service's key. <a href="{gate}">Enter it on the home page.</a></p>
            </html>
            """;
        return Results.Text(page, "text/html; charset=utf-8", statusCode: Status401Unauthorized);
    }
}
