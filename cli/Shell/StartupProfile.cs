using System.Runtime;
using MapLabel.Engine.Work;

namespace MapLabel.Cli.Shell;

/// <summary>
/// A third of a small map's time goes to loading code. Told what the last such run loaded, the runtime does that ahead
/// of need, on the core that is idle while the map is read.
/// </summary>
internal sealed class StartupProfile
{
    /// <summary>Runs with other options load other code. So many profiles are kept, of about 100 kB each.</summary>
    private const int Kept = 32;

    private const string RecordName = "record";

    /// <summary>Writing a profile takes a fiftieth of a second. Repeating a command within this time teaches nothing new.</summary>
    private static readonly TimeSpan Fresh = TimeSpan.FromHours(1);

    private readonly string folder = Path.Combine(ToolFolders.Cache, "startup");
    private readonly string ofKind;
    private readonly string ofCommand;

    /// <summary>The runtime writes where it has read, if that folder is there, and must never read what another run is writing.</summary>
    private readonly string ownFolder;

    public StartupProfile(string[] args)
    {
        var kind = HashOf(Array.ConvertAll(args, word => word.StartsWith('-') ? word : Path.GetExtension(word))) % Kept;
        ofKind = $"{kind}.*";
        ofCommand = Path.Combine(folder, $"{kind}.{HashOf([AppContext.BaseDirectory, .. args])}.profile");
        ownFolder = Path.Combine(folder, Path.GetRandomFileName());
        IfPossible(() => InOwnFolder(Start));
    }

    /// <summary>Keeps what this run has loaded, in place of the profile that it began with.</summary>
    public void Keep()
    {
        if (DateTime.UtcNow - File.GetLastWriteTimeUtc(ofCommand) > Fresh)
            IfPossible(() => InOwnFolder(Write));
    }

    private static ulong HashOf(string[] words)
    {
        var hash = default(ContentHash);
        foreach (var word in words)
            hash = hash.With(word);
        return hash.Value;
    }

    private static void IfPossible(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without a cache folder, a run only starts more slowly.
        }
    }

    private void InOwnFolder(Action<string> useRecord)
    {
        var record = Path.Combine(ownFolder, RecordName);
        Directory.CreateDirectory(ownFolder);
        try
        {
            useRecord(record);
        }
        finally
        {
            File.Delete(record);
            Directory.Delete(ownFolder);
        }
    }

    private void Start(string record)
    {
        if ((File.Exists(ofCommand) ? [ofCommand] : Directory.GetFiles(folder, ofKind)) is [var earlier, ..])
            File.Copy(earlier, record);
        ProfileOptimization.SetProfileRoot(ownFolder);
        ProfileOptimization.StartProfile(RecordName);
    }

    private void Write(string record)
    {
        ProfileOptimization.StartProfile(null);
        if (!File.Exists(record))
            return;
        Array.ForEach(Directory.GetFiles(folder, ofKind), File.Delete);
        File.Move(record, ofCommand, overwrite: true);
    }
}
