using MapLabel.Rendering.Results;
using MapLabel.Rendering.Web;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Orchestrations.Web;

/// <summary>Results hold users' text, so a browser gets them in a sandbox that can reach neither this service nor the network.</summary>
internal static class ResultHeaders
{
    public const string Page = "index.html";
    public const string Worker = "maplibre-gl-worker.js";

    private const string Sealed =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data: blob:; font-src data:; frame-ancestors 'self'";

    public static string ContentType(string file) =>
        OutputFiles.All.FirstOrDefault(known => known.Name == file)?.ContentType
        ?? PageFiles.ContentTypeOf(file) ?? WebFile.ContentTypeOf(file) ?? "application/json";

    /// <summary>The files of a web map that load others. A worker has the policy that came with its script.</summary>
    public static bool LoadsOthers(string file) => file is Page or Worker;

    /// <param name="webStyle">The map's style.json, if it has one and the file <see cref="LoadsOthers"/>.</param>
    public static void AddTo(HttpResponse response, string file, byte[]? webStyle)
    {
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers["Referrer-Policy"] = "no-referrer";
        response.Headers.CacheControl = "private, max-age=86400, immutable";
        response.Headers.ContentSecurityPolicy = Path.GetExtension(file) switch
        {
            _ when webStyle is not null => WebMapPolicy(webStyle),
            ".html" => $"sandbox allow-scripts allow-downloads; script-src 'unsafe-inline'; {Sealed}",
            ".pdf" => "frame-ancestors 'self'", // Browsers show no PDF in a sandbox.
            _ => $"sandbox; {Sealed}",
        };
    }

    /// <summary>
    /// A web map's page reads the files beside it, and from the sites that its style names.
    /// It needs no sandbox, since it is the same for every map.
    /// </summary>
    private static string WebMapPolicy(byte[] style)
    {
        var sites = string.Join(' ', ["'self'", .. StyleOrigins.In(style)]);
        return $"default-src 'none'; script-src 'self'; worker-src 'self' blob:; connect-src {sites}; "
            + $"style-src 'self' 'unsafe-inline'; img-src {sites} data: blob:; "
            + "base-uri 'none'; form-action 'none'; frame-ancestors 'self'";
    }
}
