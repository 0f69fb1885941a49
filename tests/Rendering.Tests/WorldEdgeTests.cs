using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Tiles;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Web.Styling;
using MapLabel.Rendering.Web.Tiles;
using NetTopologySuite.Geometries;
using static MapLabel.Rendering.Tests.SampleResults;

namespace MapLabel.Rendering.Tests;

public class WorldEdgeTests
{
    private const double Side = 1024;

    private static readonly double[] WestOfTheCut = [170, 10, 180, 10, 179.9995, 15, 180, 20, 170, 20, 170, 10];
    private static readonly double[] WestShore = [180, 20, 170, 20, 170, 10, 180, 10];
    private static readonly double[] PolarCap = [-180, -70, 0, -70, 180, -70, 180, -89.999, -180, -89.999, -180, -70];
    private static readonly double[] PolarShore = [-180, -70, 0, -70, 180, -70];

    [Theory]
    [InlineData(null)]
    [InlineData("equal-earth")]
    [InlineData("robinson")]
    [InlineData("mollweide")]
    [InlineData("plate-carree")]
    [InlineData("+proj=eqearth +lon_0=150")]
    public void A_country_has_no_border_along_the_antimeridian(string? projection) =>
        AssertStrokedAlong(WestShore, Area(WestOfTheCut, "boundary", "country", World(projection)), World(projection));

    [Theory]
    [InlineData(null)]
    [InlineData("equal-earth")]
    [InlineData("robinson")]
    [InlineData("mollweide")]
    [InlineData("south-polar")]
    public void A_polar_continent_has_no_shore_at_the_pole(string? projection) =>
        AssertStrokedAlong(PolarShore, Area(PolarCap, "natural", "land", World(projection)), World(projection));

    [Fact]
    public void Data_that_came_projected_was_cut_too()
    {
        var lake = Area(WestOfTheCut, "natural", "water", World("EPSG:8857"));
        var view = World(null) with { IsLonLat = false, Crs = "EPSG:8857" };

        AssertStrokedAlong(WestShore, lake, view);
    }

    [Fact]
    public void A_frame_across_the_Pacific_has_the_cut_in_its_middle()
    {
        var view = World(null) with { OriginX = 0 };

        AssertStrokedAlong(WestShore, Area(WestOfTheCut, "boundary", "state", view), view);
    }

    [Fact]
    public void A_belt_round_the_world_keeps_its_long_sides()
    {
        var belt = Area([-180, 0, 180, 0, 180, 10, -180, 10, -180, 0], "", "", World(null));

        Assert.Equal(2 * Side, TrueOutline.Of(belt, WorldEdges.Of(World(null))).Length, 1e-6);
    }

    [Fact]
    public void A_house_near_the_antimeridian_keeps_its_walls()
    {
        double[] walls = [179.9995, 0, 179.9997, 0, 179.9997, 0.0002, 179.9995, 0.0002, 179.9995, 0];

        Assert.Null(TrueOutline.Of(Area(walls, "building", "", World(null)), WorldEdges.Of(World(null))));
    }

    [Theory]
    [InlineData("natural", "coastline", 0)]
    [InlineData("boundary", "country", 0)]
    [InlineData("", "date line", 1)]
    public void Of_lines_along_the_antimeridian_only_coasts_and_borders_are_cuts(string group, string type, int drawn)
    {
        var line = Feature($"LINESTRING({Side} 500,{Side} 600)", group, type);

        Assert.Equal(drawn, Ground(line, World(null)).Count);
    }

    [Fact]
    public void A_web_map_fills_the_area_and_strokes_its_true_outline()
    {
        var range = new ZoomRange(2, 2);
        var styles = new ZoomStyles(range, new StyleResolver(2, _ => null, null, null), _ => 0);
        var country = Area(WestOfTheCut, "boundary", "country", World(null));
        var look = new BaseLooks(styles, new Dictionary<ulong, Color>()).Of(country);
        var fragments = new Fragments();

        new BaseCutter(range, new(0, 0, Side, Side), fragments).Add(country, look);

        var layers = BaseLayers.Of([look], "map").Select(layer => $"{layer["type"]} {layer["source-layer"]}");
        Assert.Equal(["fill areas", "line lines"], layers.Distinct().Order());
        var inTile = Fragments.ByTile(fragments.ToShelf().Items()).SelectMany(tile => tile).ToList();
        Assert.Equal([SourceLayerKind.Areas, SourceLayerKind.Lines], inTile.Select(fragment => fragment.Layer));
        var unitsPerPixel = BaseCutter.ExtentOf(range, 2) / TileId.Side;
        Assert.Equal(Line(WestShore, World(null)).Length, LengthOf(inTile[1]) / unitsPerPixel, 0.5);
    }

    private static MapView World(string projection) => new()
    {
        IsLonLat = true,
        Projection = projection,
        OriginX = -WebMercator.WorldWidth / 2,
        OriginY = -WebMercator.WorldWidth / 2,
        UnitsPerPixel = WebMercator.WorldWidth / Side,
        Width = Side,
        Height = Side,
    };

    private static LineString Line(double[] degrees, MapView view)
    {
        var system = view.Projection ?? view.Crs;
        double[] path = system is null
            ? [.. degrees.Select((value, i) => i % 2 == 0 ? WebMercator.X(value) : WebMercator.Y(value))]
            : DrawnProjection.Of(system).Traced(degrees);
        view.PlaneToPixels(path);
        return new LineString([.. path.Chunk(2).Select(point => new Coordinate(point[0], point[1]))]);
    }

    private static MapFeature Area(double[] degrees, string group, string type, MapView view) =>
        Feature(new Polygon(new LinearRing(Line(degrees, view).Coordinates)).AsText(), group, type);

    private static List<PaintLayer> Ground(MapFeature feature, MapView view) =>
        BaseMapPainter.Paint(Map([]) with { Scene = new Scene(Side, Side, 2, [feature]) }, WorldEdges.Of(view));

    private static void AssertStrokedAlong(double[] shore, MapFeature area, MapView view)
    {
        var ground = Ground(area, view);
        var strokes = ground.FindAll(layer => layer.Paint.Stroke is not null && layer.Paint.Stroke != layer.Paint.Fill);

        Assert.Contains(ground, layer => layer.Paint.Fill is not null && layer.Shapes[0].Closed);
        Assert.NotEmpty(strokes);
        Assert.All(strokes, layer => Assert.Equal(Line(shore, view).Length, layer.Shapes.Sum(LengthOf), 0.5));
    }

    private static double LengthOf(Shape shape) => shape.Parts.Sum(part =>
    {
        var points = part.Chunk(2).Select(point => new Coordinate(point[0], point[1])).ToArray();
        return new LineString(shape.Closed ? [.. points, points[0]] : points).Length;
    });

    private static double LengthOf(Fragment lines)
    {
        var body = new ByteReader(lines.Body);
        body.Unsigned();
        var length = 0.0;
        for (var paths = body.Count(); paths > 0; paths--)
        {
            var steps = Enumerable.Range(0, body.Count() / 2).Select(_ => double.Hypot(body.Signed(), body.Signed()));
            length += steps.ToList().Skip(1).Sum();
        }

        return length;
    }
}
