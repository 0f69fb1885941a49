using System.Text;
using System.Text.RegularExpressions;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Files;

/// <summary>
/// The stretch of a text that a tokenizer is working on. It slides into a fresh array, so a span taken from it stays valid.
/// </summary>
internal sealed partial class TextWindow(IByteSource text, InputLimits limits)
{
    private const int UsualSize = 1 << 16;
    private const int TellingStart = 64;

    private byte[] bytes = [];
    private long start;
    private int at;

    public long Offset => start + at;

    /// <summary>What lies ahead and is at hand.</summary>
    public ReadOnlySpan<byte> Ahead => bytes.AsSpan(at);

    /// <summary>The next byte, or -1 at the end.</summary>
    public int Next => Has(1) ? bytes[at] : -1;

    public void Pass(int count) => at += count;

    public ReadOnlySpan<byte> Take(int count)
    {
        at += count;
        return bytes.AsSpan(at - count, count);
    }

    /// <summary>Whether so many bytes are left. They are then in <see cref="Ahead"/>.</summary>
    public bool Has(int count) => at + count <= bytes.Length || Slide(count);

    /// <summary>How far ahead the first of the signs lies, looking from some way ahead. Without one, how much is left.</summary>
    public int DistanceTo(int from, byte one, byte other, byte third)
    {
        while (Has(from + 1))
        {
            var found = Ahead[from..].IndexOfAny(one, other, third);
            if (found >= 0)
                return from + found;
            from = Ahead.Length;
        }

        return Ahead.Length;
    }

    /// <summary>How WKT and hexadecimal WKB begin.</summary>
    [GeneratedRegex("""^"?\s*(SRID=|(MULTI|GEOMETRY|POLYGON|LINESTRING|CURVE|COMPOUND)[A-Z ]*\(|0[01][0-9A-F]{16})""",
        RegexOptions.IgnoreCase)]
    private static partial Regex ShapeStart();

    private int LongestAhead()
    {
        var head = Encoding.Latin1.GetString(text.Copy(Offset, TellingStart));
        return ShapeStart().IsMatch(head) ? limits.MaxShapeBytes : limits.MaxValueBytes;
    }

    private bool Slide(int count)
    {
        if (start + bytes.Length == text.Length)
            return false;
        var limit = count > limits.MaxValueBytes ? LongestAhead() : limits.MaxValueBytes;
        if (count > limit)
            throw new FormatException($"{LongValues.Complaint(limit)} Perhaps a quote is not closed.");

        start += at;
        at = 0;
        bytes = text.Copy(start, Math.Min(Math.Max(2 * count, UsualSize), limit));
        return count <= bytes.Length;
    }
}
