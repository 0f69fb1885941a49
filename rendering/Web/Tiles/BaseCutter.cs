using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Scratch;
using MapLabel.Rendering.Web.Styling;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>Cuts the base map's lines and areas into the tiles of every zoom that draws them, simpler and fewer further out.</summary>
internal sealed class BaseCutter(ZoomRange range, Rect frame, Fragments fragments)
{
    /// <summary>Deeper tiles hold labels alone. The base map is then magnified, which spares fifteen tiles in sixteen at zoom 17.</summary>
    public const int DeepestLevel = 15;

    /// <summary>In px at the start of a level. The tolerance halves at the last, which must bear magnifying.</summary>
    private const double Tolerance = 0.25;
    private const double LeastArea = 1.5;

    private readonly ByteWriter body = new();
    private readonly List<int> rounded = [];
    private readonly int lastLevel = LastLevelOf(range);

    public static int LastLevelOf(ZoomRange range) => Math.Clamp(DeepestLevel, range.First, range.Last);

    public static int ExtentOf(ZoomRange range, int level) => level == LastLevelOf(range) ? 8192 : 4096;

    public void Add(MapFeature feature, BaseLook look)
    {
        var geometry = feature.Geometry;
        for (var i = 0; i < geometry.NumGeometries; i++)
        {
            if (geometry.GetGeometryN(i) is Polygon polygon)
                Add([polygon.Shell.Coordinates, .. polygon.Holes.Select(hole => hole.Coordinates)], polygon.Area, look);
            else
                Add([geometry.GetGeometryN(i).Coordinates], area: null, look);
        }
    }

    /// <summary>Twice a ring's area, positive if it runs clockwise in a tile.</summary>
    private static long TurnOf(ReadOnlySpan<int> ring)
    {
        long sum = 0;
        for (int i = 0, before = ring.Length - 2; i < ring.Length; before = i, i += 2)
            sum += (long)ring[before] * ring[i + 1] - (long)ring[i] * ring[before + 1];
        return sum;
    }

    /// <summary>Each level simplifies what the one below has left.</summary>
    private void Add(List<Coordinate[]> paths, double? area, BaseLook look)
    {
        for (var level = lastLevel; level >= range.First; level--)
        {
            var servesUntil = level == lastLevel ? range.Last : level;
            var finest = range.ScaleOfLevel(servesUntil);
            if (area * finest * finest < LeastArea || !look.IsDrawnBy(servesUntil))
                return;
            if (!look.IsDrawnIn(level, servesUntil))
                continue;

            var tolerance = (level == lastLevel ? Tolerance / 2 : Tolerance) / finest;
            for (var i = 0; i < paths.Count; i++)
                paths[i] = paths[i].Length > (area is null ? 2 : 5) ? DouglasPeuckerLineSimplifier.Simplify(paths[i], tolerance) : paths[i];
            Cut(paths, level, area, look);
        }
    }

    private void Cut(List<Coordinate[]> paths, int level, double? area, BaseLook look)
    {
        var extent = ExtentOf(range, level);
        var units = range.ScaleOfLevel(level) * extent / TileId.Side;
        var top = range.WorldSide();
        double[] InUnits(Coordinate[] spots)
        {
            var path = new double[2 * (spots.Length - (area is null ? 0 : 1))];
            for (var i = 0; i < path.Length; i += 2)
                (path[i], path[i + 1]) = (spots[i / 2].X * units, (top - spots[i / 2].Y) * units);
            return path;
        }

        // Large areas come first, so that they bury no small one.
        var (layer, rank) = area is { } size ? (SourceLayerKind.Areas, -(long)Math.Log2(size + 1)) : (SourceLayerKind.Lines, 0);
        void Emit(long column, long row, List<double[]> inside)
        {
            if (OnGrid(inside, column * extent, row * extent, isArea: area is not null) is not { Count: > 0 } whole)
                return;
            body.Clear();
            body.Unsigned(look.Id);
            Fragments.WritePaths(body, whole);
            fragments.Add(TileId.Of(level - 1, column, row), layer, rank, body.Written);
        }

        var window = new Rect(frame.MinX * units, (top - frame.MaxY) * units, frame.MaxX * units, (top - frame.MinY) * units);
        new TileClipper(extent, isArea: area is not null, Emit).Cut(paths.ConvertAll(InUnits), window);
    }

    /// <summary>In a vector tile, a shell runs clockwise and its holes the other way.</summary>
    private List<int[]> OnGrid(List<double[]> paths, long left, long top, bool isArea)
    {
        List<int[]> whole = [];
        foreach (var path in paths)
        {
            rounded.Clear();
            for (var i = 0; i < path.Length; i += 2)
            {
                var (x, y) = ((int)Math.Round(path[i] - left), (int)Math.Round(path[i + 1] - top));
                if (i == 0 || x != rounded[^2] || y != rounded[^1])
                    rounded.AddRange(x, y);
            }

            int[] spots = [.. rounded];
            var turn = isArea ? TurnOf(spots) : 0;
            if (isArea && turn == 0 && whole.Count == 0)
                break;
            if (isArea && turn != 0 && turn > 0 != (whole.Count == 0))
                System.Runtime.InteropServices.MemoryMarshal.Cast<int, long>(spots.AsSpan()).Reverse();
            if (isArea ? turn != 0 : spots.Length > 2)
                whole.Add(spots);
        }

        return whole;
    }
}
