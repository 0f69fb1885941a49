using MapLabel.Engine;

namespace MapLabel.Advisors.Language;

internal static class ServiceUrl
{
    public static bool IsUrl(string setting) => setting.Contains("://", StringComparison.Ordinal);

    /// <summary>
    /// Refuses a URL that may hold a key, since settings are stored and logged. The message does
    /// not repeat it.
    /// </summary>
    public static Uri Parse(string url, string option)
    {
        if (!Uri.TryCreate(url.Trim(), UriKind.Absolute, out var uri)
            || uri.Scheme is not ("http" or "https"))
        {
            throw new InputException(
                $"{option}: the URL must start with http:// or https:// and name a host.");
        }

        var isOnlyVersion = uri.Query.StartsWith("?api-version=", StringComparison.Ordinal)
            && !uri.Query.Contains('&');
        if (uri.UserInfo.Length > 0 || (uri.Query.Length > 0 && !isOnlyVersion))
        {
            throw new InputException($"{option}: the URL may hold no password or query. "
                + "Keys come from the environment.");
        }
        return uri;
    }
}
