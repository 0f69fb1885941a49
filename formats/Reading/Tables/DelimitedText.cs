using System.Text;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>
/// Splits UTF-8 into rows of trimmed cells. A quote counts only at a cell's start, so that 48°51'24"N survives as typed;
/// CSV libraries take it for an opening quote and swallow the rows that follow.
/// </summary>
internal sealed class DelimitedText(ReadOnlyMemory<byte> text, byte separator)
{
    private int at;
    private int nextLine = 1;

    public byte Separator => separator;

    /// <summary>The line on which the current row starts, from 1.</summary>
    public int Line { get; private set; }

    public List<string> Cells { get; } = [];

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool Next()
    {
        while (at < text.Length)
        {
            Cells.Clear();
            Line = nextLine;
            while (ReadCell(text.Span))
            {
            }
            if (Cells.Exists(cell => cell.Length > 0))
                return true;
        }
        return false;
    }

    /// <summary>True if the row goes on.</summary>
    private bool ReadCell(ReadOnlySpan<byte> all)
    {
        while (at < all.Length && all[at] == ' ')
            at++;
        var quoted = at < all.Length && all[at] == '"' ? ReadQuoted(all) : null;
        var length = all[at..].IndexOfAny(separator, (byte)'\n', (byte)'\r') is >= 0 and var found ? found : all.Length - at;
        var rest = Encoding.UTF8.GetString(all.Slice(at, length));
        // Text after the closing quote shows that the quotes were part of the name.
        Cells.Add((quoted is null ? rest : string.IsNullOrWhiteSpace(rest) ? quoted : $"\"{quoted}\"{rest}").Trim());
        if (Cells.Count > 100_000)
            throw new FormatException("the row has more than 100,000 cells.");

        at += length;
        if (at == all.Length)
            return false;
        var end = all[at++];
        if (end == '\r' && at < all.Length && all[at] == '\n')
            at++;
        nextLine += end == separator ? 0 : 1;
        return end == separator;
    }

    private string ReadQuoted(ReadOnlySpan<byte> all)
    {
        var start = ++at;
        while (true)
        {
            at += all[at..].IndexOf((byte)'"') is >= 0 and var quote
                ? quote + 1
                : throw new FormatException("a quote is opened and never closed.");
            if (at == all.Length || all[at] != '"')
                break;
            at++;
        }
        var inside = all[start..(at - 1)];
        var breaks = inside.Count((byte)'\n');
        if (breaks > 0 && all[at..].TrimStart((byte)' ') is [var next, ..] && next != separator && next is not ((byte)'\r' or (byte)'\n'))
            throw new FormatException("a quote is opened and not closed before the next row.");
        nextLine += breaks;
        return Encoding.UTF8.GetString(inside).Replace("\"\"", "\"").Replace("\r\n", "\n");
    }
}
