using MapLabel.Engine;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.GeoJson;
using MapLabel.Formats.Reading.GeoPackages;
using MapLabel.Formats.Reading.GeoParquet;
using MapLabel.Formats.Reading.Osm;
using MapLabel.Formats.Reading.Shapefiles;
using MapLabel.Formats.Reading.Tables;
using MapLabel.Formats.Reading.TopoJson;
using MapLabel.Formats.Reading.Xml;
using MapLabel.Formats.Tiles;

namespace MapLabel.Formats.Reading;

/// <summary>The formats that are read. Every list of them, in a message or of extensions, comes from here.</summary>
internal static class MapFormats
{
    /// <summary>The first that recognises a file reads it, so those with a signature come first.</summary>
    public static IReadOnlyList<MapFormat> All { get; } =
    [
        new("GeoPackage", [".gpkg"], MayBeGeoPackage, GeoPackageReader.Read),
        new("Shapefile", [".shp"], IsShapefile, MapFormat.OneLayer(ShapefileReader.Read)),
        new("OpenStreetMap PBF", [".pbf"], IsPbf, MapFormat.OneLayer(PbfReader.Read)),
        new("GeoParquet", [".parquet", ".geoparquet"], GeoParquetReader.IsParquet, MapFormat.OneLayer(GeoParquetReader.Read)),
        new("Excel", [".xlsx", ".xlsm", ".xls"], WorkbookReader.IsWorkbook, WorkbookReader.Read),
        new("KML or KMZ", [".kml", ".kmz"], file => IsXml(file, ".kml", "kml", "Document", "Folder", "Placemark"),
            MapFormat.OneLayer(KmlReader.Read)),
        new("GPX", [".gpx"], file => IsXml(file, ".gpx", "gpx"), MapFormat.OneLayer(GpxReader.Read)),
        new("OpenStreetMap XML", [".osm"], IsXml, MapFormat.OneLayer(OsmXmlReader.Read)),
        new("TopoJSON", [".topojson"], file => IsJson(file) && TopoJsonReader.IsTopology(file), TopoJsonReader.Read),
        new("OpenStreetMap JSON", [".json"], file => IsJson(file) && OsmJsonReader.Recognises(file),
            MapFormat.OneLayer(OsmJsonReader.Read)),
        new("GeoJSON", [".geojson", ".json", ".geojsonl", ".geojsons", ".ndjson", ".jsonl"], IsJson,
            MapFormat.OneLayer(GeoJsonReader.Read)),
        new("CSV or TSV", [".csv", ".tsv"], MayBeTable, MapFormat.OneLayer(TableReader.Read)),
    ];

    public static string Titles => string.Join(", ", All.Select(format => format.Title));

    /// <summary>Says why no format has recognised a file.</summary>
    public static InputException Unknown(FileContent file) => NotAMapException.For(file, file.Extension switch
    {
        _ when IsText(file) && TextDecoder.FirstSign(file) == '\0' => "the file is empty.",
        _ when TileArchive.Recognises(file) => "tiles are labelled in their MapLibre style. "
            + "Give it with --style, or send one zip of the tiles, style.json, the glyphs and the sprite.",
        _ when MapFileNames.IsSidecar(file.FileName) => "this is one part of a Shapefile. Give its .shp, or a zip of all the parts.",
        _ when HasBinaryExtension(file) => $"the file does not start as a {file.Extension} file does. It is damaged, or of another format.",
        _ when IsMapExtension(file.Extension) => "it holds zeros or control bytes, as no text does. It is damaged, or binary.",
        ".bz2" or ".xz" or ".7z" or ".rar" or ".zst" or ".tar" or ".tgz" => "only gzip and zip are unpacked. Unpack it first.",

        _ => $"this is not a known map format. MapLabel reads {Titles}.",
    });

    public static bool IsMapExtension(string extension) => All.Any(format => format.Extensions.Contains(extension));

    private static bool MayBeGeoPackage(FileContent file) =>
        MbTilesArchive.IsSqlite(file) && !MbTilesArchive.HasTiles(file);

    private static bool IsShapefile(FileContent file) => file.Head is [0, 0, 0x27, 0x0a, ..] && file.Extension != ".shx";

    public static bool IsPbf(FileContent file)
    {
        const int LongestStart = 32;
        var start = file.Head.AsSpan(0, Math.Min(LongestStart, file.Head.Length));
        return start is [0, ..] && start.IndexOf("\n\tOSMHeader"u8) >= 0;
    }

    private static bool IsXml(FileContent file) => IsText(file) && TextDecoder.FirstSign(file) == '<';

    private static bool IsXml(FileContent file, string extension, params string[] roots) =>
        IsXml(file) && (XmlFile.RootOf(file) is { } root ? roots.Contains(root) : file.Extension == extension);

    private static bool IsJson(FileContent file) => IsText(file) && TextDecoder.FirstSign(file) switch
    {
        '{' => true,
        '[' or '\u001e' or '/' => file.Extension is not (".csv" or ".tsv"),
        '\0' => false,
        _ => file.Extension is ".geojson" or ".json" && file.Head.Contains((byte)'{'),
    };

    private static bool MayBeTable(FileContent file) =>
        IsText(file) && TextDecoder.FirstSign(file) != '\0' && !HasBinaryExtension(file) && !MapFileNames.IsSidecar(file.FileName);

    private static bool HasBinaryExtension(FileContent file) => file.Extension is ".shp" or ".gpkg" or ".pbf" or ".parquet" or ".xlsx";

    private static bool IsText(FileContent file)
    {
        const int Examined = 512;
        if (TextDecoder.WideEncoding(file.Head) is not null)
            return true;

        // Zeros at the very end are padding.
        var start = file.Head.AsSpan(0, Math.Min(Examined, file.Head.Length));
        var control = start.IndexOfAnyInRange((byte)0, (byte)('\t' - 1));
        return control < 0 ? !start.StartsWith("%PDF"u8) : TextBlocks.EndOf(file.Bytes) <= control;
    }
}
