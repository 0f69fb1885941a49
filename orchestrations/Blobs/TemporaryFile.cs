namespace MapLabel.Orchestrations.Blobs;

internal static class TemporaryFile
{
    /// <summary>Keeps large transfers out of memory. The file is gone once it is closed, even if the process is killed.</summary>
    public static FileStream Create()
    {
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(file.Name);
        return file;
    }
}
