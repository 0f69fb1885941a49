namespace MapLabel.Formats.Scratch;

/// <summary>The disk has no room for a job's scratch files. Trying again on the same machine cannot help.</summary>
internal sealed class DiskFullException(string message, Exception? inner = null) : IOException(message, inner);

/// <summary>Files in the temporary folder that are gone once they are closed, even if the process is killed.</summary>
internal static class ScratchFile
{
    private const string Prefix = "maplabel-";

    /// <summary>Marks the files that Windows does not delete by itself.</summary>
    private const string SharedEnding = ".scratch";

    private static string FolderVariable => OperatingSystem.IsWindows() ? "TMP" : "TMPDIR";

    private static string Advice => $"Free some space, or set {FolderVariable} to a folder on a larger disk.";

    public static FileStream Create(int bufferSize = 0)
    {
        var file = InTemporaryFolder(path => DeletedOnClose(path, bufferSize));
        Unlink(file);
        return file;
    }

    /// <summary>
    /// For a library that takes a path. Call <see cref="Unlink"/> as soon as it has the file open, and have it close
    /// the file before this is disposed of. On Windows, a killed process leaves the file to the next call.
    /// </summary>
    public static FileStream CreateNamed()
    {
        if (!OperatingSystem.IsWindows())
            return InTemporaryFolder(path => DeletedOnClose(path, bufferSize: 0));

        var file = InTemporaryFolder(path => new SharedFile(path + SharedEnding));
        foreach (var left in Directory.EnumerateFiles(Path.GetTempPath(), $"{Prefix}*{SharedEnding}"))
            DeleteUnlessOpen(left);
        return file;
    }

    /// <summary>On Windows a file keeps its name until it is closed.</summary>
    public static void Unlink(FileStream file)
    {
        if (!OperatingSystem.IsWindows())
            File.Delete(file.Name);
    }

    public static bool IsDiskFull(Exception error)
    {
        const int NoSpace = 28;
        const int OverQuota = 122;
        const int WindowsDiskFull = unchecked((int)0x8007_0070);
        return error is DiskFullException or IOException { HResult: NoSpace or OverQuota or WindowsDiskFull };
    }

    public static DiskFullException Full(Exception cause) =>
        new($"The disk of {Path.GetTempPath()} is full, so this map's scratch files do not fit. {Advice}", cause);

    private static FileStream InTemporaryFolder(Func<string, FileStream> create)
    {
        var folder = Path.GetTempPath();
        try
        {
            return create(Path.Combine(folder, $"{Prefix}{Guid.NewGuid():N}"));
        }
        catch (IOException error) when (IsDiskFull(error))
        {
            throw Full(error);
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw new DirectoryNotFoundException(
                $"No scratch file can be made in {folder}. Set {FolderVariable} to a folder that can be written.", error);
        }
    }

    private static FileStream DeletedOnClose(string path, int bufferSize)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.ReadWrite | FileShare.Delete,
            Options = FileOptions.DeleteOnClose,
            BufferSize = bufferSize,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new FileStream(path, options);
    }

    private static void DeleteUnlessOpen(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A running job has it open, or a virus scanner. A later call tries again.
        }
    }

    /// <summary>
    /// Windows lets only those open a delete-on-close file who allow its deletion, and SQLite does not. So this is an
    /// ordinary file, which nobody can delete while it is open.
    /// </summary>
    private sealed class SharedFile(string path)
        : FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0)
    {
        protected override void Dispose(bool disposing)
        {
            base.Dispose(disposing);
            if (disposing)
                DeleteUnlessOpen(Name);
        }

        public override async ValueTask DisposeAsync()
        {
            await base.DisposeAsync();
            DeleteUnlessOpen(Name);
        }
    }
}
