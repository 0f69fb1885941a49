using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Tables;

/// <summary>The row, and the separator, under which a table names its geometry. Titles above that row do no harm.</summary>
internal sealed record TableHeader(byte Separator, long Line, GeometryColumns Geometry)
{
    private const int MostTitleRows = 30;
    private static readonly byte[] Separators = [.. ",;\t|"u8];
    private static readonly string[] BetweenCoordinates = [", ", ",", ";", "/", " "];

    public static TableHeader? Find(IByteSource text, LoadOptions options)
    {
        (TableHeader? Header, int Fit) best = (null, -1);
        foreach (var separator in Separators)
        {
            var rows = FirstRows(text, separator, options.Limits);
            for (var i = 0; i < rows.Count; i++)
            {
                var below = i + 1 < rows.Count ? rows[i + 1].Cells : [];
                var geometry = GeometryColumns.Find(rows[i].Cells, options)
                    ?? (options.XField is null && GeometryColumns.FromValues(rows[i].Cells) is null
                        ? GeometryColumns.FromValues(below)
                        : null);
                if (geometry is not null && Fit(geometry, rows[i].Cells, below) is var fit && fit > best.Fit)
                    best = (new(separator, rows[i].Line, geometry), fit);
            }
        }
        return best.Header;
    }

    public static string WhyNone(IByteSource text, LoadOptions options)
    {
        var areTwoNamed = options.XField != options.YField;
        if (!areTwoNamed && ColumnOfPairs(text, options.Limits) is { } column)
        {
            return $"the column '{ReadContext.Shorten(column)}' seems to hold both coordinates. "
                + "Split it into two columns, such as lat and lon. In a spreadsheet, Text to Columns does that.";
        }

        var firstRows = Separators.SelectMany(separator => FirstRows(text, separator, options.Limits).Take(3));
        var widest = firstRows.Select(row => row.Cells).MaxBy(cells => cells.Count);
        var cause = options.XField is null
            ? "as a table, it has no columns for a position (such as lon and lat, x and y, or wkt). Name them with --x-field and --y-field."
            : $"it has no columns '{options.XField}' and '{options.YField}' for --x-field and --y-field.";
        return widest is null ? cause : $"{cause} Its columns are: {ReadContext.Some(widest, 20)}.";
    }

    /// <summary>The heading over the first cell such as "51.05, 13.738", if there is one.</summary>
    private static string? ColumnOfPairs(IByteSource text, InputLimits limits)
    {
        foreach (var separator in Separators)
        {
            var rows = FirstRows(text, separator, limits).ConvertAll(row => row.Cells);
            for (var i = 1; i < rows.Count; i++)
            {
                var column = rows[i].FindIndex(IsPair);
                var header = rows.Take(i).FirstOrDefault(row => row.Count == rows[i].Count);
                if (column >= 0 && header is { Count: > 1 })
                    return header[column];
            }
        }

        return null;
    }

    private static bool IsPair(string cell)
    {
        static bool IsCoordinate(string text) => text.AsSpan().ContainsAny(".,°")
            && Degrees.Parse(text.Trim('N', 'S', 'E', 'W'), isLatitude: false) is not null;

        var bare = cell.Trim('(', ')', '[', ']');
        return BetweenCoordinates.Any(mark => bare.Split(mark, StringSplitOptions.TrimEntries) is [var first, var second]
            && IsCoordinate(first) && IsCoordinate(second));
    }

    // A title may speak of latitude and longitude too, but the row under it holds no position.
    private static int Fit(GeometryColumns geometry, List<string> header, List<string> below)
    {
        bool Holds(int column) => column < below.Count
            && (FieldValue.IsBlank(below[column])
                || (geometry.IsWkt ? WktShape.LooksLike(below[column]) : below[column].Any(char.IsAsciiDigit)));
        return (Holds(geometry.X) && (geometry.IsWkt || Holds(geometry.Y)) ? 4 : 0) + (header.Count == below.Count ? 2 : 0)
            + (header.Count > 1 ? 1 : 0);
    }

    private static List<(long Line, List<string> Cells)> FirstRows(IByteSource text, byte separator, InputLimits limits)
    {
        var found = new List<(long, List<string>)>();
        try
        {
            var rows = new DelimitedText(text, separator, limits);
            while (found.Count <= MostTitleRows && rows.Next())
                found.Add((rows.Line, [.. rows.Cells]));
        }
        catch (FormatException)
        {
            // The fault may be the wrong separator's doing. Under the right one, reading meets it again and names its line.
        }
        return found;
    }
}
