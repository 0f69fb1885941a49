using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Web;
using MapLabel.Rendering.Results;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using static MapLabel.Orchestrations.Web.Answers;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace MapLabel.Cli.Viewing;

/// <summary>
/// The route by which the viewer has its folder labelled again, one run at a time. A request brings only a pins file.
/// </summary>
internal sealed class Reruns(string folder, RunMemory memory) : IAsyncDisposable
{
    public const string Route = "/run";

    /// <summary>After Ctrl-C, a run gets this long to clear up by itself.</summary>
    private static readonly TimeSpan TimeToEnd = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource stop = new();
    private readonly Lock starting = new();
    private Rerun? last;

    /// <summary>Changes whenever a run replaces the file.</summary>
    public static EntityTagHeaderValue VersionOf(string path) => new($"\"{File.GetLastWriteTimeUtc(path).Ticks:x}\"");

    public IResult Status(HttpResponse response)
    {
        response.Headers.CacheControl = "no-store";
        return last is null ? Refusal(Status404NotFound, "No run has been started here.") : Json(last.View);
    }

    public async Task<IResult> StartAsync(HttpRequest request)
    {
        // The access guard keeps out other sites' pages. Nor could they send this type without our consent.
        if (!request.HasJsonContentType())
            return Refusal(Status415UnsupportedMediaType, "Send the pins file as application/json.");

        using var pins = new MemoryStream();
        try
        {
            const string TooLong = "There are too many corrections to send. Save them, and give the file to --pins.";
            await MapRequest.CopyAsync(request.Body, pins, UploadSettings.MaxBytes, TooLong, stop.Token);
        }
        catch (BadHttpRequestException refused)
        {
            return Refusal(refused.StatusCode, refused.Message);
        }

        lock (starting)
            return Start(request.Headers.IfMatch.ToString(), pins.ToArray());
    }

    public async ValueTask DisposeAsync()
    {
        stop.CancelAfter(TimeToEnd);
        await (last?.Ended ?? Task.CompletedTask);
        stop.Dispose();
    }

    /// <param name="shownVersion">That of the page whose corrections these are.</param>
    private IResult Start(string shownVersion, byte[] pins)
    {
        if (last is { Ended.IsCompleted: false })
            return Refusal(Status409Conflict, "This map is being labelled already, from another tab.");

        // The pins of an older page lack the corrections that were made since.
        if (shownVersion != VersionOf(Path.Combine(folder, ResultHeaders.Page)).ToString())
        {
            return Refusal(
                Status412PreconditionFailed,
                "The map has been labelled again since this page was opened. Save your corrections if you need them, "
                + "and reload the page.");
        }

        if (memory.Recall(folder) is not { } run)
        {
            return Refusal(
                Status409Conflict,
                "This machine does not know how these results were made. Save pins.json, and run 'maplabel label' with "
                + $"the map's data and options, adding: --pins pins.json --previous \"{folder}\" --out \"{folder}\"\n"
                + "After that, this button works.");
        }

        if (!File.Exists(Path.Combine(folder, OutputFiles.Labels.Name)))
        {
            return Refusal(
                Status409Conflict,
                "Without labels.geojson, the other labels cannot be kept. Save pins.json, and make the map again with "
                + "'geojson' among its --formats.");
        }

        last = new Rerun(run, folder, pins, stop.Token);
        return Json(last.View, Status202Accepted);
    }
}
