using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Tiles;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Web.Styling;
using NetTopologySuite.Geometries;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>
/// Cuts the base map's lines and areas into the tiles of every zoom that draws them, simpler and fewer further out.
/// </summary>
internal sealed class BaseCutter(ZoomRange range, Rect frame, Fragments fragments)
{
    /// <summary>
    /// Deeper tiles hold labels alone. The base map is then magnified, which spares fifteen tiles in sixteen at zoom
    /// 17.
    /// </summary>
    public const int DeepestLevel = 15;

    /// <summary>In px at the start of a level. The tolerance halves at the last, which must bear magnifying.</summary>
    private const double Tolerance = 0.25;
    private const double LeastArea = 1.5;

    // A tile's side in the units of its grid.
    private const int Extent = 4096;
    private const int LastExtent = 8192;

    // A segment and a quadrangle are as simple as they can be.
    private const int SimplestLine = 2;
    private const int SimplestRing = 5;

    private readonly ByteWriter body = new();
    private readonly TileGridSnapper snapper = new();
    private readonly WorldEdges edges = WorldEdges.Of(range);
    private readonly int lastLevel = LastLevelOf(range);
    private readonly List<double[]> inUnits = [];

    /// <summary>What the clipper is working on.</summary>
    private (Figure Figure, int Level) inHand;

    private TileClipper Clipper => field ??= new TileClipper(AddPiece);

    public static int LastLevelOf(ZoomRange range) => Math.Clamp(DeepestLevel, range.First, range.Last);

    public static int ExtentOf(ZoomRange range, int level) => level == LastLevelOf(range) ? LastExtent : Extent;

    public void Add(MapFeature feature, BaseLook look)
    {
        for (var i = 0; i < feature.Geometry.NumGeometries; i++)
        {
            var part = feature.Geometry.GetGeometryN(i);
            double? area = part is Polygon ? part.Area : null;
            if (part is Polygon || !look.IsCut)
                AddLevels(new Figure(PathsOf(part), IsArea: part is Polygon, area, look));
            if (look.IsCut)
                AddLevels(new Figure(PathsOf(TrueOutline.Of(part, edges) ?? part), IsArea: false, area, look));
        }
    }

    private static List<(double X, double Y)[]> PathsOf(Geometry geometry) => geometry switch
    {
        Polygon { Holes: [] } polygon => [SpotSequence.SpotsOf(polygon.Shell)],
        Polygon polygon => [.. polygon.Holes.Prepend(polygon.Shell).Select(SpotSequence.SpotsOf)],
        MultiLineString lines => [.. lines.Geometries.Cast<LineString>().Select(SpotSequence.SpotsOf)],
        _ => [SpotSequence.SpotsOf((LineString)geometry)],
    };

    private static void Simplify(Figure figure, double tolerance)
    {
        var paths = figure.Paths;
        var simplest = figure.IsArea ? SimplestRing : SimplestLine;
        for (var i = 0; i < paths.Count; i++)
        {
            if (paths[i].Length > simplest)
                paths[i] = DouglasPeucker.Simplify(paths[i], tolerance);
        }
    }

    /// <summary>Each level simplifies what the one below has left.</summary>
    private void AddLevels(Figure figure)
    {
        for (var level = lastLevel; level >= range.First; level--)
        {
            var servesUntil = level == lastLevel ? range.Last : level;
            var finest = range.ScaleOfLevel(servesUntil);
            var isTooSmall = figure.Area * finest * finest < LeastArea;
            if (isTooSmall || !figure.Look.IsDrawnBy(servesUntil))
                return;
            if (!figure.Look.IsDrawnIn(level, servesUntil))
                continue;

            var tolerance = level == lastLevel ? Tolerance / 2 : Tolerance;
            Simplify(figure, tolerance / finest);
            Cut(figure, level);
        }
    }

    private void Cut(Figure figure, int level)
    {
        var extent = ExtentOf(range, level);
        var scale = range.ScaleOfLevel(level) * extent / TileId.Side;
        var top = range.WorldSide();
        var window = new Rect(
            frame.MinX * scale, (top - frame.MaxY) * scale, frame.MaxX * scale, (top - frame.MinY) * scale);
        inUnits.Clear();
        foreach (var points in figure.Paths)
            inUnits.Add(InTileUnits(points, figure.IsArea, scale));
        inHand = (figure, level);
        Clipper.Cut(inUnits, figure.IsArea, extent, window);
    }

    private void AddPiece(long column, long row, List<double[]> inside)
    {
        var (figure, level) = inHand;
        var extent = ExtentOf(range, level);
        var (left, top) = (column * extent, row * extent);
        var snapped = figure.IsArea ? snapper.SnapPolygon(inside, left, top) : snapper.SnapLines(inside, left, top);
        if (snapped.Count > 0)
            AddFragment(TileId.Of(level - 1, column, row), figure, snapped);
    }

    /// <summary>From the world's upper left corner. A ring does not repeat its first point.</summary>
    private double[] InTileUnits((double X, double Y)[] points, bool isRing, double scale)
    {
        var top = range.WorldSide();
        var count = isRing ? points.Length - 1 : points.Length;
        var path = new double[2 * count];
        for (var i = 0; i < count; i++)
        {
            path[2 * i] = points[i].X * scale;
            path[2 * i + 1] = (top - points[i].Y) * scale;
        }

        return path;
    }

    private void AddFragment(long tile, Figure figure, List<int[]> paths)
    {
        body.Clear();
        body.Unsigned(figure.Look.Id);
        Fragments.WritePaths(body, CollectionsMarshal.AsSpan(paths));

        // Large areas come first, so that they bury no small one.
        if (figure is { IsArea: true, Area: { } area })
            fragments.Add(tile, SourceLayerKind.Areas, rank: -(long)Math.Log2(area + 1), body.Written);
        else
            fragments.Add(tile, SourceLayerKind.Lines, rank: 0, body.Written);
    }

    /// <summary>One polygon, shell first, or some lines.</summary>
    /// <param name="Area">Of the polygon that the paths bound, if any. An outline vanishes with its fill.</param>
    private readonly record struct Figure(List<(double X, double Y)[]> Paths, bool IsArea, double? Area, BaseLook Look);
}
