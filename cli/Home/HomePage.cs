using System.Text.Json.Nodes;
using MapLabel.Advisors.Preferences;
using MapLabel.Engine;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Cli.Home;

/// <summary>The page at <c>/</c>. It uses the service's own routes, and adds only those that no other client needs.</summary>
internal static class HomePage
{
    private const int MostAnswerBytes = 16_000;

    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private static readonly Dictionary<string, string> Types = new()
    {
        [".html"] = "text/html",
        [".css"] = "text/css",
        [".js"] = "text/javascript",
        [".svg"] = "image/svg+xml",
    };

    /// <param name="key">The service's key, if it has one. The access guard asks for it under <c>/api</c>.</param>
    public static void MapHomePage(this WebApplication app, MapService service, IJobEngine engine, string? key)
    {
        var files = ReadFiles();
        files.Remove("home.html", out var template);
        var page = template!.Replace("{access}", key is null ? "open" : "key", StringComparison.Ordinal);
        app.MapGet("/", (HttpResponse response) => Send(response, "home.html", page));
        foreach (var (name, text) in files)
            app.MapGet($"/home/{name}", (HttpResponse response) => Send(response, name, text));

        var pass = new ResultPass(key, TimeProvider.System);
        app.MapPost("/api/home/profile", FitAsync);
        app.MapPost("/api/home/pass", (HttpRequest request) => Answers.Json(pass.Grant(request)));
        app.MapGet("/api/home/settings", () => Answers.Json(MapSettings.Table.Select(Describe)));

        var results = new ResultRoutes(service, engine, pass);
        app.MapGet("/results/{id}/{*file}", results.OpenAsync);
        app.MapPost("/results/{id}", results.CorrectAsync);
    }

    private static object Describe(Setting<MapSettings> setting) =>
        new { setting.Name, setting.Value, setting.Help, setting.Repeats };

    private static Dictionary<string, string> ReadFiles()
    {
        const string Folder = "home/";
        var assembly = typeof(HomePage).Assembly;
        return assembly.GetManifestResourceNames().Where(name => name.StartsWith(Folder, StringComparison.Ordinal)).ToDictionary(
            name => name[Folder.Length..],
            name =>
            {
                using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
                return reader.ReadToEnd();
            });
    }

    private static IResult Send(HttpResponse response, string name, string text)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-cache";
        return Results.Text(text, $"{Types[Path.GetExtension(name)]}; charset=utf-8");
    }

    private static async Task<IResult> FitAsync(HttpRequest request, CancellationToken cancellation)
    {
        try
        {
            using var answers = new MemoryStream();
            await MapRequest.CopyAsync(request.Body, answers, MostAnswerBytes, "There are too many answers.", cancellation);
            var fit = PreferenceFitter.Fit(ResponseFile.Read(answers.ToArray(), "answers"));
            return Results.Json(new { profile = JsonNode.Parse(fit.Profile.ToJson()), fit.Explained, fit.Questions });
        }
        catch (Exception refused) when (refused is InputException or BadHttpRequestException)
        {
            return Answers.Refusal((refused as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest, refused.Message);
        }
    }
}
