using System.Text;
using MapLabel.Engine;
using MapLabel.Formats.Reading;
using static MapLabel.Formats.Tests.Reading.BinaryFiles;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>Damages a sound file of every format in many seeded ways. Each must give a sound scene or a clear refusal.</summary>
public class MutationTests
{
    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("MUTATION_ROUNDS") ?? "600");
    private static readonly string[] Splinters = ["1e18", "-1e308", "1e999", "1e-300", "NaN", "null", "[", "]", "[]", "{}", "\"", ",", "\n",
        "(", "-", "180", "-180", "90", "0", "\\ud800"];

    private static readonly string GeoJson = Collection(
        Town("Zürich", 8.5, 47.4, ",\"priority\":3,\"pin_x\":8.6,\"pin_y\":47.5,\"tags\":{\"a\":true}"),
        Feature("MultiLineString", "[[[170,1],[-170,2]],[[5,5],[6,7]]]"),
        Feature("Polygon", "[[[0,0],[9,0],[9,9],[0,9],[0,0]],[[2,2],[3,2],[3,3],[2,2]]]")).With("\"bbox\":[0,0,9,9],\"frame\":[0,0,9,50]");

    private static readonly byte[] Shapes = Shp(PathsRecord(5, [0, 0, 0, 900, 900, 900, 0, 0], [100, 500, 200, 600, 100, 600, 100, 500]),
        PathsRecord(13, [1, 1, 5, 5]), PointRecord(3, 3));

    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["a.geojson"] = Encoding.UTF8.GetBytes(GeoJson),
        ["utf16.geojson"] = Encoding.Unicode.GetBytes(GeoJson),
        ["a.csv"] = Encode("Title\nname;lat;lon;priority\nZürich;47°22'N;8,5;3\n\"A;B\";1;2;\n", "latin1"),
        ["wkt.csv"] = Encoding.UTF8.GetBytes("""
            name,wkt
            A,"POLYGON((0 0,9 0,9 9,0 0),(5 1,8 1,8 4,5 1))"
            B,"GEOMETRYCOLLECTION(POINT Z(1 2 3),MULTILINESTRING((1 1,2 2)))"
            """),
        ["a.osm"] =
        [
            .. """
            <osm><bounds minlon="0" minlat="0" maxlon="1" maxlat="1"/>
            <node id="1" lon="0" lat="0"><tag k="place" v="town"/><tag k="name" v="A"/></node>
            <node id="2" lon="1" lat="0.5"/><node id="3" lon="0.5" lat="1"/>
            <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="natural" v="coastline"/></way>
            <way id="2"><nd ref="3"/><nd ref="1"/></way><relation id="1"><member type="way" ref="1"/><member type="way" ref="2"/>
            <tag k="type" v="multipolygon"/><tag k="natural" v="water"/><tag k="name" v="B"/></relation></osm>
            """u8,
        ],
        ["a.pbf"] = Pbf(packed: false),
        ["packed.pbf"] = Pbf(packed: true),
        ["a.gpkg"] = GeoPackage("", ("a", "A", "MULTIPOLYGON(((500000 0,500900 0,500900 900,500000 0)))")),
        ["a.kml"] = ExchangeFiles.Kml,
        ["a.gpx"] = ExchangeFiles.Gpx,
        ["a.xlsx"] = ExchangeFiles.Xlsx,
        ["a.parquet"] = ExchangeFiles.GeoParquet,
        ["a.gz"] = Gzip(Encoding.UTF8.GetBytes(GeoJson)),
        ["a.zip"] = Zip(("a.json", Encoding.UTF8.GetBytes(GeoJson))),
        ["s.shp"] = Shapes,
        ["s.shx"] = Shx((100, 180), (288, 112), (408, 20)),
        ["s.dbf"] = Dbf("latin1", 0, "Ñandú", "B", "C"),
        ["s.prj"] =
        [
            .. """
            PROJCS["P",GEOGCS["G",DATUM["D_WGS_1984",SPHEROID["S",6378137,298.257223563]],
            PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],
            PROJECTION["Albers"],PARAMETER["Standard_Parallel_1",29.5],PARAMETER["Standard_Parallel_2",45.5],
            PARAMETER["False_Easting",10],UNIT["Meter",1]]
            """u8,
        ],
        ["pins"] = Encoding.UTF8.GetBytes("""
            {"formatVersion":1,"pins":[{"layer":"a","feature_id":0,"text":"Zürich","x":8,"y":47,"angle":5}],
            "hidden":[{"feature_id":1}]}
            """),
        ["labels"] = Encoding.UTF8.GetBytes("""
            {"features":[{"properties":{"feature_id":0,"layer":"a","text":"Zürich",
            "x":8.5,"y":47.4,"fitting":["wrap"],"lines":["a"]}}]}
            """),
        ["report"] = Encoding.UTF8.GetBytes("""
            {"omissions":[{"feature_id":1,"text":"A"}],
            "view":{"crs":"EPSG:4326","isLonLat":true,"originX":1,"unitsPerPixel":9000,"width":90,"height":90}}
            """),
    };

    public static TheoryData<string> Names => [.. Files.Keys];

    [Theory, MemberData(nameof(Names))]
    public async Task A_damaged_file_gives_a_sound_scene_or_a_clear_refusal(string name)
    {
        Assert.NotEmpty(Read(name, Files[name]).Scene.Features);
        var (refused, seed) = (0, 0);
        try
        {
            await Task.Run(() =>
            {
                for (; seed < Rounds; seed++)
                    refused += IsRefused(name, Mutate(Files[name], new Random(seed))) ? 1 : 0;
            }).WaitAsync(TimeSpan.FromMinutes(10));
        }
        catch (Exception error)
        {
            Assert.Fail($"Seed {seed}: {error}");
        }
        Assert.NotEqual(0, refused);
    }

    private static bool IsRefused(string name, byte[] bytes)
    {
        try
        {
            var map = Read(name, bytes);
            Assert.InRange(Math.Min(map.Scene.Width, map.Scene.Height), 1e-9, new InputLimits().MaxMapSide);
            Assert.True(double.IsFinite(map.View.Zoom ?? 0) && double.IsFinite(map.View.Scale ?? 0));
            Assert.All(map.Scene.Features, feature => Assert.True(
                feature.Geometry is { IsEmpty: false, IsValid: true } && (int)feature.Geometry.Dimension == (int)feature.Kind,
                    feature.Geometry.ToString()));
            return false;
        }
        catch (InputException error)
        {
            Assert.InRange(error.Message.Length, 20, 2000);
            return true;
        }
    }

    private static LoadedMap Read(string name, byte[] bytes)
    {
        byte[] Bytes(string part) => part == name ? bytes : Files[part];
        InputFile File(string part) => InputFile.FromBytes(part, Bytes(part));
        if (name.StartsWith("s."))
            return Load(Zip([.. Files.Keys.Where(part => part.StartsWith("s.")).Select(part => (part, Bytes(part)))]), "s.zip");
        return name.Contains('.')
            ? Load(null, File(name))
            : MapLoader.Load([File("a.geojson")], new(), default, File("pins"), new(File("labels"), File("report")));
    }

    private static byte[] Mutate(byte[] sound, Random random)
    {
        var bytes = sound.ToList();
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Count > 8; changes--)
        {
            var at = random.Next(bytes.Count - 8);
            var digit = Math.Max(0, bytes.FindIndex(at, sign => char.IsAsciiDigit((char)sign)));
            var (start, length, replacement) = random.Next(8) switch
            {
                0 => (at, 1, new[] { (byte)(bytes[at] ^ 1 << random.Next(8)) }),
                1 => (at, 1, [(byte)random.Next(256)]),
                2 => (at, 4, Little(random.GetItems([-1, 0, int.MaxValue, int.MinValue, 0x7ff80000], 1)[0])),
                3 => (at, random.Next(8), []),
                4 => (at, 0, [.. bytes.Skip(random.Next(bytes.Count)).Take(random.Next(40))]),
                5 when random.Next(3) == 0 => (at, bytes.Count - at, []),
                _ => (digit, 1, Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)])),
            };
            bytes.RemoveRange(start, length);
            bytes.InsertRange(start, replacement);
        }
        return [.. bytes];
    }
}
