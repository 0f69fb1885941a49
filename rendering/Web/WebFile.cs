using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MapLabel.Rendering.Web;

/// <summary>A file of a web map's folder.</summary>
internal sealed partial record WebFile(string Name, Func<Stream, Task> WriteAsync)
{
    public const string Archive = "map.pmtiles";
    public const string Style = "style.json";
    public const string Search = "search.json";

    private const string PageFolder = "web/";
    private const string Packed = ".gz";

    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".pmtiles"] = "application/vnd.pmtiles",
        [".json"] = "application/json",
        [".png"] = "image/png",
        [".ttf"] = "font/ttf",
        [".html"] = "text/html; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
    };

    /// <summary>
    /// The page, MapLibre and the PMTiles reader. They are the same for every map, and hold none of its text.
    /// </summary>
    public static IEnumerable<WebFile> Page => typeof(WebFile).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(PageFolder, StringComparison.Ordinal))
        .Order(StringComparer.Ordinal)
        .Select(resource => new WebFile(NameOf(resource), to => CopyAsync(resource, to)));

    public static WebFile Of(string name, Func<byte[]> make) => new(name, output => output.WriteAsync(make()).AsTask());

    public static WebFile Of(string name, JsonNode json) => Of(name, () => Encoding.UTF8.GetBytes(json.ToJsonString()));

    /// <summary>Whether a web map may have a file of this name.</summary>
    public static bool IsOne(string name) =>
        name is Archive or Style or Search || FontOrSprite().IsMatch(name) || Page.Any(file => file.Name == name);

    public static string? ContentTypeOf(string name) => ContentTypes.GetValueOrDefault(Path.GetExtension(name));

    private static string NameOf(string resource) =>
        resource[PageFolder.Length..].Replace(Packed, "", StringComparison.Ordinal);

    private static async Task CopyAsync(string resource, Stream output)
    {
        await using var stored = typeof(WebFile).Assembly.GetManifestResourceStream(resource)!;
        await using var content = resource.EndsWith(Packed, StringComparison.Ordinal)
            ? new GZipStream(stored, CompressionMode.Decompress)
            : stored;
        await content.CopyToAsync(output);
    }

    [GeneratedRegex(@"^(font-[0-9]+\.ttf|sprite(@2x)?\.(json|png))\z")]
    private static partial Regex FontOrSprite();
}
