namespace MapLabel.Formats.Reading.Sources;

/// <summary>A layer's field names, which ignore case, and the maker of its rows.</summary>
internal sealed class FieldSchema
{
    private readonly Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> names = [];
    private readonly List<int> lastRowOfColumn = [];
    private readonly List<int> rowColumns = [];
    private readonly List<object> rowValues = [];
    private int[] previousColumns = [];
    private int row;

    public IReadOnlyList<string> Names => names;

    /// <summary>The field's column, or -1.</summary>
    public int Find(string name) => columns.TryGetValue(name, out var column) ? column : -1;

    /// <summary>The column of the first of these fields that exists, or -1.</summary>
    public int FindAny(params string[] candidates)
    {
        foreach (var name in candidates)
        {
            if (columns.TryGetValue(name, out var column))
                return column;
        }
        return -1;
    }

    public int Column(string name)
    {
        name = name.Trim();
        if (columns.TryAdd(name, names.Count))
        {
            names.Add(name);
            lastRowOfColumn.Add(-1);
        }
        return columns[name];
    }

    /// <summary>Adds a value to the row being made. Of two values for one field the first stays.</summary>
    public void Set(int column, object value)
    {
        if (lastRowOfColumn[column] == row)
            return;
        lastRowOfColumn[column] = row;
        rowColumns.Add(column);
        rowValues.Add(value);
    }

    public FieldRow TakeRow()
    {
        // Rows are sparse, since tagged data has thousands of keys, and neighbours with the same keys share their list.
        var isSame = rowColumns.Count == previousColumns.Length;
        for (var i = 0; isSame && i < previousColumns.Length; i++)
            isSame = rowColumns[i] == previousColumns[i];
        if (!isSame)
            previousColumns = rowColumns.ToArray();
        var taken = new FieldRow(this, previousColumns, rowValues.ToArray());
        rowColumns.Clear();
        rowValues.Clear();
        row++;
        return taken;
    }
}
