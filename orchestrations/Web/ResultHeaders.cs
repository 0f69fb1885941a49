using MapLabel.Formats.Results;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Orchestrations.Web;

/// <summary>Results hold users' text, so a browser gets them in a sandbox that can reach neither this service nor the network.</summary>
internal static class ResultHeaders
{
    private const string Sealed =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data: blob:; font-src data:; frame-ancestors 'self'";

    public static string ContentType(string file) =>
        OutputFiles.All.FirstOrDefault(known => known.Name == file)?.ContentType ?? "application/json";

    public static void AddTo(HttpResponse response, string file)
    {
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers["Referrer-Policy"] = "no-referrer";
        response.Headers.CacheControl = "private, max-age=86400, immutable";
        response.Headers.ContentSecurityPolicy = Path.GetExtension(file) switch
        {
            ".html" => $"sandbox allow-scripts allow-downloads; script-src 'unsafe-inline'; {Sealed}",
            ".pdf" => "frame-ancestors 'self'", // Browsers show no PDF in a sandbox.
            _ => $"sandbox; {Sealed}",
        };
    }
}
