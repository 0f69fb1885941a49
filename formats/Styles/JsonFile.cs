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
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (Directory.Exists(path))
                throw new InputException($"{path}: this is a folder, not a file.", error);
            var cause = File.Exists(path) ? error.Message : "no such file.";
            throw new InputException($"{path}: {cause}", error);
        }
        return TolerantJson.Parse(bytes, path);
    }
}
