using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MapLabel.Orchestrations.Reports;

namespace MapLabel.Cli.Viewing;

/// <summary>
/// How <c>label</c> made each folder of results, kept among the user's own files. A result holds no path, and a folder
/// from someone else must never decide what runs.
/// </summary>
internal sealed class RunMemory(string directory)
{
    /// <summary>Beyond this many folders, the oldest are forgotten.</summary>
    public const int MostRuns = 200;

    private const int FormatVersion = 1;

    /// <summary>Does nothing where it cannot write, since the map is made all the same.</summary>
    public void Remember(string folder, LabelRun run)
    {
        try
        {
            var file = FileOf(folder);
            Directory.CreateDirectory(directory);
            File.Delete(file);
            if (run.MayHoldKey)
                return;

            Write(file, run, ReportHash(folder));
            ForgetOldest();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The viewer then says what to run by hand.
        }
    }

    /// <summary>Null unless the folder still holds the results of the remembered run.</summary>
    public LabelRun? Recall(string folder)
    {
        try
        {
            var stored = JsonElement.Parse(File.ReadAllBytes(FileOf(folder)));
            string[] Words(string name) =>
                [.. stored.GetProperty(name).EnumerateArray().Select(word => word.ToString())];

            var isCurrent = stored.GetProperty("formatVersion").GetInt32() == FormatVersion
                && stored.GetProperty("report").ToString() == ReportHash(folder);
            return isCurrent
                ? new LabelRun(stored.GetProperty("directory").ToString(), Words("inputs"), Words("options"))
                : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or JsonException
            or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    private static string ReportHash(string folder)
    {
        using var report = File.OpenRead(Path.Combine(folder, Report.FileName));
        return Convert.ToHexStringLower(SHA256.HashData(report));
    }

    // By hand, since the serialiser's start would add to the time of every small map.
    private static void Write(string file, LabelRun run, string report)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var stream = new FileStream(file, options);
        using var json = new Utf8JsonWriter(stream);

        void WriteWords(string name, IReadOnlyList<string> words)
        {
            json.WriteStartArray(name);
            foreach (var word in words)
                json.WriteStringValue(word);
            json.WriteEndArray();
        }

        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("report", report);
        json.WriteString("directory", run.Directory);
        WriteWords("inputs", run.Inputs);
        WriteWords("options", run.Options);
        json.WriteEndObject();
    }

    private void ForgetOldest()
    {
        var files = Directory.GetFiles(directory, "*.json");
        if (files.Length <= MostRuns)
            return;

        foreach (var file in files.OrderByDescending(File.GetLastWriteTimeUtc).Skip(MostRuns))
            File.Delete(file);
    }

    private string FileOf(string folder)
    {
        var path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        var comparable = OperatingSystem.IsWindows() ? path.ToUpperInvariant() : path;
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(comparable));
        return Path.Combine(directory, $"{Convert.ToHexStringLower(hash)}.json");
    }
}
