namespace MapLabel.Formats.Reading;

/// <summary>
/// A file on disk, an upload or a request's body. Its stream is opened once, need not seek, and is disposed by the reader.
/// </summary>
/// <param name="Name">What messages call the file. Its last segment names the layer.</param>
internal sealed record InputFile(string Name, Func<Stream> Open)
{
    /// <summary>Set only for files that the user named on this machine. Nothing else may look at its neighbours.</summary>
    public string? LocalPath { get; private init; }

    public static InputFile FromPath(string path) =>
        new(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0)) { LocalPath = path };

    public static InputFile FromBytes(string name, byte[] bytes) => new(name, () => new MemoryStream(bytes, writable: false));
}
