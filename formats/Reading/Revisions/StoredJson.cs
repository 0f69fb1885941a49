using System.Text.Json;
using MapLabel.Engine;
using MapLabel.Engine.Settings;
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

    /// <summary>Null unless it is a list of numbers.</summary>
    public static double[]? Numbers(JsonElement list)
    {
        static bool IsNumber(JsonElement item) =>
            item.ValueKind == JsonValueKind.Number && item.TryGetDouble(out var number) && Math.Abs(number) < 1e13;

        return list.ValueKind == JsonValueKind.Array && list.EnumerateArray().All(IsNumber)
            ? [.. list.EnumerateArray().Select(item => item.GetDouble())]
            : null;
    }

    /// <summary>False if the member is absent or null.</summary>
    public static bool Flag(JsonElement entry, string name) => entry.TryGetProperty(name, out var value) && value.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False or JsonValueKind.Null => false,
        _ => throw new FormatException($"\"{name}\" must be true or false, not {ReadContext.Shorten(value.GetRawText())}."),
    };

    public static void CheckKeys(JsonElement entry, params string[] known)
    {
        foreach (var name in entry.EnumerateObject().Select(member => member.Name).Except(known))
            throw new FormatException($"\"{ReadContext.Shorten(name)}\" is not a known key. {Spelling.Suggest(name, known)}");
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
