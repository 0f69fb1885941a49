using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Cli.Home;

/// <summary>
/// A link cannot send the key's header, and a key in its address would end up in histories and be passed on with the link. So a browser
/// that has shown the key gets a cookie, which opens the results of jobs whose ids it knows, and nothing else.
/// </summary>
internal sealed class ResultPass(string? key)
{
    private readonly string token = Convert.ToHexString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(key ?? ""), "results"u8));

    public static IResult Revoke(HttpRequest request)
    {
        request.HttpContext.Response.Cookies.Delete(CookieName(request));
        return Results.NoContent();
    }

    public IResult Grant(HttpRequest request)
    {
        // Behind a proxy, only the page's origin shows that the browser speaks HTTPS.
        var secure = request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal);
        request.HttpContext.Response.Cookies.Append(
            CookieName(request), token, new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax, Secure = secure });
        return Results.NoContent();
    }

    public bool Admits(HttpRequest request) => key is null || CryptographicOperations.FixedTimeEquals(
        Encoding.UTF8.GetBytes(request.Cookies[CookieName(request)] ?? ""), Encoding.UTF8.GetBytes(token));

    /// <summary>The ports of one host share their cookies.</summary>
    private static string CookieName(HttpRequest request) => $"maplabel-results{request.Host.Port}";
}
