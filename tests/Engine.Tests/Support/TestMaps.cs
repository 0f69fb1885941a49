using MapLabel.Engine.Api;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace MapLabel.Engine.Tests.Support;

/// <summary>Small maps from WKT, labelled in 256 px tiles and small blocks, with 12 px text.</summary>
internal static class TestMaps
{
    public static LabelStyle Plain { get; } = new() { Fitting = [] };

    public static SolveOptions SmallTiles { get; } = new() { TileSize = 256, BlockSize = 300 };

    public static MapFeature Feature(string text, Geometry geometry, LabelStyle style = null) => new()
    {
        Layer = "test",
        Id = $"{text}@{geometry.Coordinate.X},{geometry.Coordinate.Y}",
        Text = text,
        Kind = geometry.Dimension switch
        {
            Dimension.Point => FeatureKind.Point,
            Dimension.Curve => FeatureKind.Line,
            _ => FeatureKind.Area,
        },
        Geometry = geometry,
        Style = style ?? Plain,
    };

    public static MapFeature Shape(string text, string wkt, LabelStyle style = null) => Feature(text, new WKTReader().Read(wkt), style);

    public static MapFeature Town(string text, double x, double y, LabelStyle style = null) => Feature(text, new Point(x, y), style);

    public static MapFeature Line(string text, IEnumerable<(double X, double Y)> spots, LabelStyle style = null) =>
        Feature(text, new LineString([.. spots.Select(spot => new Coordinate(spot.X, spot.Y))]), style);

    public static IEnumerable<(double X, double Y)> Arc(double x, double y, double radius, double fromDegrees, double toDegrees) =>
        Enumerable.Range(0, 61).Select(i => double.DegreesToRadians(fromDegrees + (toDegrees - fromDegrees) * i / 60))
            .Select(angle => (x + radius * Math.Cos(angle), y + radius * Math.Sin(angle)));

    public static LabeledMap Labelled(params MapFeature[] features) => Labelled(new Scene(800, 600, null, features), SmallTiles);

    public static LabeledMap Labelled(Scene scene, SolveOptions options, Func<Slot, Hint> advise = null, int threads = 1) =>
        InProcess.Label(WorkOn(new SceneStore(scene), options), advise, threads, default);

    public static SheetWork WorkOn(SceneStore features, SolveOptions options) =>
        new(features, StyleResolver.None, options, FontLibrary.Bundled, new MemoryWorkStore());

    /// <summary>A map that is held whole has the very features of its scene in its labels and omissions.</summary>
    extension(FeatureCard feature)
    {
        public Geometry Geometry => ((MapFeature)feature).Geometry;

        public Pin Pin => ((MapFeature)feature).Pin;
    }

    /// <summary>The one label of a feature that is alone on its map.</summary>
    public static Placement LabelOf(MapFeature feature) => Assert.Single(Labelled(feature).Labels).Placement;

    public static Placement Of(this LabeledMap map, string text) =>
        Assert.Single(map.Labels, label => label.Feature.Text == text).Placement;

    public static Geometry Footprint(this Placement placement) =>
        new GeometryCollection([.. placement.Boxes.Select(ToPolygon)]).Buffer(0);

    public static Polygon ToPolygon(this Box box) =>
        new(new LinearRing([.. new[] { 0, 1, 2, 3, 0 }.Select(box.Corner).Select(corner => new Coordinate(corner.X, corner.Y))]));

    /// <summary>All that a user can see of a result, for comparing two.</summary>
    public static string[] Described(this LabeledMap map) =>
    [
        .. map.Labels.Select(label =>
            $"{label.Feature.Id} {string.Join('|', label.Placement.Lines)} {string.Join(' ', label.Placement.Boxes)}"),
        .. map.Omissions.Select(omission =>
            $"{omission.Feature.Id} {omission.Reason} {string.Join(' ', omission.BlockedBy.Select(by => by.Id))}"),
    ];
}
