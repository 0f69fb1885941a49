using System.Buffers.Binary;
using System.IO.Compression;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Files;

/// <summary>Opens gzip and zip in memory. An entry's name is only ever a name, so an archive cannot reach the disk.</summary>
internal static class Archives
{
    private const int MostEntries = 100_000;

    public static FileContent Gunzip(FileContent file, ReadContext context)
    {
        var bytes = Unpack(() => new GZipStream(new MemoryStream(file.Bytes), CompressionMode.Decompress), file.Name, context);

        // GZipStream takes a cut-off file for a whole one. A whole one ends with the length of its last member, or with padding.
        var stated = file.Bytes.Length < 18 ? uint.MaxValue : BinaryPrimitives.ReadUInt32LittleEndian(file.Bytes.AsSpan(^4));
        var hasMoreMembers = file.Bytes.AsSpan(1).IndexOf((ReadOnlySpan<byte>)[0x1f, 0x8b, 8]) >= 0;
        if (stated != bytes.Length && !(stated < bytes.Length && (hasMoreMembers || stated == 0)))
            throw new InputException($"{file.Name}: the gzip data is cut off. Copy or download the file again.");

        var inner = file.Extension is ".gz" or ".gzip" ? Path.GetFileNameWithoutExtension(file.FileName) : file.FileName;
        return new(file.Name, inner, bytes)
        {
            Sidecar = extension =>
                file.Sidecar(extension) is { Bytes: [0x1f, 0x8b, ..] } packed ? Gunzip(packed, context) : file.Sidecar(extension),
        };
    }

    /// <summary>The map files in a zip, by name. Each is unpacked when its turn comes.</summary>
    public static IEnumerable<FileContent> Unzip(FileContent file, ReadContext context)
    {
        var entries = Entries(file);
        var maps = MapFileNames.Pick(entries.Keys).ToList();
        if (maps.Count == 0)
        {
            throw new InputException(entries.ContainsKey("[Content_Types].xml") || entries.ContainsKey("mimetype")
                ? $"{file.Name}: this is a spreadsheet or a document. Save the sheet as CSV."
                : $"{file.Name}: the archive holds no map file. It holds: {ReadContext.Some(entries.Keys.DefaultIfEmpty("nothing"))}.");
        }
        return maps.Select(name => Extract(entries[name]));

        FileContent Extract(ZipArchiveEntry entry)
        {
            var name = $"{file.Name}/{ReadContext.Shorten(entry.FullName)}";
            if (entry.IsEncrypted)
                throw new InputException($"{name}: the entry has a password. Unpack the archive first.");
            if (entry.Length > context.UnpackedBytesLeft)
                context.CountUnpackedBytes(name, entry.Length);
            var bytes = Unpack(entry.Open, name, context);
            if (System.IO.Hashing.Crc32.HashToUInt32(bytes) != entry.Crc32)
                throw new InputException($"{name}: the packed data is damaged: its checksum is wrong.");
            return new(name, FileContent.LastSegment(entry.FullName), bytes)
            {
                Sidecar = extension =>
                    entries.TryGetValue(Path.ChangeExtension(entry.FullName, extension), out var other) ? Extract(other) : null,
            };
        }
    }

    private static Dictionary<string, ZipArchiveEntry> Entries(FileContent file)
    {
        try
        {
            var all = new ZipArchive(new MemoryStream(file.Bytes), ZipArchiveMode.Read).Entries;
            if (all.Count > MostEntries)
                throw new InputException($"{file.Name}: the archive has more than {MostEntries:N0} entries.");
            var entries = new Dictionary<string, ZipArchiveEntry>(StringComparer.OrdinalIgnoreCase);
            foreach (var entry in all.Where(entry => !entry.FullName.EndsWith('/')))
            {
                if (!entries.TryAdd(entry.FullName, entry))
                    throw new InputException($"{file.Name}: the archive holds {ReadContext.Shorten(entry.FullName)} twice.");
            }
            return entries;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentException)
        {
            throw new InputException($"{file.Name}: the zip archive is damaged or cut off. {error.Message}", error);
        }
    }

    // Unpacks twice. The first pass only counts, so that a bomb is refused before it has any memory.
    private static byte[] Unpack(Func<Stream> open, string name, ReadContext context)
    {
        try
        {
            long length = 0;
            using (var counted = open())
            {
                var scratch = new byte[1 << 16];
                for (int read; (read = counted.Read(scratch)) > 0; length += read)
                {
                    context.Cancel.ThrowIfCancellationRequested();
                    context.CountUnpackedBytes(name, read);
                }
            }

            var bytes = FileContent.Allocate(length, name);
            using var stream = open();
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"{name}: the packed data is damaged, or packed by an unknown method. {error.Message}", error);
        }
    }
}
