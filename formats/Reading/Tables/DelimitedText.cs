using System.Text;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>
/// Splits UTF-8 into rows of trimmed cells. A quote counts only at a cell's start, so that 48°51'24"N survives as typed;
/// CSV libraries take it for an opening quote and swallow the rows that follow.
/// </summary>
// Not Sep, which is faster but throws on blank lines, ragged rows and a stray quote, as spreadsheets and people write them.
internal sealed class DelimitedText(IByteSource source, byte separator, InputLimits limits)
{
    private const int MostCells = 100_000;
    private const byte Quote = (byte)'"';

    private readonly TextWindow text = new(source, limits);
    private long nextLine = 1;

    public byte Separator => separator;

    /// <summary>The line on which the current row starts, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>The current row as a spreadsheet numbers it, where a line break within a cell does not count.</summary>
    public long Row { get; private set; }

    public List<string> Cells { get; } = [];

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool Next()
    {
        while (text.Next >= 0)
        {
            Cells.Clear();
            Line = nextLine;
            Row++;
            do
                Cells.Add(ReadCell());
            while (PassCellEnd());

            if (Cells.Exists(cell => cell.Length > 0))
                return true;
        }

        return false;
    }

    private string ReadCell()
    {
        if (Cells.Count == MostCells)
            throw new FormatException($"the row has more than {MostCells:N0} cells.");
        while (text.Next == ' ')
            text.Pass(1);

        var quoted = text.Next == Quote ? ReadQuoted() : null;
        var rest = Encoding.UTF8.GetString(text.Take(text.DistanceTo(0, separator, (byte)'\n', (byte)'\r')));
        if (quoted is null)
            return rest.Trim();

        // Text after the closing quote shows that the quotes were part of the name.
        var isWhole = string.IsNullOrWhiteSpace(rest);
        if (!isWhole && quoted.Contains('\n'))
            throw new FormatException("a quote is opened and not closed before the next row.");
        return (isWhole ? quoted : $"\"{quoted}\"{rest}").Trim();
    }

    /// <summary>True if the row goes on.</summary>
    private bool PassCellEnd()
    {
        var end = text.Next;
        if (end < 0)
            return false;

        text.Pass(1);
        if (end == '\r' && text.Next == '\n')
            text.Pass(1);
        nextLine += end == separator ? 0 : 1;
        return end == separator;
    }

    private string ReadQuoted()
    {
        var end = text.DistanceTo(1, Quote, Quote, Quote);
        while (text.Has(end + 2) && text.Ahead[end + 1] == Quote)
            end = text.DistanceTo(end + 2, Quote, Quote, Quote);
        if (!text.Has(end + 1))
            throw new FormatException("a quote is opened and never closed.");

        var inside = text.Take(end + 1)[1..^1];
        nextLine += inside.Count((byte)'\n');
        return Encoding.UTF8.GetString(inside).Replace("\"\"", "\"").Replace("\r\n", "\n");
    }
}
