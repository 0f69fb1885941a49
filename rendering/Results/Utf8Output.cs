using System.Buffers.Text;
using System.Text;

namespace MapLabel.Rendering.Results;

/// <summary>
/// Buffered text with fixed-point numbers. Outputs are mostly numbers, and writing them as scaled
/// integers is several times faster than formatting doubles.
/// </summary>
internal sealed class Utf8Output(Stream stream) : IDisposable
{
    private const int LongestNumber = 40;

    /// <summary>Up to here, a double holds every whole number.</summary>
    private const double LargestWhole = 9e15;

    private static readonly double[] Powers =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    private readonly byte[] buffer = new byte[1 << 16];
    private int used;

    public Utf8Output Write(ReadOnlySpan<byte> bytes)
    {
        Reserve(bytes.Length);
        if (bytes.Length > buffer.Length)
        {
            stream.Write(bytes);
            return this;
        }

        bytes.CopyTo(buffer.AsSpan(used));
        used += bytes.Length;
        return this;
    }

    public Utf8Output Write(string text)
    {
        if (!Encoding.UTF8.TryGetBytes(text, buffer.AsSpan(used), out var written))
            return Write(Encoding.UTF8.GetBytes(text));
        used += written;
        return this;
    }

    public Utf8Output Write(char ascii)
    {
        Reserve(1);
        buffer[used++] = (byte)ascii;
        return this;
    }

    /// <summary>Rounded to at most so many decimals, without trailing zeros.</summary>
    public Utf8Output Number(double value, int decimals = 2)
    {
        Reserve(LongestNumber);
        if (decimals >= Powers.Length)
            return ExactNumber(value);
        var scaled = Math.Round(value * Powers[decimals]);
        if (Math.Abs(scaled) > LargestWhole)
            return ExactNumber(value);

        var digits = (ulong)Math.Abs(scaled);
        for (; decimals > 0 && digits % 10 == 0; decimals--)
            digits /= 10;

        // The digits come last first, and are then turned round.
        var start = used;
        for (var place = 0; digits > 0 || place <= decimals; place++, digits /= 10)
        {
            if (place == decimals && decimals > 0)
                buffer[used++] = (byte)'.';
            buffer[used++] = (byte)('0' + digits % 10);
        }

        if (scaled < 0)
            buffer[used++] = (byte)'-';
        buffer.AsSpan(start, used - start).Reverse();
        return this;
    }

    /// <summary>With as many digits as it takes to read the same double back.</summary>
    public Utf8Output ExactNumber(double value)
    {
        Reserve(LongestNumber);
        Utf8Formatter.TryFormat(value, buffer.AsSpan(used), out var written);
        used += written;
        return this;
    }

    public Utf8Output Numbers(ReadOnlySpan<double> values, char separator = ' ', int decimals = 2)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (i > 0)
                Write(separator);
            Number(values[i], decimals);
        }

        return this;
    }

    /// <summary>Joins the parts of a JSON list, in which every item is led by a comma.</summary>
    public async Task WriteJoinedAsync(IAsyncEnumerable<byte[]> parts)
    {
        var isFirst = true;
        await foreach (var part in parts.Where(part => part.Length > 0))
        {
            Write(isFirst ? part.AsSpan(",".Length) : part);
            isFirst = false;
        }
    }

    public void Flush()
    {
        stream.Write(buffer, 0, used);
        used = 0;
    }

    public void Dispose() => Flush();

    private void Reserve(int length)
    {
        if (used + length > buffer.Length)
            Flush();
    }
}
