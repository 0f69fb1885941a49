using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using MapLabel.Engine;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Files;

/// <summary>Unpacks gzip and zip into scratch space. An entry's name is only ever a name, so an archive cannot choose a path.</summary>
internal static class Archives
{
    private const int MostEntries = 100_000;
    private const int PieceSize = 1 << 16;

    public static bool IsGzip(FileContent file) => file.Head is [0x1f, 0x8b, ..];

    public static bool IsZip(FileContent file) => file.Head is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    public static FileContent Gunzip(FileContent file, ReadContext context)
    {
        var bytes = Unpack(() => new GZipStream(file.Bytes.Open(), CompressionMode.Decompress), file.Name, context, out _);
        if (!IsWhole(file.Bytes, bytes.Length))
            throw new InputException($"{file.Name}: the gzip data is cut off. Copy or download the file again.");

        FileContent? Sidecar(string extension)
        {
            var sidecar = file.Sidecar(extension);
            if (sidecar is null || !IsGzip(sidecar))
                return sidecar;
            using (sidecar)
                return Gunzip(sidecar, context);
        }

        var inner = file.Extension is ".gz" or ".gzip" ? Path.GetFileNameWithoutExtension(file.FileName) : file.FileName;
        return new FileContent(file.Name, inner, bytes) { Sidecar = Sidecar };
    }

    /// <summary>The map files in a zip, by name. Each is unpacked when its turn comes.</summary>
    public static IEnumerable<FileContent> Unzip(FileContent file, ReadContext context)
    {
        var entries = Entries(file);
        var maps = MapFileNames.Pick(entries.Keys).ToList();
        if (maps.Count == 0)
        {
            throw NotAMapException.For(file, entries.ContainsKey("[Content_Types].xml") || entries.ContainsKey("mimetype")
                ? "this is a spreadsheet or a document. Save the sheet as .xlsx or CSV."
                : $"the archive holds no map file. It holds: {ReadContext.Some(entries.Keys.DefaultIfEmpty("nothing"))}.");
        }

        FileContent WithSidecars(string name) => Extract(file, entries[name], context) with
        {
            Sidecar = extension => Path.ChangeExtension(name, extension) is var other && entries.ContainsKey(other)
                ? WithSidecars(other)
                : null,
        };
        return maps.Select(WithSidecars);
    }

    public static FileContent Extract(FileContent zip, ZipArchiveEntry entry, ReadContext context)
    {
        var name = NameOf(zip, entry);
        if (entry.IsEncrypted)
            throw new InputException($"{name}: the entry has a password. Unpack the archive first.");
        if (entry.Length > context.UnpackedBytesLeft)
            context.CountUnpackedBytes(name, entry.Length);
        var bytes = Unpack(entry.Open, name, context, out var checksum);
        RequireChecksum(entry, name, checksum);

        // Every KMZ calls its main file doc.kml.
        var fileName = entry.FullName == "doc.kml" ? $"{zip.Stem}.kml" : FileContent.LastSegment(entry.FullName);
        return new(name, fileName, bytes);
    }

    /// <summary>A large entry that is not packed is read where it lies, since it may not fit the scratch space.</summary>
    /// <returns>Null for any other.</returns>
    public static FileContent? InPlace(FileContent zip, ZipArchiveEntry entry)
    {
        const long Large = 64 << 20;
        if (entry.IsEncrypted || entry.Length < Large || entry.CompressedLength != entry.Length)
            return null;

        // The library does not tell where an entry's bytes begin, but it leaves the file there when it reads the first.
        var stream = zip.Bytes.Open();
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read);
        using var content = archive.GetEntry(entry.FullName)!.Open();
        content.ReadByte();
        var (start, end) = (stream.Position - 1, stream.Position - 1 + entry.Length);
        return end > zip.Bytes.Length
            ? null
            : new(NameOf(zip, entry), FileContent.LastSegment(entry.FullName), new ByteSlice(zip.Bytes, start, end, owned: null));
    }

    public static bool Holds(FileContent zip, string entry) => Entries(zip).ContainsKey(entry);

    /// <summary>Holds a zip to the limits before a library unpacks it.</summary>
    public static void Verify(FileContent zip, ReadContext context)
    {
        foreach (var entry in Entries(zip).Values)
        {
            var name = NameOf(zip, entry);
            RequireChecksum(entry, name, ChecksumOf(entry.Open, name, context));
        }
    }

    private static string NameOf(FileContent zip, ZipArchiveEntry entry) => $"{zip.Name}/{ReadContext.Shorten(entry.FullName)}";

    private static void RequireChecksum(ZipArchiveEntry entry, string name, uint checksum)
    {
        if (checksum != entry.Crc32)
            throw new InputException($"{name}: the packed data is damaged: its checksum is wrong.");
    }

    public static Dictionary<string, ZipArchiveEntry> Entries(FileContent file)
    {
        try
        {
            var all = new ZipArchive(file.Bytes.Open(), ZipArchiveMode.Read).Entries;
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

    /// <summary>
    /// GZipStream takes a cut-off file for a whole one. A whole one ends with the length of its last member, or with padding.
    /// </summary>
    private static bool IsWhole(IByteSource gzip, long unpacked)
    {
        const int ShortestGzip = 18;
        if (gzip.Length < ShortestGzip)
            return false;

        // The format keeps only the lowest 32 bits of a length.
        var stated = BinaryPrimitives.ReadUInt32LittleEndian(gzip.Copy(gzip.Length - sizeof(uint), sizeof(uint)));
        return stated == (uint)unpacked || (stated < unpacked && (stated == 0 || HasMoreMembers(gzip)));
    }

    private static bool HasMoreMembers(IByteSource gzip)
    {
        ReadOnlySpan<byte> memberStart = [0x1f, 0x8b, 8];
        for (long offset = 1; offset < gzip.Length; offset += PieceSize)
        {
            if (gzip.Copy(offset, PieceSize + memberStart.Length).AsSpan().IndexOf(memberStart) >= 0)
                return true;
        }

        return false;
    }

    /// <summary>Unpacks twice. The first pass only counts, so that a bomb is refused before it fills the disk.</summary>
    private static Spool Unpack(Func<Stream> open, string name, ReadContext context, out uint checksum)
    {
        checksum = ChecksumOf(open, name, context);
        using var stream = open();
        var spool = context.NewSpool();
        spool.Append(stream, _ => context.Cancel.ThrowIfCancellationRequested());
        return spool;
    }

    private static uint ChecksumOf(Func<Stream> open, string name, ReadContext context)
    {
        var piece = new byte[PieceSize];
        var sum = new Crc32();
        try
        {
            using var counted = open();
            while (counted.Read(piece) is > 0 and var read)
            {
                context.Cancel.ThrowIfCancellationRequested();
                context.CountUnpackedBytes(name, read);
                sum.Append(piece.AsSpan(0, read));
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"{name}: the packed data is damaged, or packed by an unknown method. {error.Message}", error);
        }

        return sum.GetCurrentHashAsUInt32();
    }
}
