using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Files;

/// <summary>A file's bytes, from disk or from within an archive.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="FileName">Its own name, without folders.</param>
internal sealed record FileContent(string Name, string FileName, IByteSource Bytes) : IDisposable
{
    public const int HeadSize = 4096;

    /// <summary>Opens the file of the same stem with another extension, such as <c>.dbf</c>.</summary>
    public Func<string, FileContent?> Sidecar { get; init; } = _ => null;

    /// <summary>Set where these very bytes are a file on this machine.</summary>
    public string? LocalPath { get; init; }

    /// <summary>The first bytes, by which a format is known.</summary>
    public byte[] Head { get; } = Bytes.Copy(0, HeadSize);

    public string Extension => Path.GetExtension(FileName).ToLowerInvariant();

    public string Stem
    {
        get
        {
            var stem = Path.GetFileNameWithoutExtension(FileName);
            stem = stem.EndsWith(".osm", StringComparison.OrdinalIgnoreCase) ? stem[..^4] : stem;
            return stem.Length > 0 ? stem : "map";
        }
    }

    public static string LastSegment(string name) => name[(name.LastIndexOfAny(['/', '\\']) + 1)..];

    public static FileContent Open(InputFile input, ReadContext context)
    {
        Stream? stream = null;
        try
        {
            stream = input.Open();
            var isInPlace = stream.CanSeek && stream.Length > stream.Position;
            IByteSource bytes = isInPlace ? InPlace(stream, input.Name, context) : Spooled(stream, input.Name, context);
            return new FileContent(input.Name, LastSegment(input.Name), bytes)
            {
                LocalPath = isInPlace ? input.LocalPath : null,
                Sidecar = extension => OpenBeside(input, extension, context),
            };
        }
        catch (Exception error)
        {
            stream?.Dispose();

            // Only for local files: a storage fault may pass, and must stay fit for a retry.
            var isUnreadable = error is (IOException and not DiskFullException) or UnauthorizedAccessException or ArgumentException;
            if (input.LocalPath is null || !isUnreadable)
                throw;

            var isMissing = stream is null && error is FileNotFoundException or DirectoryNotFoundException;
            throw new InputException($"{input.Name}: {(isMissing ? "there is no such file." : error.Message)}", error);
        }
    }

    public InputException Fault(string place, string cause, Exception? inner = null) => new($"{Name}, {place}: {cause}", inner);

    public void Dispose() => Bytes.Dispose();

    private static StreamBytes InPlace(Stream stream, string name, ReadContext context)
    {
        context.CountBytes(name, stream.Length - stream.Position);
        return new StreamBytes(stream);
    }

    /// <summary>A pipe can be read only once, and text is read twice: for its encoding, and then for its content.</summary>
    private static Spool Spooled(Stream stream, string name, ReadContext context)
    {
        var spool = context.NewSpool();
        spool.Append(stream, piece => context.CountBytes(name, piece.Length));
        stream.Dispose();
        return spool;
    }

    private static FileContent? OpenBeside(InputFile input, string extension, ReadContext context) =>
        input.LocalPath is { } path && FindBeside(path, extension) is { } found ? Open(InputFile.FromPath(found), context) : null;

    private static string? FindBeside(string path, string extension)
    {
        var wanted = Path.GetFullPath(Path.ChangeExtension(path, extension));
        if (File.Exists(wanted))
            return Path.ChangeExtension(path, extension);

        return Directory.EnumerateFiles(Path.GetDirectoryName(wanted)!)
            .Where(other => other.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            .Min(StringComparer.Ordinal);
    }
}
