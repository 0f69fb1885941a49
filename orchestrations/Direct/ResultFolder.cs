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

    public Stream Create(string file) =>
        new FileStream(Path.Combine(staging, file), FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 1 << 16);

    /// <summary>Replaces the earlier results. Of other files, only those that the earlier report lists are removed.</summary>
    public void Commit(IReadOnlyList<string> files)
    {
        var others = files.Where(file => file != Report.FileName).ToList();
        var moves = new List<(string From, string To)>();
        foreach (var file in others.Prepend(Report.FileName).Concat(Stale(files)).Where(file => File.Exists(Path.Combine(path, file))))
            moves.Add((Path.Combine(path, file), Path.Combine(staging, file + ".earlier")));
        foreach (var file in others.Append(Report.FileName))
            moves.Add((Path.Combine(staging, file), Path.Combine(path, file)));

        var done = 0;
        try
        {
            for (; done < moves.Count; done++)
                File.Move(moves[done].From, moves[done].To);
        }
        catch
        {
            while (done-- > 0)
                File.Move(moves[done].To, moves[done].From);
            throw;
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

    private IEnumerable<string> Stale(IReadOnlyList<string> files)
    {
        var present = Directory.EnumerateFiles(path).Select(file => Path.GetFileName(file)).Except(files).Where(ResultNames.IsOne).ToList();
        return present.Count == 0 ? present : present.Intersect(Report.FilesListedIn(Path.Combine(path, Report.FileName)));
    }
}
