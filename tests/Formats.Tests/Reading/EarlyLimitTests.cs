using System.Xml.Linq;
using MapLabel.Formats.Reading.Files;
using static MapLabel.Formats.Tests.Reading.ExchangeFiles;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>Limits that stop a reader within a value or a schema, before it holds all of it.</summary>
public sealed class EarlyLimitTests
{
    private const string Limit = "over the limit of 32 MB. Raise it with --max-value-bytes.";

    private static string TooLong => new('x', LongValues.UsualText + 100_000);

    [Theory]
    [InlineData("a.csv", "name,x,y\n", ",1,1")]
    [InlineData("a.geojson", "{\"properties\":{\"name\":\"", "\"}}")]
    [InlineData("a.kml", "<kml><Placemark><name>", "</name></Placemark></kml>")]
    [InlineData("a.kml", "<kml><Placemark><name><![CDATA[", "]]></name></Placemark></kml>")]
    [InlineData("a.osm", "<osm><node id='1' lat='1' lon='1'><tag k='name' v='", "'/></node></osm>")]
    public void An_endless_value_is_refused(string name, string before, string after)
    {
        var refusal = Refusal(() => Load(before + TooLong + after, name: name));

        Assert.StartsWith(name, refusal);
        Assert.Contains(Limit, refusal);
    }

    [Theory]
    [InlineData("a.csv", "name,x,y,photo\nA,1,1,", "\n")]
    [InlineData("a.json", "{\"type\":\"Point\",\"coordinates\":[1,1],\"properties\":{\"name\":\"A\",\"photo\":\"", "\"}}")]
    [InlineData("a.gpx", "<gpx><wpt lat='1' lon='1'><name>A</name><desc><![CDATA[", "]]></desc></wpt></gpx>")]
    public void The_option_lets_a_long_value_through(string name, string before, string after)
    {
        var map = Load(before + TooLong + after, new() { Limits = new() { MaxValueBytes = 40_000_000 } }, name);

        Assert.Equal("A (1, 1)", map.Summary());
    }

    [Fact]
    public void An_endless_cell_is_refused() =>
        Assert.Contains(Limit, Refusal(() => Load(Workbook(("Towns", [["name", "x", "y"], [TooLong, 1, 1]])), "a.xlsx")));

    [Theory]
    [InlineData("a.csv", "name,wkt\nA,\"LINESTRING(1 1,", "2 2)\"")]
    [InlineData("a.kml", "<kml><Placemark><name>A</name><LineString><coordinates>1,1", "2,2</coordinates></LineString></Placemark></kml>")]
    public void A_geometry_may_be_longer(string name, string before, string after) =>
        Assert.Equal("A", Load(before + TooLong.Replace('x', ' ') + after, name: name).Only().Text);

    [Fact]
    public void A_formatted_cell_far_out_does_not_widen_a_table()
    {
        var farRow = XElement.Parse("""<row r="50000"><c r="XFD50000" s="0"/></row>""");
        var book = Workbook(("Towns", [["name", "x", "y"], ["Ulm", 10, 48], [farRow]]));

        var map = Load(book, "a.xlsx", new() { Limits = new() { MaxUnpackedBytes = 1_000_000 } });

        Assert.Equal("Ulm (10, 48)", map.Summary());
    }

    [Fact]
    public void A_deep_Parquet_schema_is_refused_before_it_is_built()
    {
        // The version, and a list of 300 groups with one child each. All that would follow is missing.
        byte[] group = [0x48, 1, (byte)'g', 0x15, 2, 0];
        byte[] footer = [0x15, 2, 0x19, 0xfc, 0xac, 2, .. Enumerable.Repeat(group, 300).SelectMany(bytes => bytes)];
        byte[] file = [.. "PAR1"u8, .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8];

        Assert.Contains("--max-nesting", Refusal(() => Load(file, "a.parquet")));
    }
}
