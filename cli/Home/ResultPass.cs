using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Cli.Home;

/// <summary>A cookie for the page to set.</summary>
internal sealed record PassView(string Name, string Value);

/// <summary>
/// A link cannot send the key's header, and a key in its address would end up in histories and be passed on with the
/// link. So a page that has shown the key gets a pass, which opens and corrects the jobs whose ids it knows.
/// The page keeps it in a cookie of its own making, since only such a one can be removed while the tab closes.
/// </summary>
internal sealed class ResultPass(string? key, TimeProvider clock)
{
    /// <summary>The page renews its pass. This ends that of a tab which the browser closed without notice.</summary>
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    public bool IsNeeded => key is not null;

    public PassView Grant(HttpRequest request)
    {
        var end = (clock.GetUtcNow() + Lifetime).ToUnixTimeSeconds();
        return new PassView(CookieName(request), ValueUntil(end));
    }

    public bool Admits(HttpRequest request)
    {
        if (key is null)
            return true;

        var given = request.Cookies[CookieName(request)] ?? "";
        if (!long.TryParse(given.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var end))
            return false;

        var expected = Encoding.UTF8.GetBytes(ValueUntil(end));
        return end > clock.GetUtcNow().ToUnixTimeSeconds()
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), expected);
    }

    /// <summary>The ports of one host share their cookies.</summary>
    private static string CookieName(HttpRequest request) => $"maplabel-pass{request.Host.Port}";

    private string ValueUntil(long end)
    {
        var time = end.ToString(CultureInfo.InvariantCulture);
        var grant = Encoding.UTF8.GetBytes($"results until {time}");
        var seal = HMACSHA256.HashData(Encoding.UTF8.GetBytes(key ?? ""), grant);
        return $"{time}.{Convert.ToHexString(seal)}";
    }
}
