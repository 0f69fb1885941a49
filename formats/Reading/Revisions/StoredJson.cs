using System.Text.Json;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>Opens the JSON files that users keep from one run for the next.</summary>
internal static class StoredJson
{
    /// <summary>
    /// Gives the file's root object to <paramref name="read"/>, which may throw a FormatException with the place and the cause.
    /// </summary>
    public static void Read(InputFile input, int newestVersion, ReadContext context, Action<JsonElement> read)
    {
        using var file = FileContent.Open(input, context);
        var text = TextDecoder.ReadAll(file, context);
        try
        {
            using var document = JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            if (document.RootElement.ValueKind != JsonValueKind.Object)
                throw new FormatException("the file must hold one JSON object.");
            if (Number(document.RootElement, "formatVersion") is { } version && version > newestVersion)
                throw new FormatException(
                    $"its formatVersion is {version}, and this release reads up to {newestVersion}. Update MapLabel.");
            read(document.RootElement);
        }
        catch (JsonException error)
        {
            var cause = ReadContext.Shorten(error.Message.Split(" LineNumber:")[0]);
            throw file.Fault(
                $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}", $"the JSON is not valid. {cause}", error);
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException)
        {
            throw new InputException($"{file.Name}: {error.Message}", error);
        }
    }

    /// <summary>Null if the member is absent or null.</summary>
    public static double? Number(JsonElement entry, string name)
    {
        if (!entry.TryGetProperty(name, out var value) || value.ValueKind == JsonValueKind.Null)
            return null;
        return FieldValue.Parse(value.ToString()) is { } number && Math.Abs(number) < 1e13
            ? number
            : throw new FormatException($"\"{name}\" must be a number, not {ReadContext.Shorten(value.GetRawText())}.");
    }

    /// <summary>Reads each object of a list, and adds its place to any complaint about it.</summary>
    public static void ForEach(JsonElement root, string name, Action<JsonElement> read)
    {
        if (!root.TryGetProperty(name, out var list) || list.ValueKind == JsonValueKind.Null)
            return;
        if (list.ValueKind != JsonValueKind.Array)
            throw new FormatException($"\"{name}\" must be a list.");
        foreach (var (index, entry) in list.EnumerateArray().Index())
        {
            try
            {
                read(entry.ValueKind == JsonValueKind.Object ? entry : throw new FormatException("it must be an object."));
            }
            catch (FormatException error)
            {
                throw new FormatException($"{name}[{index}]: {error.Message}", error);
            }
        }
    }
}
