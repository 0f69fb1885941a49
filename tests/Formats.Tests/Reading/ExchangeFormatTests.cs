using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using MapLabel.Engine;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using MapLabel.Formats.Fonts;
using MapLabel.Formats.Reading;
using static MapLabel.Formats.Tests.Reading.ExchangeFiles;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public sealed class ExchangeFormatTests
{
    private static readonly Dictionary<string, byte[]> Twins = new()
    {
        ["trip.kml"] = Kml,
        ["trip.kmz"] = Kmz,
        ["trip.gpx"] = Gpx,
        ["trip.xlsx"] = Xlsx,
        ["trip.parquet"] = GeoParquet,
    };

    public static TheoryData<string> Names => [.. Twins.Keys];

    [Theory, MemberData(nameof(Names))]
    public void A_file_gives_the_labels_of_its_GeoJson_twin_whatever_its_name(string name)
    {
        var expected = LabelsOf(Load(GeoJson, "trip.geojson"));

        Assert.Equal(3, expected.Select(label => label.Split(':')[0]).Distinct().Count());
        Assert.Equal(expected, LabelsOf(Load(Twins[name], name)));
        Assert.Equal(expected, LabelsOf(Load(Twins[name], "trip")));
    }

    [Theory, MemberData(nameof(Names))]
    public void The_limits_hold(string name)
    {
        Assert.Contains("--max-features", Refusal(() => Load(Twins[name], name, new() { Limits = new() { MaxFeatures = 2 } })));
        Assert.Contains("--max-vertices", Refusal(() => Load(Twins[name], name, new() { Limits = new() { MaxVertices = 4 } })));
    }

    [Fact]
    public void A_KML_files_links_and_entities_are_never_followed()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        var address = $"http://{server.LocalEndpoint}/more";

        var map = Load(name: "a.kml", text: $"""
            <!DOCTYPE kml SYSTEM "{address}">
            <kml><NetworkLink><Link><href>{address}</href></Link></NetworkLink>
            <Placemark><name>A</name><styleUrl>{address}</styleUrl><Point><coordinates>1,2</coordinates></Point></Placemark></kml>
            """);

        Assert.Equal(("A (1, 2)", false), (map.Summary(), server.Pending()));
        map.AssertNoted("are not followed");
    }

    [Theory]
    [InlineData("a.kml", "<kml>\n<Placemark><Point><coordinates>1,north</coordinates></Point></Placemark></kml>", "a.kml, line 2: 'north'")]
    [InlineData("a.gpx", "<gpx>\n\n<wpt lat='1'/></gpx>", "a.gpx, line 3: <wpt> needs a number as its lon")]
    public void A_fault_in_XML_is_told_with_its_line(string name, string text, string expected) =>
        Assert.StartsWith(expected, Refusal(() => Load(text, name: name)));

    [Theory]
    [InlineData("<metadata><author><name>Ann</name></author><name>Ridge Walk</name><link/></metadata>", "Ridge Walk")]
    [InlineData("<name>Ridge Walk</name><wpt lat='50' lon='10'><name>Hut</name></wpt>", "Hut|Ridge Walk")]
    [InlineData("<name>Export</name><rte><name>Loop</name><rtept lat='1' lon='1'/><rtept lat='2' lon='1'/></rte>", "Loop|")]
    [InlineData("<name>Export</name><wpt lat='50' lon='10'><desc>Hut</desc></wpt>", "Hut|")]
    public void A_GPX_file_names_its_tracks_if_none_has_a_name(string before, string expected)
    {
        const string Track = "<trk><number>7</number><trkseg><trkpt lat='50' lon='10'/><trkpt lat='50' lon='11'/></trkseg></trk>";

        var features = Load($"<gpx>{before}{Track}</gpx>", name: "walk.gpx").Scene.Features;

        Assert.Equal(expected, string.Join('|', features.Select(feature => feature.Text)));
        Assert.Equal(7.0, features[^1].Fields["number"]);
    }

    [Fact]
    public void Each_sheet_with_positions_is_a_layer_and_the_others_are_noted()
    {
        var map = Load(name: "book.xlsx", bytes: Workbook(
            ("About", [["Made in 2024"]]),
            ("Towns", [["Our towns"], ["Name", "Lat", "Lon"], ["Line\nbreak \"1\"", 47.4, 8.5]]),
            ("Peaks", [["name", "x", "y"], ["Rigi", 8.48, 47.06]])));

        Assert.Equal(["Towns", "Peaks"], map.Scene.Features.Select(feature => feature.Layer));
        Assert.Equal("Line\nbreak \"1\" (8.5, 47.4); Rigi (8.48, 47.06)", map.Summary());
        map.AssertNoted("About");
    }

    [Theory]
    [InlineData("POINT(1 2)", "mexican_restaurant", null, null, "amenity restaurant")]
    [InlineData("POINT(1 2)", "garden_store", null, null, "shop garden_store")]
    [InlineData("POINT(1 2)", "mountain_bike_trail", null, null, "amenity mountain_bike_trail")]
    [InlineData("POINT(1 2)", "airport_shuttle", null, null, "amenity airport_shuttle")]
    [InlineData("POINT(1 2)", "beer_garden", null, null, "amenity biergarten")]
    [InlineData("POINT(1 2)", "gas_station", null, null, "amenity fuel")]
    [InlineData("POINT(1 2)", "stadium_arena", null, null, "leisure stadium")]
    [InlineData("POINT(1 2)", "coffee_shop", null, null, "amenity cafe")]
    [InlineData("POINT(1 2)", "landmark_and_historical_building", null, null, "historic monument")]
    [InlineData("POINT(1 2)", null, "country", null, "place country")]
    [InlineData("POINT(1 2)", null, "region", null, "place state")]
    [InlineData("POINT(1 2)", null, "locality", "megacity", "place city")]
    [InlineData("POINT(1 2)", null, "locality", "village", "place village")]
    [InlineData("POINT(1 2)", null, "neighborhood", null, "place neighbourhood")]
    [InlineData("POLYGON((1 2,1.01 2,1.01 2.01,1 2))", null, "region", "land", "boundary state")]
    [InlineData("POLYGON((1 2,1.01 2,1.01 2.01,1 2))", null, "country", "maritime", "place country")]
    [InlineData("LINESTRING(1 2,1.01 2)", null, "country", "land", "boundary country")]
    [InlineData("LINESTRING(1 2,1.01 2)", null, "road", "primary", "highway primary")]
    [InlineData("POLYGON((1 2,1.01 2,1.01 2.01,1 2))", null, "education", "school", "building school")]
    public void Overtures_features_get_their_names_and_classes(string wkt, string? category, string? subtype, string? sort, string expected)
    {
        var row = new
        {
            names = new { primary = "Main" },
            categories = new { primary = category },
            subtype,
            @class = sort,
            has_parts = false,
            geometry = Wkb(wkt)
        };

        var feature = Load(ParquetOf([row]), "part-0.parquet").Named("Main");

        Assert.Equal(expected, $"{feature.Class} {feature.Type}");
    }

    [Fact]
    public void Another_format_goes_through_ogr2ogr_only_where_that_is_allowed()
    {
        var folder = Directory.CreateTempSubdirectory("maplabel-ogr-");
        try
        {
            var (twin, other) = (Path.Combine(folder.FullName, "trip.geojson"), Path.Combine(folder.FullName, "trip.fgb"));
            File.WriteAllBytes(twin, GeoJson);
            using var converting = Process.Start("ogr2ogr", ["-lco", "SPATIAL_INDEX=NO", other, twin]);
            converting.WaitForExit();

            var converted = Load(new LoadOptions { MayConvert = true }, InputFile.FromPath(other));

            Assert.Equal(LabelsOf(Load(GeoJson, "trip.geojson")), LabelsOf(converted));
            Assert.Contains("trip.fgb", Refusal(() => Load(new LoadOptions(), InputFile.FromPath(other))));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Theory]
    [InlineData("北京")]
    [InlineData("上海市")]
    public void A_GBK_table_with_one_Chinese_name_is_not_taken_for_a_Western_one(string name) =>
        Assert.Equal(name, Load(Encode($"name,lon,lat\n{name},116.4,39.9\n", "gbk"), "a.csv").Only().Text);

    private static List<string> LabelsOf(LoadedMap map) =>
        [.. InProcess.Label(map.Scene, new SolveOptions(), SystemFonts.Library, threads: 1, default).Labels
            .Select(label => $"{label.Feature.Text}: {label.Feature.Id} {string.Join(' ', label.Placement.Boxes)}")];
}
