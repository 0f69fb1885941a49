using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Orchestrations.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace MapLabel.Orchestrations.Web;

/// <summary>
/// A posted map. The body is the file; or a form whose part <c>settings</c>, too long for a query, comes before its part
/// <c>file</c>. The file is empty if the request has none.
/// </summary>
/// <param name="Settings">The query and the form's settings together, as a settings file.</param>
internal sealed record MapRequest(string Name, byte[] Settings, Stream File)
{
    public const string BytesKey = "bytes";

    /// <summary>Whether it gives a file's name. An empty file is then a mistake.</summary>
    public bool NamesFile { get; private init; }

    /// <summary>Beside the file's name, the Functions host's own keys: a function key, and the name of that key.</summary>
    private static readonly string[] NoSettings = ["name", "code", "clientId"];

    /// <exception cref="InputException">The request is malformed.</exception>
    public static async Task<MapRequest> ReadAsync(HttpRequest request, CancellationToken cancellation)
    {
        var isForm = MediaTypeHeaderValue.TryParse(request.ContentType, out var type) && type.MediaType == "multipart/form-data";
        var (fileName, settings, file) = isForm
            ? await ReadFormAsync(new MultipartReader(HeaderUtilities.RemoveQuotes(type!.Boundary).ToString(), request.Body), cancellation)
            : (null, [], request.Body);

        return WithQuery(request, NoSettings, fileName, settings, file);
    }

    /// <summary>The start of a transfer, whose body is the settings, if it has one.</summary>
    public static async Task<MapRequest> ReadAnnouncementAsync(HttpRequest request, CancellationToken cancellation) =>
        WithQuery(request, [.. NoSettings, BytesKey], fileName: null, await ReadSettingsAsync(request.Body, cancellation), Stream.Null);

    /// <summary>A request to label an earlier job's data again, whose body is a pins file.</summary>
    public static async Task<MapRequest> ReadCorrectionsAsync(
        HttpRequest request, string previous, CancellationToken cancellation)
    {
        var pins = await ReadSettingsAsync(request.Body, cancellation);
        JsonObject settings = new() { [UploadSettings.PreviousKey] = previous, ["pins"] = pins };
        return new MapRequest("map", JsonSerializer.SerializeToUtf8Bytes(settings), Stream.Null);
    }

    /// <summary>An earlier job's settings, with this request's laid over them. A null takes a setting away.</summary>
    public byte[] SettingsOver(byte[] earlier)
    {
        var settings = earlier.Length == 0 ? [] : ParseObject(earlier, "the earlier job's settings");
        var given = ParseObject(Settings, "settings");

        // These exclude each other, so a new one replaces the old.
        string[] sizes = ["zoom", "scale", "width"];
        if (sizes.Any(given.ContainsKey))
            Array.ForEach(sizes, size => settings.Remove(size));
        foreach (var (key, value) in given)
            settings[key] = value?.DeepClone();
        return JsonSerializer.SerializeToUtf8Bytes(settings);
    }

    /// <exception cref="BadHttpRequestException">The source is longer than the limit.</exception>
    public static async Task CopyAsync(Stream source, Stream target, long limit, string tooLong, CancellationToken cancellation)
    {
        var buffer = new byte[1 << 16];
        while (await source.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            if (target.Position + count > limit)
                throw new BadHttpRequestException(tooLong, StatusCodes.Status413PayloadTooLarge);
            await target.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }
    }

    private static MapRequest WithQuery(HttpRequest request, string[] noSettings, string? fileName, JsonObject settings, Stream file)
    {
        foreach (var (key, values) in request.Query.Where(pair => !noSettings.Contains(pair.Key, StringComparer.OrdinalIgnoreCase)))
        {
            settings[key] = values.Count > 1 ? new JsonArray([.. values.Select(value => JsonValue.Create(value))])
                : UploadSettings.Documents.Contains(key) && values[0]!.StartsWith('{')
                    ? ParseObject(Encoding.UTF8.GetBytes(values[0]!), key)
                : JsonValue.Create(values[0]);
        }

        var given = request.Query["name"].FirstOrDefault() ?? fileName;
        var name = given ?? "map";
        if (name.Length is 0 or > 255 || name is "." or ".." || name.Any(letter => letter is '/' or '\\' || char.IsControl(letter)))
            throw new InputException("name: expected a file's name without a folder, such as city.osm.pbf.");
        var bytes = JsonSerializer.SerializeToUtf8Bytes(settings);
        return new MapRequest(name, bytes, file) { NamesFile = given is not null };
    }

    private static async Task<JsonObject> ReadSettingsAsync(Stream source, CancellationToken cancellation)
    {
        using var json = new MemoryStream();
        await CopyAsync(source, json, UploadSettings.MaxBytes, "The settings are too large.", cancellation);
        return json.Length == 0 ? [] : ParseObject(json.ToArray(), "settings");
    }

    private static async Task<(string? Name, JsonObject Settings, Stream File)> ReadFormAsync(
        MultipartReader form, CancellationToken cancellation)
    {
        const string Expected = "The form must have a part 'file', and before it at most a part 'settings'.";
        try
        {
            JsonObject settings = [];
            var part = await form.ReadNextSectionAsync(cancellation);
            if (part?.GetContentDispositionHeader()?.Name == "settings")
            {
                settings = await ReadSettingsAsync(part.Body, cancellation);
                part = await form.ReadNextSectionAsync(cancellation);
                if (part is null)
                    return (null, settings, Stream.Null);
            }

            return part?.GetContentDispositionHeader() is { Name.Value: "file" } header
                ? (header.FileNameStar.Value ?? header.FileName.Value, settings, part.Body)
                : throw new InputException(Expected);
        }
        catch (Exception malformed) when (malformed is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new InputException(Expected, malformed);
        }
    }

    private static JsonObject ParseObject(byte[] json, string name) =>
        TolerantJson.Parse(json, name) is { ValueKind: JsonValueKind.Object } value
            ? JsonObject.Create(value)!
            : throw new InputException($"{name}: expected a JSON object.");
}
