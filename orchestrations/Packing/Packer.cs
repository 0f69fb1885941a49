using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text.Json;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Scratch;

namespace MapLabel.Orchestrations.Packing;

/// <summary>Writes the engine's records. A style goes in as its number, and the blob's header holds each one once.</summary>
internal sealed class Packer(StyleTexts texts, byte[] buffer) : ByteWriter(buffer)
{
    private readonly Dictionary<LabelStyle, int> numbers = new(ReferenceEqualityComparer.Instance);
    private readonly Numbering<string> styles = new();
    private (LabelStyle? Style, int Number) last;

    public IReadOnlyList<string> StyleTexts => styles.Values;

    public IEnumerable<LabelStyle> Styles => numbers.Keys;

    public void Style(LabelStyle style)
    {
        if (!ReferenceEquals(style, last.Style))
        {
            if (!numbers.TryGetValue(style, out var number))
                numbers[style] = number = styles.Of(texts.Of(style));
            last = (style, number);
        }

        Count(last.Number);
    }

    public void List<T>(IReadOnlyList<T> items, Action<Packer, T> write)
    {
        var count = items.Count;
        Count(count);
        for (var i = 0; i < count; i++)
            write(this, items[i]);
    }

    public void Optional<T>(T? item, Action<Packer, T> write) where T : class
    {
        Flag(item is not null);
        if (item is not null)
            write(this, item);
    }
}

internal sealed class Unpacker(ArraySegment<byte> bytes, LabelStyle[] styles, RecentTexts texts) : ByteReader(bytes)
{
    public override string Text() => texts.Of(Bytes());

    public LabelStyle Style() => styles[Count()];

    public T[] List<T>(Func<Unpacker, T> read)
    {
        var count = Count();
        var items = count == 0 ? [] : new T[count];
        for (var i = 0; i < count; i++)
            items[i] = read(this);
        return items;
    }

    public T? Optional<T>(Func<Unpacker, T> read) where T : class => Flag() ? read(this) : null;
}

/// <summary>One job's styles as JSON and back. Each is converted once, so features that look alike share an instance again.</summary>
internal sealed class StyleTexts
{
    private readonly ConcurrentDictionary<LabelStyle, string> texts = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<UInt128, LabelStyle> styles = new();

    public string Of(LabelStyle style) => texts.GetOrAdd(style, each => JsonSerializer.Serialize(each, Codecs.Json));

    /// <summary>Every shelf repeats hundreds of styles, so they are known again by a hash of their bytes.</summary>
    public LabelStyle StyleOf(ArraySegment<byte> text) => styles.GetOrAdd(
        XxHash128.HashToUInt128(text), static (_, json) => JsonSerializer.Deserialize<LabelStyle>(json, Codecs.Json)!, text);
}
