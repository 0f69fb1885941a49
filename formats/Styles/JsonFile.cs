using System.Text.Json;
using MapLabel.Engine;
using MapLabel.Engine.Settings;

namespace MapLabel.Formats.Styles;

/// <summary>Reads a style, settings or profile file as it was saved or typed.</summary>
internal static class JsonFile
{
    public static JsonElement Read(string path)
    {
        byte[] bytes;
        try
        {
            using var stream = File.OpenRead(path);
            bytes = TolerantJson.ReadBounded(stream, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "this is a folder, not a file." : File.Exists(path) ? error.Message : "no such file.";
            throw new InputException($"{path}: {cause}", error);
        }
        return TolerantJson.Parse(bytes, path);
    }
}
