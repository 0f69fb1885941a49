using System.Security;
using System.Text;
using System.Xml.Linq;
using NetTopologySuite.IO;
using Parquet.Serialization;
using static MapLabel.Formats.Tests.Reading.BinaryFiles;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>One small map of two towns and a trail, in each format that other programs hand over.</summary>
internal static class ExchangeFiles
{
    public const string Geo = """{"version":"1.1.0","primary_column":"geometry","columns":{"geometry":{"encoding":"WKB"}}}""";

    private const string OfficeXml = "http://schemas.openxmlformats.org";

    private static readonly (string Name, string Wkt)[] Places =
        [("Zürich", "POINT(8.5 47.4)"), ("A & <B>", "POINT(8.7 47.5)"), ("Höhenweg", "LINESTRING(8.4 47.2,8.6 47.25,8.8 47.2)")];

    public static byte[] GeoJson { get; } = Utf8(Maps.Collection(
        Maps.Town("Zürich", 8.5, 47.4), Maps.Town("A & <B>", 8.7, 47.5),
        Maps.Feature("LineString", "[[8.4,47.2],[8.6,47.25],[8.8,47.2]]", "\"name\":\"Höhenweg\"")));

    public static byte[] Kml { get; } = Utf8("""
        <?xml version="1.0" encoding="UTF-8"?>
        <kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Trip</name><Folder>
        <Placemark><name>Zürich</name><Point><coordinates>8.5,47.4,400</coordinates></Point></Placemark>
        <Placemark><name><![CDATA[A & <B>]]></name><Point><coordinates> 8.7, 47.5 </coordinates></Point></Placemark></Folder>
        <Placemark><name>Höhenweg</name><LineString><coordinates>8.4,47.2 8.6,47.25
        8.8,47.2</coordinates></LineString></Placemark></Document></kml>
        """);

    public static byte[] Gpx { get; } = Utf8("""
        <gpx version="1.0" xmlns="http://www.topografix.com/GPX/1/0"><name>Trip</name>
        <wpt lat="47.4" lon="8.5"><name>Zürich</name></wpt><wpt lat="47.5" lon="8.7"><name>A &amp; &lt;B&gt;</name></wpt>
        <trk><name>Höhenweg</name><trkseg><trkpt lat="47.2" lon="8.4"><name>Start</name></trkpt><trkpt lat="47.25" lon="8.6"/>
        <trkpt lat="47.2" lon="8.8"/></trkseg></trk></gpx>
        """);

    public static byte[] Kmz { get; } = Zip(("doc.kml", Kml), ("files/icon.png", [1, 2, 3]));

    public static byte[] Xlsx { get; } = Workbook(
        ("Places", [["name", "wkt"], .. Places.Select(place => new object[] { place.Name, place.Wkt })]));

    public static byte[] GeoParquet { get; } = ParquetOf(
        Places.Select(place => new PlainRow { Name = place.Name, geometry = Wkb(place.Wkt) }));

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Wkb(string wkt) => new WKTReader().Read(wkt).AsBinary();

    public static byte[] ParquetOf<TRow>(IEnumerable<TRow> rows, string geo = Geo)
    {
        using var file = new MemoryStream();
        ParquetSerializer.SerializeAsync(rows, file, customMetadata: new Dictionary<string, string> { ["geo"] = geo }).GetAwaiter()
            .GetResult();
        return file.ToArray();
    }

    /// <param name="sheets">A cell is a text, a number, or a number and its format.</param>
    public static byte[] Workbook(params (string Name, object[][] Rows)[] sheets)
    {
        var cells = sheets.SelectMany(sheet => sheet.Rows).SelectMany(row => row);
        var formats = cells.OfType<(double, string Format)>().Select(cell => cell.Format).Distinct().ToList();
        var listed = sheets.Select((sheet, index) => $"""<sheet name="{sheet.Name}" sheetId="{index + 1}" r:id="r{index}"/>""");
        var links = sheets.Select((_, index) =>
            $"""<Relationship Id="r{index}" Type="{OfficeXml}/officeDocument/2006/relationships/worksheet" Target="worksheets/{index}.xml"/>""");
        return Zip(
        [
            ("xl/workbook.xml", Utf8($"""
                <workbook xmlns="{OfficeXml}/spreadsheetml/2006/main" xmlns:r="{OfficeXml}/officeDocument/2006/relationships">
                <sheets>{string.Concat(listed)}</sheets></workbook>
                """)),
            ("xl/_rels/workbook.xml.rels", Utf8($"""
                <Relationships xmlns="{OfficeXml}/package/2006/relationships">{string.Concat(links)}
                <Relationship Id="s" Type="{OfficeXml}/officeDocument/2006/relationships/styles" Target="styles.xml"/>
                </Relationships>
                """)),
            .. sheets.Select((sheet, index) => ($"xl/worksheets/{index}.xml", Sheet(sheet.Rows, formats))),
            ("xl/styles.xml", Styles(formats)),
        ]);
    }

    private static byte[] Styles(List<string> formats)
    {
        const int FirstOwn = 164;
        var codes = formats.Select((code, index) =>
            $"""<numFmt numFmtId="{FirstOwn + index}" formatCode="{SecurityElement.Escape(code)}"/>""");
        var styles = formats.Select((_, index) => $"""<xf numFmtId="{FirstOwn + index}"/>""");
        return Utf8($"""
            <styleSheet xmlns="{OfficeXml}/spreadsheetml/2006/main"><numFmts>{string.Concat(codes)}</numFmts>
            <cellXfs><xf numFmtId="0"/>{string.Concat(styles)}</cellXfs></styleSheet>
            """);
    }

    private static byte[] Sheet(object[][] rows, List<string> formats)
    {
        string Cell(object value) => value switch
        {
            string text => $"""<c t="inlineStr"><is><t>{SecurityElement.Escape(text)}</t></is></c>""",
            (double number, string format) => $"""<c s="{formats.IndexOf(format) + 1}"><v>{number}</v></c>""",
            _ => $"<c><v>{value}</v></c>",
        };
        var lines = rows.Select(row => row is [XElement whole] ? $"{whole}" : $"<row>{string.Concat(row.Select(Cell))}</row>");
        return Utf8(
            $"""<worksheet xmlns="{OfficeXml}/spreadsheetml/2006/main"><sheetData>{string.Concat(lines)}</sheetData></worksheet>""");
    }

    private sealed class PlainRow
    {
        public string Name { get; set; }

        public byte[] geometry { get; set; }
    }
}
