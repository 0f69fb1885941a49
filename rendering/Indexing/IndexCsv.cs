using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Indexing;

/// <summary>Writes index.csv, in UTF-8 and quoted as RFC 4180 says.</summary>
internal static class IndexCsv
{
    public const string FileName = "index.csv";

    public static void Write(IEnumerable<IndexRow> rows, Stream output)
    {
        using var csv = new Utf8Output(output);
        csv.Write("text,page,square\n"u8);
        foreach (var row in rows)
            csv.Write(CellOf(row.Text)).Write(',').Number(row.Page).Write(',').Write(row.Square()).Write('\n');
    }

    /// <summary>
    /// A spreadsheet would run a name that starts like a formula, so an apostrophe goes before it. Some split cells at
    /// semicolons, which quotes prevent.
    /// </summary>
    private static string CellOf(string name)
    {
        var text = name.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{name}" : name;
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
