using MapLabel.Engine;
using MapLabel.Orchestrations.Reports;
using MapLabel.Rendering.Results;

namespace MapLabel.Orchestrations.Direct;

/// <summary>
/// A folder in which results appear whole or not at all. They are written to a hidden folder inside it and then renamed,
/// with the report leaving first and arriving last: wherever there is a report, the files that it lists belong to it.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    /// <summary>Windows renames no file that another program has open.</summary>
    private const int WindowsFileInUse = unchecked((int)0x8007_0020);

    /// <summary>A virus scanner or an indexer holds a new file for a moment.</summary>
    private const int RenameAttempts = 20;
    private static readonly TimeSpan RenamePause = TimeSpan.FromMilliseconds(100);

    private readonly string path;
    private readonly string staging;
    private readonly bool existed;
    private readonly FileStream claim;

    public ResultFolder(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || File.Exists(path))
            throw new InputException($"--out: '{path}' is not a folder.");

        this.path = path;
        staging = Path.Combine(path, ".maplabel-partial");
        existed = Directory.Exists(path);
        Directory.CreateDirectory(path);
        claim = Claim(Path.Combine(path, ".maplabel-lock"));

        // A run that was killed may have left its files.
        if (Directory.Exists(staging))
            Directory.Delete(staging, recursive: true);
        Directory.CreateDirectory(staging);
    }

    /// <param name="file">The name of a result. A slash in it parts folders.</param>
    public Stream Create(string file)
    {
        if (!ResultNames.IsOne(file))
            throw new ArgumentException($"No result is named '{file}'.", nameof(file));
        if (LinkOnWayTo(file) is { } link)
            throw new InputException($"--out: {link} is a link, and results are not written through one. Remove it.");

        var staged = Path.Combine(staging, file);
        Directory.CreateDirectory(Path.GetDirectoryName(staged)!);
        return new FileStream(staged, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 1 << 16);
    }

    /// <summary>Replaces the earlier results. Of other files, only those that the earlier report lists are removed.</summary>
    public void Commit(IReadOnlyList<string> files)
    {
        string[] others = [.. files.Where(file => file != Report.FileName)];
        string[] replaced = [Report.FileName, .. others, .. Stale(files)];
        var done = new Stack<(string From, string To)>();

        void Move(string from, string to)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(to)!);
            Rename(from, to);
            done.Push((from, to));
        }

        try
        {
            foreach (var file in replaced.Where(file => File.Exists(Path.Combine(path, file))))
                Move(Path.Combine(path, file), Path.Combine(staging, file + ".earlier"));
            foreach (var file in others.Append(Report.FileName))
                Move(Path.Combine(staging, file), Path.Combine(path, file));
        }
        catch
        {
            foreach (var (from, to) in done)
                Rename(to, from);
            throw;
        }
        finally
        {
            RemoveEmptyFolders(replaced);
        }
    }

    public void Dispose()
    {
        if (Directory.Exists(staging))
            Directory.Delete(staging, recursive: true);
        claim.Dispose();
        if (!existed && Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any())
            Directory.Delete(path);
    }

    private static void Rename(string from, string to)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(from, to);
                return;
            }
            catch (IOException error) when (error.HResult == WindowsFileInUse)
            {
                if (attempt == RenameAttempts)
                    throw new IOException($"{from} is open in another program. Close it there, and run again.", error);
                Thread.Sleep(RenamePause);
            }
        }
    }

    private FileStream Claim(string lockFile)
    {
        try
        {
            return new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException busy) when (File.Exists(lockFile))
        {
            throw new IOException($"Another run is writing to {path}.", busy);
        }
    }

    private IEnumerable<string> Stale(IReadOnlyList<string> files) =>
        Report.FilesListedIn(Path.Combine(path, Report.FileName))
            .Except(files)
            .Where(file => ResultNames.IsOne(file) && LinkOnWayTo(file) is null);

    /// <summary>The folders between this one and a file, from the innermost.</summary>
    private IEnumerable<DirectoryInfo> FoldersOf(string file)
    {
        for (var end = file.LastIndexOf('/'); end > 0; end = file.LastIndexOf('/', end - 1))
            yield return new DirectoryInfo(Path.Combine(path, file[..end]));
    }

    /// <summary>A link may lead out of the folder, as to the user's own glyphs.</summary>
    private string? LinkOnWayTo(string file) =>
        FoldersOf(file).FirstOrDefault(folder => folder.LinkTarget is not null)?.FullName;

    private void RemoveEmptyFolders(IEnumerable<string> files)
    {
        foreach (var folder in files.SelectMany(FoldersOf))
        {
            if (folder.Exists && !folder.EnumerateFileSystemInfos().Any())
                folder.Delete();
        }
    }
}
