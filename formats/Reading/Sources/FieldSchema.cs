using MapLabel.Engine.Work;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>A layer's field names, which ignore case, and the maker of its rows.</summary>
internal sealed class FieldSchema
{
    private readonly Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> names = [];
    private readonly List<ulong> hashes = [];
    private readonly List<long> lastRowOfColumn = [];
    private readonly ByteWriter values = new();
    private long row;

    public IReadOnlyList<string> Names => names;

    public static FieldSchema Of(IEnumerable<string> names)
    {
        var schema = new FieldSchema();
        foreach (var name in names)
            schema.Column(name);
        return schema;
    }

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

    /// <summary>The field's column, which is added if it is new.</summary>
    public int Column(string name)
    {
        name = name.Trim();
        if (columns.TryGetValue(name, out var column))
            return column;

        columns.Add(name, names.Count);
        names.Add(name);
        hashes.Add(default(ContentHash).With(name.ToUpperInvariant()).Value);
        lastRowOfColumn.Add(-1);
        return names.Count - 1;
    }

    public ulong HashOf(int column) => hashes[column];

    /// <summary>Adds a value to the row being made. Of two values for one field the first stays.</summary>
    public void Set(int column, object value)
    {
        if (Claim(column))
            FieldRow.Write(values, column, value);
    }

    public void SetText(int column, ReadOnlySpan<byte> utf8)
    {
        if (Claim(column))
            FieldRow.WriteText(values, column, utf8);
    }

    public FieldRow TakeRow()
    {
        var taken = new FieldRow(this, values.Written.ToArray());
        values.Clear();
        row++;
        return taken;
    }

    private bool Claim(int column)
    {
        var isFirst = lastRowOfColumn[column] != row;
        lastRowOfColumn[column] = row;
        return isFirst;
    }
}
