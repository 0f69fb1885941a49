using MapLabel.Rendering.Viewer;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Orchestrations.Web;

/// <summary>
/// A sheet's page holds users' text, so it runs in a sandbox, where it can neither store nor send anything. A person
/// who opens it therefore gets this page, which is the same for every map. It fetches the sheet's page from the same
/// address, shows it in a sandboxed frame, keeps its unsaved work and has it labelled again.
/// </summary>
internal static class FramePage
{
    /// <summary>The frame inherits this, so it must allow any sheet's own script. The page then narrows it.</summary>
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; "
        + "frame-src blob:; base-uri 'self'; form-action 'none'; frame-ancestors 'self'";

    /// <summary>Whether a browser is going to show the answer as a page of its own.</summary>
    public static bool IsVisit(HttpRequest request)
    {
        // Browsers name the destination only to HTTPS and loopback.
        var destination = request.Headers["Sec-Fetch-Dest"].FirstOrDefault();
        return destination is null
            ? request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.Ordinal)
            : destination == "document";
    }

    /// <summary>The answer to a request for a sheet's page, or null if the file itself is wanted.</summary>
    public static IResult? For(HttpRequest request)
    {
        var headers = request.HttpContext.Response.Headers;
        headers.Vary = "Accept, Sec-Fetch-Dest";
        if (!IsVisit(request) || request.Query.ContainsKey("download"))
            return null;

        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "no-referrer";
        headers.CacheControl = "no-store";
        return Results.Text(ViewerFrame.Page, "text/html; charset=utf-8");
    }
}
