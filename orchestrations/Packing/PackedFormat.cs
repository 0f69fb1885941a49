using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Scratch;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Packing;

/// <summary>Gives so many bytes of a blob from an offset, or as many as there are.</summary>
internal delegate Task<ArraySegment<byte>> RangeReader(long offset, int most);

/// <summary>
/// A shelf as bytes: four of signature, one of version, four for the header's length, the header, and the sections.
/// The header lists the styles and each section's key and length, so that a range of keys can be fetched alone.
/// A single value is a shelf with one item.
/// </summary>
internal sealed class PackedFormat
{
    public const byte Version = 6;

    /// <summary>Asks a <see cref="RangeReader"/> for all that is left.</summary>
    public const int ToTheEnd = int.MaxValue;

    /// <summary>The first read takes this much, which mostly holds the header, and all of a small shelf.</summary>
    private const int FirstRead = 1 << 16;
    private const int PreambleSize = 9;
    private const int LargestKeptBuffer = 16 << 20;

    private readonly StyleTexts styles = new();

    /// <summary>Growing a buffer of some megabytes for each shelf took longer than filling it.</summary>
    private readonly ConcurrentBag<byte[]> buffers = [];

    private static ReadOnlySpan<byte> Signature => "MLBL"u8;

    public static Shelf<T> ShelfOf<T>(T value) where T : class
    {
        var shelf = new Shelf<T>();
        shelf.Add(0, value);
        return shelf;
    }

    /// <param name="take">Gets the bytes in a buffer that is used again once it returns.</param>
    public TResult Pack<T, TResult>(Shelf<T> shelf, Func<ReadOnlySpan<byte>, TResult> take) where T : class
    {
        var codec = Codecs.For(typeof(T));
        var body = NewPacker();
        List<(long Key, int Length)> sections = [];
        foreach (var (key, items) in shelf.Sections)
        {
            var start = body.Length;
            items.ForEach(item => codec.Write(body, item));
            sections.Add((key, body.Length - start));
        }

        var header = new Packer(styles, []);
        header.List(body.StyleTexts, (to, text) => to.Text(text));
        header.List(sections, WriteSection);

        var head = new ByteWriter();
        head.Raw(Signature);
        head.Byte(Version);
        head.Struct(header.Length);
        head.Raw(header.Written);
        body.Prepend(head.Written);
        var result = take(body.Written);
        if (body.Buffer.Length <= LargestKeptBuffer)
            buffers.Add(body.Buffer);
        return result;
    }

    public ReadOnlyMemory<byte> Pack<T>(Shelf<T> shelf) where T : class => Pack(shelf, bytes => bytes.ToArray());

    public ReadOnlyMemory<byte> PackOne<T>(T value) where T : class => Pack(ShelfOf(value));

    /// <exception cref="InvalidDataException">The bytes are not of this format and version.</exception>
    public async Task<Shelf<T>> UnpackAsync<T>(string name, RangeReader read, long firstKey, long lastKey) where T : class
    {
        var first = await read(0, FirstRead);
        async Task<ArraySegment<byte>> FetchAsync(long offset, int length) =>
            offset + length <= first.Count ? first.Slice((int)offset, length) : await read(offset, length);

        var headerLength = HeaderLength(name, first);
        var recent = new RecentTexts();
        var header = new Unpacker(await FetchAsync(PreambleSize, headerLength), [], recent);
        var texts = header.List(from => from.Bytes());
        var sections = header.List(from => (Key: from.Signed(), Length: from.Count()));
        var before = sections.Where(section => section.Key < firstKey).Sum(section => section.Length);
        var wanted = Array.FindAll(sections, section => section.Key >= firstKey && section.Key <= lastKey);
        var shelf = new Shelf<T>();
        if (wanted.Length == 0)
            return shelf;

        var used = Array.ConvertAll(texts, styles.StyleOf);
        var bytes = await FetchAsync(PreambleSize + headerLength + before, wanted.Sum(section => section.Length));
        var codec = Codecs.For(typeof(T));
        foreach (var (key, length) in wanted)
        {
            List<T> items = [];
            for (var section = new Unpacker(bytes[..length], used, recent); !section.IsAtEnd;)
                items.Add((T)codec.Read(section));
            shelf.AddRange(key, items);
            bytes = bytes[length..];
        }

        return shelf;
    }

    public async Task<T> UnpackOneAsync<T>(string name, ArraySegment<byte> bytes) where T : class =>
        (await UnpackAsync<T>(name, ReaderOf(bytes), firstKey: 0, lastKey: 0)).Sections[0][0];

    public static RangeReader ReaderOf(ArraySegment<byte> bytes) =>
        (offset, most) => Task.FromResult(bytes.Slice((int)offset, Math.Min(most, bytes.Count - (int)offset)));

    /// <summary>A hash of the values, of their styles, and of the fonts that those name.</summary>
    public string Hash(object[] values)
    {
        var packer = NewPacker();
        foreach (var value in values)
            Codecs.For(value.GetType()).Write(packer, value);
        packer.List(packer.StyleTexts, (to, text) => to.Text(text));
        packer.Text(Fingerprints.OfFonts(packer.Styles));
        var hash = SHA256.HashData(packer.Written);
        buffers.Add(packer.Buffer);
        return Convert.ToHexStringLower(hash);
    }

    private Packer NewPacker() => new(styles, buffers.TryTake(out var used) ? used : []);

    private static void WriteSection(Packer to, (long Key, int Length) section)
    {
        to.Signed(section.Key);
        to.Count(section.Length);
    }

    private static int HeaderLength(string name, ReadOnlySpan<byte> start)
    {
        if (start.Length < PreambleSize || !start.StartsWith(Signature))
            throw new InvalidDataException($"{name} was not written by MapLabel.");

        // A job that an older release began starts afresh, so none of its scratch blobs is ever read.
        var version = start[Signature.Length];
        StoredVersion.Check(name, version, Version);
        if (version < Version)
            throw new InvalidDataException($"{name} is the scratch data of an older release.");
        return BinaryPrimitives.ReadInt32LittleEndian(start[(Signature.Length + 1)..]);
    }
}
