namespace MapLabel.Formats.Reading.Tables;

/// <summary>The line on which each row of a table starts. Only the rows after a jump are kept.</summary>
internal sealed class RowLines
{
    private const int MostJumps = 100_000;

    private readonly List<long> rows = [];
    private readonly List<long> offsets = [];
    private long lastKnown = -1;

    /// <summary>Rows are added in their order.</summary>
    public void Add(long row, long line)
    {
        if (rows.Count == MostJumps)
            return;

        lastKnown = row;
        if (offsets.Count > 0 && offsets[^1] == line - row)
            return;

        rows.Add(row);
        offsets.Add(line - row);
    }

    /// <summary>Null far down in a table that is full of jumps.</summary>
    public long? Of(long row)
    {
        if (row > lastKnown)
            return null;

        var found = rows.BinarySearch(row);
        return row + offsets[found >= 0 ? found : ~found - 1];
    }
}
