using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>One feature's fields: strings, doubles and booleans under the names that its layer shares.</summary>
internal sealed class FieldRow(FieldSchema schema, int[] columns, object[] values) : IReadOnlyDictionary<string, object>
{
    public int Count => values.Length;

    public IEnumerable<string> Keys => columns.Select(column => schema.Names[column]);

    public IEnumerable<object> Values => values;

    public object this[string key] => At(schema.Find(key)) ?? throw new KeyNotFoundException(key);

    /// <summary>The value in a column of the schema. Null if it has none, or if the column is -1.</summary>
    public object? At(int column)
    {
        if (column < 0)
            return null;
        for (var i = 0; i < columns.Length; i++)
        {
            if (columns[i] == column)
                return values[i];
        }
        return null;
    }

    public bool ContainsKey(string key) => At(schema.Find(key)) is not null;

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out object value) => (value = At(schema.Find(key))) is not null;

    public IEnumerator<KeyValuePair<string, object>> GetEnumerator()
    {
        for (var i = 0; i < values.Length; i++)
            yield return new(schema.Names[columns[i]], values[i]);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
