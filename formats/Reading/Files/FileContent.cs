using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Files;

/// <summary>A file's bytes, from disk or from within an archive.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="FileName">Its own name, without folders.</param>
internal sealed record FileContent(string Name, string FileName, byte[] Bytes)
{
    /// <summary>Finds the file of the same stem with another extension, such as <c>.dbf</c>.</summary>
    public Func<string, FileContent?> Sidecar { get; init; } = _ => null;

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

    public static FileContent Read(InputFile input, ReadContext context)
    {
        try
        {
            using var stream = input.Open();
            return new(input.Name, LastSegment(input.Name), ReadAll(stream, input.Name, context))
            {
                Sidecar = extension => input.LocalPath is { } path && FindBeside(path, extension) is { } found
                    ? Read(InputFile.FromPath(found), context)
                    : null,
            };
        }
        catch (Exception error)
            when (input.LocalPath is not null && error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Only for local files: a storage fault may pass, and must stay fit for a retry.
            var cause = error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : error.Message;
            throw new InputException($"{input.Name}: {cause}", error);
        }
    }

    public static byte[] Allocate(long length, string name) => length <= Array.MaxLength
        ? GC.AllocateUninitializedArray<byte>((int)length)
        : throw new InputException($"{name}: one file can hold at most 2 GB. Split it into several.");

    public InputException Fault(string place, string cause, Exception? inner = null) => new($"{Name}, {place}: {cause}", inner);

    private static byte[] ReadAll(Stream stream, string name, ReadContext context)
    {
        if (stream.CanSeek && stream.Length - stream.Position is > 0 and var length)
        {
            context.CountBytes(name, length);
            var bytes = Allocate(length, name);
            stream.ReadExactly(bytes);
            return bytes;
        }

        var chunks = new List<ReadOnlyMemory<byte>>();
        do
        {
            context.Cancel.ThrowIfCancellationRequested();
            var chunk = new byte[1 << 18];
            chunks.Add(chunk.AsMemory(0, stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false)));
            context.CountBytes(name, chunks[^1].Length);
        }
        while (!chunks[^1].IsEmpty);

        var all = Allocate(chunks.Sum(chunk => (long)chunk.Length), name);
        var filled = 0;
        foreach (var chunk in chunks)
        {
            chunk.CopyTo(all.AsMemory(filled));
            filled += chunk.Length;
        }
        return all;
    }

    private static string? FindBeside(string path, string extension)
    {
        var wanted = Path.GetFullPath(Path.ChangeExtension(path, extension));
        return File.Exists(wanted)
            ? Path.ChangeExtension(path, extension)
            : Directory.EnumerateFiles(Path.GetDirectoryName(wanted)!)
                .Where(other => other.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                .Min(StringComparer.Ordinal);
    }
}
