using MapLabel.Rendering.Results;
using MapLabel.Rendering.Web;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Orchestrations.Web;

/// <summary>Results hold users' text, so a browser gets them in a sandbox that can reach neither this service nor the network.</summary>
internal static class ResultHeaders
{
    private const string Sealed =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data: blob:; font-src data:; frame-ancestors 'self'";

    /// <summary>A web map's page must read the files beside it. It needs no sandbox, since it is the same for every map.</summary>
    private const string OwnFilesOnly = "default-src 'none'; script-src 'self'; worker-src 'self' blob:; connect-src 'self'; "
        + "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

    public static string ContentType(string file) =>
        OutputFiles.All.FirstOrDefault(known => known.Name == file)?.ContentType ?? WebFile.ContentTypeOf(file) ?? "application/json";

    public static void AddTo(HttpResponse response, string file, bool isOfWebMap)
    {
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers["Referrer-Policy"] = "no-referrer";
        response.Headers.CacheControl = "private, max-age=86400, immutable";
        response.Headers.ContentSecurityPolicy = Path.GetExtension(file) switch
        {
            ".html" or ".js" when isOfWebMap => OwnFilesOnly,
            ".html" => $"sandbox allow-scripts allow-downloads; script-src 'unsafe-inline'; {Sealed}",
            ".pdf" => "frame-ancestors 'self'", // Browsers show no PDF in a sandbox.
            _ => $"sandbox; {Sealed}",
        };
    }
}
