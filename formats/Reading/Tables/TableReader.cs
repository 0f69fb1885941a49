using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>Reads CSV and TSV, with a position in two columns or any geometry as WKT.</summary>
internal sealed class TableReader
{
    private readonly FileContent file;
    private readonly ReadContext context;
    private readonly DelimitedText rows;
    private readonly GeometryColumns geometry;
    private readonly SourceLayer layer;
    private readonly string[] header;
    private readonly int[] columns;

    /// <summary>Null unless it is a workbook's sheet.</summary>
    private readonly SheetCells? sheet;

    private long goodRows;
    private long badRows;
    private InputException? firstFault;

    private TableReader(
        FileContent file, SourceLayer layer, ReadContext context, DelimitedText rows, GeometryColumns geometry,
        CellFormats? formats)
    {
        (this.file, this.layer, this.context, this.rows, this.geometry) = (file, layer, context, rows, geometry);
        header = [.. rows.Cells.Select(cell => formats is null ? cell : CellFormats.Value(cell))];
        sheet = formats is null ? null : new SheetCells(header, geometry, formats, context.Options);
        columns = [.. header.Select((name, index) =>
            name.Length == 0 || (geometry.IsWkt && index == geometry.X) ? -1 : layer.Schema.Column(name))];
        layer.Lines = new RowLines();
        layer.CoordinateFields = geometry.IsWkt ? [] : [header[geometry.X], header[geometry.Y]];
    }

    /// <summary>Where the user finds the current row.</summary>
    private long Line => sheet is null ? rows.Line : rows.Row;

    public static SourceLayer Read(FileContent file, ReadContext context)
    {
        using var text = TextDecoder.ToUtf8(file, context);
        SourceLayer LayerFor(byte separator) => new(file.Name, file.Stem, separator == '\t' ? "TSV" : "CSV", context);
        return Read(file, text, formats: null, context, LayerFor);
    }

    /// <param name="sheet">A workbook's sheet as UTF-8.</param>
    public static SourceLayer ReadSheet(FileContent sheet, CellFormats formats, string name, ReadContext context) =>
        Read(sheet, sheet.Bytes, formats, context, _ => new SourceLayer(sheet.Name, name, "Excel", context));

    private static SourceLayer Read(
        FileContent file, IByteSource text, CellFormats? formats, ReadContext context, Func<byte, SourceLayer> layerFor)
    {
        var (separator, line, geometry) = TableHeader.Find(text, context.Options)
            ?? throw NotAMapException.For(file, TableHeader.WhyNone(text, context.Options));
        var rows = new DelimitedText(text, separator, context.Limits);
        while (rows.Line < line && rows.Next())
        {
        }
        if (geometry.Rivals.Count > 0)
            throw file.Fault($"line {line}",
                $"several columns could be the position: {ReadContext.Some(geometry.Rivals)}. Choose with --x-field and --y-field.");

        var reader = new TableReader(file, layerFor(separator), context, rows, geometry, formats);
        try
        {
            while (rows.Next())
                reader.ReadRow();
        }
        catch (FormatException error)
        {
            throw file.Fault($"line {rows.Line}", error.Message, error);
        }

        reader.RefuseIfMostlyBad();
        if (reader.sheet?.Note() is { } note)
            context.Notes.Add($"{file.Name}: {note}");
        return reader.layer;
    }

    private void ReadRow()
    {
        var cells = rows.Cells;
        if (cells.SequenceEqual(header) || (layer.Count == 0 && cells.TrueForAll(IsUnit)))
            return;

        context.CountFeature(file.Name);
        sheet?.Resolve(cells, Line);
        for (var i = 0; i < Math.Min(cells.Count, columns.Length); i++)
        {
            if (columns[i] >= 0 && cells[i].Length > 0)
                layer.Schema.Set(columns[i], FieldValue.Typed(cells[i]));
        }

        var feature = new SourceFeature(Shape.None, layer.Schema.TakeRow());
        try
        {
            CheckWidth();
            feature.Shape = geometry.IsWkt ? ReadShape() : ReadPoint();
        }
        catch (FormatException error)
        {
            badRows++;
            firstFault ??= Fault(error.Message);
            feature.Problem = error.Message.TrimEnd('.');
        }

        if (!feature.Shape.IsEmpty)
            goodRows++;
        layer.Lines!.Add(layer.Count, Line);
        layer.Add(feature);
    }

    private void CheckWidth()
    {
        var cells = rows.Cells;
        if (cells.Count > header.Length && cells.Skip(header.Length).Any(cell => cell.Length > 0))
            throw new FormatException(
                $"the row has {cells.Count} cells, but the header has {header.Length}. " +
                $"A cell that holds a '{(char)rows.Separator}' needs quotes.");
    }

    /// <summary>A few bad rows are slips. So many show that the table is not what it was taken for.</summary>
    private void RefuseIfMostlyBad()
    {
        if (firstFault is null || badRows < goodRows)
            return;

        var others = badRows > 1 ? $" In all, {badRows:N0} of {badRows + goodRows:N0} rows cannot be read." : "";
        throw new InputException(firstFault.Message + others);
    }

    /// <summary>Unlike a <see cref="FormatException"/>, which costs only its row, this refuses the table.</summary>
    private InputException Fault(string cause) => file.Fault($"line {Line}", cause);

    // Instruments and statistics offices put a row of units under the header.
    private static bool IsUnit(string cell) =>
        cell is "" or "-" or "°" or "%" or "m" or "km" or "ft" or "deg" or "degrees" or ['(', .., ')'] or ['[', .., ']']
        || cell.StartsWith("degrees_", StringComparison.Ordinal);

    private string Cell(int column) => column < rows.Cells.Count ? rows.Cells[column] : "";

    private Shape ReadShape()
    {
        if (FieldValue.IsBlank(Cell(geometry.X)))
            return Shape.None;
        var shape = WktShape.Read(Cell(geometry.X), file.Name, context, out var system);
        if (system is not null && (layer.DeclaredSystem ??= system) != system)
            throw Fault(
                $"this row is in {system}, and an earlier one in {layer.DeclaredSystem}. Split the file into one for each.");
        return shape;
    }

    private Shape ReadPoint()
    {
        if (FieldValue.IsBlank(Cell(geometry.X)) || FieldValue.IsBlank(Cell(geometry.Y)))
            return Shape.None;
        context.CountVertices(file.Name, 1);
        return Shape.Point(Ordinate(geometry.X, isLatitude: false), Ordinate(geometry.Y, isLatitude: true));
    }

    private double Ordinate(int column, bool isLatitude)
    {
        var text = Cell(column);
        if (FieldValue.Parse(text) is { } number)
        {
            // Quoted in a file of commas, 512,345 may be half a million metres or 512 and a bit.
            if (!geometry.AreDegrees && rows.Separator == ',' && text.Length > 4
                && text.IndexOfAny([',', '.']) == text.Length - 4 && text[^4] == ',')
                throw Fault(
                    $"the comma in {header[column]}, '{text}', may group thousands or mark decimals. " +
                    "Save the numbers without grouping, with a point.");
            return number;
        }
        if (Degrees.Parse(text, isLatitude != context.Options.SwapXY) is { } angle)
            return angle;

        var why = Degrees.IsMarkedO(text)
            ? "but O means east in German and west in French or Spanish. Write E or W."
            : "which is neither a number nor degrees and minutes.";
        throw new FormatException($"{ReadContext.Shorten(header[column])} is '{ReadContext.Shorten(text)}', {why}");
    }
}
