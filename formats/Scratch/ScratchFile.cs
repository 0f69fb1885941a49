namespace MapLabel.Formats.Scratch;

/// <summary>The disk has no room for a job's scratch files. Trying again on the same machine cannot help.</summary>
internal sealed class DiskFullException(string message, Exception? inner = null) : IOException(message, inner);

/// <summary>Files in the temporary folder that are gone once they are closed, even if the process is killed.</summary>
internal static class ScratchFile
{
    private static string Advice => OperatingSystem.IsWindows()
        ? "Free some space, or set TMP to a folder on a larger disk."
        : "Free some space, or set TMPDIR to a folder on a larger disk.";

    public static FileStream Create(int bufferSize = 0)
    {
        var file = CreateNamed(bufferSize);
        Unlink(file);
        return file;
    }

    /// <summary>For a library that takes a path. Call <see cref="Unlink"/> as soon as it has the file open.</summary>
    public static FileStream CreateNamed(int bufferSize = 0)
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

        try
        {
            return new FileStream(Path.Combine(Path.GetTempPath(), $"maplabel-{Guid.NewGuid():N}"), options);
        }
        catch (IOException error) when (IsDiskFull(error))
        {
            throw Full(error);
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw new DirectoryNotFoundException(
                $"No scratch file can be made in {Path.GetTempPath()}. Set TMPDIR to a folder that can be written.", error);
        }
    }

    /// <summary>Windows deletes the file by itself when its last handle goes.</summary>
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
}
