using System.Collections;
using System.Diagnostics.CodeAnalysis;
using MapLabel.Engine.Work;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>
/// One feature's fields: strings, doubles and booleans under the names that its layer shares. They stay packed, each as its
/// column and its kind in one number and then its value, since few are ever looked at.
/// </summary>
internal sealed class FieldRow(FieldSchema schema, ArraySegment<byte> bytes) : IReadOnlyDictionary<string, object>
{
    private const int KindBits = 2;

    private static readonly object True = true;
    private static readonly object False = false;

    private enum Kind { Text, Number, True, False }

    public ArraySegment<byte> Bytes => bytes;

    public int Count => Keys.Count();

    public IEnumerable<string> Keys => this.Select(each => each.Key);

    public IEnumerable<object> Values => this.Select(each => each.Value);

    public object this[string key] => At(schema.Find(key)) ?? throw new KeyNotFoundException(key);

    public static void Write(ByteWriter row, int column, object value)
    {
        var kind = value switch { string => Kind.Text, double => Kind.Number, true => Kind.True, _ => Kind.False };
        row.Count(column << KindBits | (int)kind);
        if (value is string text)
            row.Text(text);
        else if (value is double number)
            row.Number(number);
    }

    public static void WriteText(ByteWriter row, int column, ReadOnlySpan<byte> utf8)
    {
        row.Count(column << KindBits | (int)Kind.Text);
        row.Bytes(utf8);
    }

    /// <summary>Reads what <see cref="WriteByName"/> wrote, whatever schema that row had.</summary>
    public static FieldRow ReadByName(ByteReader from, FieldSchema schema)
    {
        while (from.OptionalText() is { } name)
        {
            var head = from.Count();
            if (KindOf(head) == Kind.Text)
                schema.SetText(schema.Column(name), from.Bytes());
            else
                schema.Set(schema.Column(name), ReadValue(from, head));
        }

        return schema.TakeRow();
    }

    public void WriteByName(ByteWriter to)
    {
        for (var reader = new ByteReader(bytes); !reader.IsAtEnd;)
        {
            var head = reader.Count();
            var rest = reader.Rest;
            PassValue(reader, head);
            to.OptionalText(schema.Names[head >> KindBits]);
            to.Count((int)KindOf(head));
            to.Raw(rest[..^reader.Rest.Count]);
        }

        to.OptionalText(null);
    }

    /// <summary>The value in a column of the schema. Null if it has none, or if the column is -1.</summary>
    public object? At(int column)
    {
        if (column < 0)
            return null;

        for (var reader = new ByteReader(bytes); !reader.IsAtEnd;)
        {
            var head = reader.Count();
            if (head >> KindBits == column)
                return ReadValue(reader, head);
            PassValue(reader, head);
        }

        return null;
    }

    /// <summary>The same whatever the order of the fields, and whichever columns the schema gave them.</summary>
    public ulong Hash()
    {
        ulong sum = 0;
        for (var reader = new ByteReader(bytes); !reader.IsAtEnd;)
        {
            var head = reader.Count();
            var rest = reader.Rest;
            PassValue(reader, head);
            var name = new ContentHash(schema.HashOf(head >> KindBits) + (ulong)KindOf(head));
            sum += name.With(rest[..^reader.Rest.Count]).Value;
        }

        return sum;
    }

    /// <summary>With bytes of its own.</summary>
    public FieldRow Copy() => new(schema, bytes.ToArray());

    public bool ContainsKey(string key) => At(schema.Find(key)) is not null;

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out object value) => (value = At(schema.Find(key))) is not null;

    public IEnumerator<KeyValuePair<string, object>> GetEnumerator()
    {
        for (var reader = new ByteReader(bytes); !reader.IsAtEnd;)
        {
            var head = reader.Count();
            yield return new(schema.Names[head >> KindBits], ReadValue(reader, head));
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static Kind KindOf(int head) => (Kind)(head & ((1 << KindBits) - 1));

    private static object ReadValue(ByteReader reader, int head) => KindOf(head) switch
    {
        Kind.Text => reader.Text(),
        Kind.Number => reader.Number(),
        Kind.True => True,
        _ => False,
    };

    private static void PassValue(ByteReader reader, int head)
    {
        if (KindOf(head) == Kind.Text)
            reader.Bytes();
        else if (KindOf(head) == Kind.Number)
            reader.Number();
    }
}
