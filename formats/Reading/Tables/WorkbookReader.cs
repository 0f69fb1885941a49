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
    /// A table's header lies within so many rows, so they tell how wide it is. The sheet's own width does not: one
    /// formatted cell far out makes that 16,384 columns.
    /// </summary>
    private const int RowsOfHeader = 1000;

    /// <summary>The columns in which a table that begins further down is sought.</summary>
    private const int UsualWidth = 256;

    /// <summary>In cells.</summary>
    private const long VastSheet = 500_000_000;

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
            maps.Count > 1 || context.Options.Layers?.Contains(sheet.Name, StringComparer.OrdinalIgnoreCase) == true
                ? sheet.Name
                : file.Stem;
        return [.. maps.Where(sheet => isWanted(NameOf(sheet))).Select(sheet => TableReader.ReadSheet(sheet.Text, NameOf(sheet), context))];
    }

    private static List<Sheet> ReadSheets(FileContent file, ReadContext context)
    {
        var western = CodePages.Named(context.Options.Encoding ?? "windows-1252");
        using var workbook = ExcelReaderFactory.CreateReader(
            file.Bytes.Open(), new ExcelReaderConfiguration { FallbackEncoding = western });
        var lastFilledRow = new Lazy<int>(new WorkbookParts(file, context).LastFilledRow);
        List<Sheet> sheets = [];
        for (var index = 0; index < workbook.ResultsCount; index++, workbook.NextResult())
        {
            var name = $"{file.Name}, sheet {ReadContext.Shorten(workbook.Name ?? "")}";
            if (workbook.FieldCount == 0)
                continue;

            // The library clears a whole row for each empty one, which takes seconds on the way to a cell far out.
            var isVast = (long)workbook.RowCount * workbook.FieldCount > VastSheet && Archives.IsZip(file);
            var rows = isVast ? lastFilledRow.Value : int.MaxValue;
            sheets.Add(new Sheet(workbook.Name ?? "", new FileContent(name, file.FileName, TextOf(workbook, rows, name, context))));
        }

        return sheets;
    }

    private static Spool TextOf(IExcelDataReader sheet, int rows, string name, ReadContext context)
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
        while (sheet.Read() && sheet.Depth < rows)
        {
            if (sheet.Depth < RowsOfHeader || width == 0)
                width = Math.Max(width, FilledColumns(sheet, sheet.Depth < RowsOfHeader ? sheet.FieldCount : UsualWidth));

            for (var column = 0; column < width; column++)
            {
                if (column > 0)
                    text.Append('\t');
                if (TextOf(sheet.GetValue(column)) is { Length: > 0 } cell)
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

    private static string? TextOf(object? cell) => cell switch
    {
        DateTime time => FieldValue.OfTime(time),
        bool truth => FieldValue.Text(truth),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
    };

    private sealed record Sheet(string Name, FileContent Text);
}
