using System.CommandLine;
using MapLabel.Cli.Serving;
using MapLabel.Cli.Shell;
using MapLabel.Engine;
using MapLabel.Orchestrations.Reports;
using MapLabel.Orchestrations.Web;
using MapLabel.Rendering.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;

namespace MapLabel.Cli.Viewing;

/// <summary>
/// Serves one folder of results to this machine. A web map needs that, since a page from the disk may not read its tiles.
/// A sheet's viewer can then have the map labelled again.
/// </summary>
internal sealed class ViewCommand : Command
{
    private const string Page = ResultHeaders.Page;

    private readonly Argument<string> folder = new("DIR") { Description = "A folder that 'label' or 'submit' wrote." };

    private readonly Option<int> port = new("--port") { Description = "The port on 127.0.0.1. Default: any that is free.", HelpName = "N" };

    private ViewCommand()
        : base("view", "Serve a map's folder on this machine, to open and correct it in a browser.")
    {
        Arguments.Add(folder);
        Options.Add(port);
        SetAction(RunAsync);
    }

    public static Command Create() => new ViewCommand().WithExample("maplabel view web");

    /// <summary>Only files that a result may have are served, whatever else lies in the folder.</summary>
    private static IResult Send(HttpRequest request, string root, string file)
    {
        var path = Path.Combine(root, file);
        if (!ResultNames.IsOne(file) || !File.Exists(path))
            return Answers.Refusal(StatusCodes.Status404NotFound, "The map has no such file.");

        var webStyle = ResultHeaders.LoadsOthers(file) ? WebStyleIn(root) : null;
        if (file == Page && webStyle is null && FramePage.For(request) is { } frame)
            return frame;

        var response = request.HttpContext.Response;
        ResultHeaders.AddTo(response, file, webStyle);
        response.Headers.CacheControl = "no-store";
        var version = Reruns.VersionOf(path);
        return Results.File(path, ResultHeaders.ContentType(file), entityTag: version, enableRangeProcessing: true);
    }

    /// <summary>The page of a web map that has lost its style must still run, to say so.</summary>
    private static byte[]? WebStyleIn(string root)
    {
        if (!File.Exists(Path.Combine(root, ResultHeaders.Worker)))
            return null;

        var style = Path.Combine(root, WebFile.Style);
        return File.Exists(style) ? File.ReadAllBytes(style) : [];
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var given = parsed.GetRequiredValue(folder);
        if (!File.Exists(Path.Combine(given, Page)))
        {
            var hint = File.Exists(Path.Combine(given, WebFile.Archive))
                ? "--labels-only writes no page."
                : "Give the folder that --out named.";
            throw new InputException($"{given}: there is no {Page} in it. {hint}");
        }

        if (parsed.GetValue(port) is < 0 or > ushort.MaxValue)
            throw new InputException($"--port must be from 0 to {ushort.MaxValue}, not {parsed.GetValue(port)}.");

        var root = Path.GetFullPath(given);
        await using var app = WebServer.Create([$"http://127.0.0.1:{parsed.GetValue(port)}"], new AccessGuard(key: null));
        await using var reruns = new Reruns(root, new RunMemory(ToolFolders.Runs));
        app.MapPost(Reruns.Route, reruns.StartAsync);
        app.MapGet(Reruns.Route, reruns.Status);
        app.MapMethods(
            "/{**file}",
            [HttpMethods.Get, HttpMethods.Head],
            (HttpRequest request, string? file) => Send(request, root, file ?? Page));
        await app.StartAsync(cancellation);

        Console.WriteLine($"{app.Urls.First()}/");
        await Console.Error.WriteLineAsync("Open that address in a browser. Ctrl-C stops the server.");
        await app.WaitForShutdownAsync(cancellation);
    }
}
