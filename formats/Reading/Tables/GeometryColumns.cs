namespace MapLabel.Formats.Reading.Tables;

/// <summary>Where a table keeps its geometry: in two columns, or as WKT in one, and then <paramref name="Y"/> is -1.</summary>
/// <param name="Rivals">The other headers that could have been meant.</param>
internal sealed record GeometryColumns(int X, int Y, bool AreDegrees, IReadOnlyList<string> Rivals)
{
    private static readonly string[] Longitudes =
        ["lon", "long", "lng", "longitude", "longitud", "longitudine", "länge", "laenge", "längengrad", "долгота", "经度", "経度"];
    private static readonly string[] Latitudes =
        ["lat", "latitude", "latitud", "latitudine", "breite", "breitengrad", "широта", "纬度", "緯度"];
    private static readonly string[] Eastings =
        ["x", "easting", "east", "eastings", "rechtswert", "ost", "xcoord", "coordx", "xcoordinate", "pointx"];
    private static readonly string[] Northings =
        ["y", "northing", "north", "northings", "hochwert", "nord", "ycoord", "coordy", "ycoordinate", "pointy"];
    private static readonly string[] Shapes =
        ["wkt", "geometry", "geom", "thegeom", "wktgeom", "geomwkt", "wktgeometry", "geometrywkt", "wkb", "wkbgeometry"];

    public bool IsWkt => Y < 0;

    /// <summary>Null if this row is no header of a table with geometry.</summary>
    public static GeometryColumns? Find(IReadOnlyList<string> header, LoadOptions options)
    {
        if (options is { XField: { } x, YField: { } y })
            return Pair(header, Where(name => Same(name, x)), Where(name => Same(name, y)), areDegrees: false);

        var shapes = Where(name => Shapes.Contains(string.Concat(Words(name))));
        if (shapes.Count > 0)
            return new(shapes[0], -1, AreDegrees: false, []);
        return Pair(header, Whole(Longitudes), Whole(Latitudes), areDegrees: true)
            ?? Pair(header, Whole(Eastings), Whole(Northings), areDegrees: false)
            ?? Pair(header, Within(Longitudes), Within(Latitudes), areDegrees: true)
            ?? Pair(header, Within(Eastings[..2]), Within(Northings[..2]), areDegrees: false);

        List<int> Where(Predicate<string> test) =>
            [.. Enumerable.Range(0, header.Count).Where(index => header[index].Length < 80 && test(header[index]))];
        List<int> Whole(string[] names) => Where(name => names.Contains(string.Concat(Words(name.Split('(', '[')[0]))));
        List<int> Within(string[] names) =>
            Where(name => Words(name) is var words && words.Any(names.Contains) && !words.Contains("pin") && !words.Contains("label"));
    }

    /// <summary>For a column of WKT under any header: the first cell of a row that holds some.</summary>
    public static GeometryColumns? FromValues(List<string> row) =>
        row.FindIndex(WktShape.LooksLike) is >= 0 and var index ? new(index, -1, AreDegrees: false, []) : null;

    private static bool Same(string header, string asked) => header.Equals(asked.Trim(), StringComparison.OrdinalIgnoreCase);

    private static GeometryColumns? Pair(IReadOnlyList<string> header, List<int> xs, List<int> ys, bool areDegrees) =>
        xs.Count == 0 || ys.Count == 0 || xs[0] == ys[0]
            ? null
            : new(xs[0], ys[0], areDegrees, xs.Count + ys.Count > 2 ? [.. xs.Concat(ys).Select(index => header[index])] : []);

    // "decimalLatitude", "stop_lat" and "Lat (WGS84)" all hold a word that names the axis.
    private static string[] Words(string name) => string.Concat(name.Select((letter, i) =>
            !char.IsLetter(letter) ? " " : i > 0 && char.IsUpper(letter) && char.IsLower(name[i - 1]) ? $" {letter}" : $"{letter}"))
        .ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
