using System.Globalization;
using MapLabel.Formats.Reading.Sources;
using Parquet.Data;
using Parquet.Schema;

namespace MapLabel.Formats.Reading.GeoParquet;

/// <summary>One entry of a column: a value or null, and where it stands in Parquet's nesting.</summary>
/// <param name="Repetition">The depth of the list that it goes on with. Zero starts a row.</param>
internal readonly record struct Entry(object? Value, int Repetition);

/// <summary>Walks one leaf column of a row group, row by row. A value is boxed only when its turn comes.</summary>
internal sealed class ColumnCursor(DataField field, RawColumnData data, int length) : IDisposable
{
    private readonly Func<int, object?> valueAt = ValuesOf(data);

    private int entry;
    private int value;

    /// <summary>The entries of the row that the cursor is at.</summary>
    public List<Entry> Row { get; } = [];

    public void Advance()
    {
        Row.Clear();
        do
        {
            var isPresent = field.MaxDefinitionLevel == 0 || data.DefinitionLevels[entry] == field.MaxDefinitionLevel;
            Row.Add(new Entry(isPresent ? valueAt(value++) : null, RepetitionAt(entry)));
            entry++;
        }
        while (entry < length && RepetitionAt(entry) > 0);
    }

    public void Dispose() => data.Dispose();

    private static Func<int, object?> ValuesOf(RawColumnData data) => data switch
    {
        RawColumnData<ReadOnlyMemory<char>> texts => at => texts.Values[at].ToString(),
        RawColumnData<ReadOnlyMemory<byte>> blobs => at => blobs.Values[at],
        RawColumnData<bool> truths => at => truths.Values[at],
        RawColumnData<double> numbers => at => numbers.Values[at],

        // By way of its shortest text, so that 0.1 does not become 0.10000000149.
        RawColumnData<float> numbers => at =>
            double.Parse(numbers.Values[at].ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        RawColumnData<decimal> numbers => at => (double)numbers.Values[at],
        RawColumnData<long> numbers => at => FieldValue.OfWhole(numbers.Values[at]),
        RawColumnData<ulong> numbers => at => FieldValue.Typed(numbers.Values[at].ToString(CultureInfo.InvariantCulture)),
        RawColumnData<int> numbers => at => (double)numbers.Values[at],
        RawColumnData<uint> numbers => at => (double)numbers.Values[at],
        RawColumnData<short> numbers => at => (double)numbers.Values[at],
        RawColumnData<ushort> numbers => at => (double)numbers.Values[at],
        RawColumnData<byte> numbers => at => (double)numbers.Values[at],
        RawColumnData<sbyte> numbers => at => (double)numbers.Values[at],
        RawColumnData<DateTime> times => at => FieldValue.OfTime(times.Values[at]),
        RawColumnData<Guid> ids => at => ids.Values[at].ToString(),
        _ => _ => null,
    };

    private int RepetitionAt(int index) => field.MaxRepetitionLevel == 0 ? 0 : data.RepetitionLevels[index];
}
