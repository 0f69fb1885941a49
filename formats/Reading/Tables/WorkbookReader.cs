using System.Globalization;
using System.Text;
using ExcelDataReader;

using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>
/// Reads Excel's .xlsx and .xls. Each sheet is streamed into delimited text, so that all that holds for a table holds for it.
/// </summary>
internal static class WorkbookReader
{
    private const int BufferLength = 1 << 16;

    /// <summary>
    /// Rows are padded to the width of the first so many, as in a CSV file. The sheet's own width would not do: one
    /// formatted cell far out makes that 16,384 columns.
    /// </summary>
    private const int RowsOfHeader = 100;

    /// <summary>In columns. A wider sheet is likely empty for the most part.</summary>
    private const int UsualWidth = 256;

    /// <summary>In cells.</summary>
    private const long VastSheet = 50_000_000;

    public static bool IsWorkbook(FileContent file) =>
        file.Head is [0xd0, 0xcf, 0x11, 0xe0, ..] || (Archives.IsZip(file) && Archives.Holds(file, "xl/workbook.xml"));

    /// <summary>A workbook's only map is named after the file, and several after their sheets.</summary>
    public static List<SourceLayer> Read(FileContent file, Predicate<string> isWanted, ReadContext context)
    {
        if (Archives.IsZip(file))
        {
            Archives.Verify(file, context);
            LibraryFaults.Guard(file, "workbook", new WorkbookParts(file, context).CheckValues);
        }

        var sheets = LibraryFaults.Guard(file, "workbook", () => ReadSheets(file, context));
        var maps = sheets.FindAll(sheet => TableHeader.Find(sheet.Text.Bytes, context.Options) is not null);
        if (maps.Count == 0)
        {
            throw sheets is [var first, ..]
                ? NotAMapException.For(first.Text, TableHeader.WhyNone(first.Text.Bytes, context.Options))
                : NotAMapException.For(file, "the workbook is empty.");
        }

        if (sheets.Count > maps.Count)
            context.Notes.Add($"{file.Name}: these sheets have no columns for a position: {ReadContext.Some(sheets.Except(maps).Select(sheet => sheet.Name))}.");
        string NameOf(Sheet sheet) =>
            maps.Count > 1 || IsCalledBySheet(sheet.Name, file.Stem, context.Options) ? sheet.Name : file.Stem;
        var wanted = maps.Where(sheet => isWanted(NameOf(sheet)));
        return [.. wanted.Select(sheet => TableReader.ReadSheet(sheet.Text, sheet.Formats, NameOf(sheet), context))];
    }

    /// <summary>Whether the user calls a workbook's only map by the name of its sheet.</summary>
    private static bool IsCalledBySheet(string sheet, string file, LoadOptions options) =>
        options.Layers is { Count: > 0 } wanted
            ? wanted.Contains(sheet, StringComparer.OrdinalIgnoreCase)
            : options.Style is { } style && style.NamesLayer(sheet) && !style.NamesLayer(file);

    private static List<Sheet> ReadSheets(FileContent file, ReadContext context)
    {
        var western = CodePages.Named(context.Options.Encoding ?? "windows-1252");
        using var workbook = ExcelReaderFactory.CreateReader(
            file.Bytes.Open(), new ExcelReaderConfiguration { FallbackEncoding = western });
        var filledSize = new Lazy<(int Rows, int Columns)>(new WorkbookParts(file, context).FilledSize);
        List<Sheet> sheets = [];
        for (var index = 0; index < workbook.ResultsCount; index++, workbook.NextResult())
        {
            var name = $"{file.Name}, sheet {ReadContext.Shorten(workbook.Name ?? "")}";
            if (workbook.FieldCount == 0)
                continue;

            // Passing over all the empty cells on the way to a formatted one far out would take many seconds.
            var isVast = workbook.FieldCount > UsualWidth && (long)workbook.RowCount * workbook.FieldCount > VastSheet;
            var size = isVast && Archives.IsZip(file) ? filledSize.Value : (int.MaxValue, int.MaxValue);
            var formats = new CellFormats();
            var text = new FileContent(name, file.FileName, TextOf(workbook, size, formats, name, context));
            sheets.Add(new Sheet(workbook.Name ?? "", text, formats));
        }

        return sheets;
    }

    private static Spool TextOf(
        IExcelDataReader sheet, (int Rows, int Columns) size, CellFormats formats, string name, ReadContext context)
    {
        var (spool, text) = (context.NewSpool(), new StringBuilder());
        void Flush()
        {
            // One shared string can make text without end from a small file.
            context.Cancel.ThrowIfCancellationRequested();
            context.CountUnpackedBytes(name, text.Length);
            spool.Append(Encoding.UTF8.GetBytes(text.ToString()));
            text.Clear();
        }

        var width = 0;
        while (sheet.Read() && sheet.Depth < size.Rows)
        {
            var filled = FilledColumns(sheet, size.Columns);
            if (sheet.Depth < RowsOfHeader)
                width = Math.Max(width, Math.Min(filled, UsualWidth));

            for (var column = 0; column < Math.Max(width, filled); column++)
            {
                if (column > 0)
                    text.Append('\t');
                if (TextOf(sheet, column, formats) is { Length: > 0 } cell)
                    text.Append('"').Append(cell.Replace("\"", "\"\"", StringComparison.Ordinal)).Append('"');
                if (text.Length > BufferLength)
                    Flush();
            }

            text.Append('\n');
        }

        Flush();
        return spool;
    }

    /// <summary>How many columns it takes to reach the row's last value, among its first ones.</summary>
    private static int FilledColumns(IExcelDataReader row, int among)
    {
        var count = Math.Min(among, row.FieldCount);
        while (count > 0 && row.IsDBNull(count - 1))
            count--;
        return count;
    }

    private static string? TextOf(IExcelDataReader row, int column, CellFormats formats) => row.GetValue(column) switch
    {
        string text => CellFormats.Plain(text),
        double number => formats.Marked(number, row.GetNumberFormatString(column)),
        int whole => formats.Marked(whole, row.GetNumberFormatString(column)),
        DateTime time => FieldValue.OfTime(time),
        bool truth => FieldValue.Text(truth),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture),
    };

    private sealed record Sheet(string Name, FileContent Text, CellFormats Formats);
}
