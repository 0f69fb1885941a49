using System.Runtime.InteropServices;
using MapLabel.Engine.Shapes;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>
/// Cuts lines, or one polygon's rings, into tiles. It halves the range of tiles again and again, so that a vertex is
/// looked at once for each halving, and not once for each tile.
/// </summary>
/// <param name="emit">Takes a column, a row, and the paths within that tile. A polygon's shell comes first.</param>
internal sealed class TileClipper(Action<long, long, List<double[]>> emit)
{
    /// <summary>A share of the tile's side: wide enough to hide the strokes along a cut.</summary>
    private const double Buffer = 1 / 64.0;

    private readonly List<double> kept = [];
    private int extent;
    private bool isArea;

    /// <param name="tileSide">In the units of the paths.</param>
    public void Cut(List<double[]> paths, bool areRings, int tileSide, in Rect frame)
    {
        isArea = areRings;
        extent = tileSide;
        var bounds = BoundsOf(paths);
        if (!frame.Contains(bounds))
        {
            paths = Between(Between(paths, 0, frame.MinX, frame.MaxX), 1, frame.MinY, frame.MaxY);
            bounds = BoundsOf(paths);
        }

        if (paths.Count == 0)
            return;

        var reach = bounds.Grow(Buffer * extent).Intersection(frame);
        long First(double least) => (long)Math.Floor(least / extent);
        long Last(double least, double most) => Math.Max(First(least), (long)Math.Ceiling(most / extent) - 1);
        Halve(paths, First(reach.MinX), Last(reach.MinX, reach.MaxX), First(reach.MinY), Last(reach.MinY, reach.MaxY));
    }

    private static Rect BoundsOf(List<double[]> paths)
    {
        var bounds = Rect.Empty;
        foreach (var path in paths)
            bounds = bounds.Union(Formats.Reading.Sources.Shape.BoundsOf(path));
        return bounds;
    }

    private void Halve(List<double[]> paths, long left, long right, long top, long bottom)
    {
        if (paths.Count == 0)
            return;

        if (left == right && top == bottom)
        {
            emit(left, top, paths);
        }
        else if (right - left >= bottom - top)
        {
            var middle = (left + right) >> 1;
            Halve(InTiles(paths, 0, left, middle), left, middle, top, bottom);
            Halve(InTiles(paths, 0, middle + 1, right), middle + 1, right, top, bottom);
        }
        else
        {
            var middle = (top + bottom) >> 1;
            Halve(InTiles(paths, 1, top, middle), left, right, top, middle);
            Halve(InTiles(paths, 1, middle + 1, bottom), left, right, middle + 1, bottom);
        }
    }

    private List<double[]> InTiles(List<double[]> paths, int axis, long first, long last) =>
        Between(paths, axis, (first - Buffer) * extent, (last + 1 + Buffer) * extent);

    /// <summary>
    /// What lies between two bounds on one axis. A ring goes on along a bound where a line would end.
    /// </summary>
    private List<double[]> Between(List<double[]> paths, int axis, double least, double most)
    {
        List<double[]> inside = [];
        foreach (var path in paths)
        {
            AddBetween(inside, path, axis, least, most);
            if (isArea && inside.Count == 0)
                break;
        }

        return inside;
    }

    private void AddBetween(List<double[]> inside, double[] path, int axis, double least, double most)
    {
        kept.Clear();
        var segments = path.Length / 2 - (isArea ? 0 : 1);
        for (var i = 0; i < segments; i++)
        {
            var (from, to) = (2 * i, 2 * i + 2 == path.Length ? 0 : 2 * i + 2);
            var (start, end) = (path[from + axis], path[to + axis]);
            var isRising = start < end;
            var (entry, exit) = isRising ? (least, most) : (most, least);
            var enters = isRising ? start < least && end >= least : start > most && end < most;
            var leaves = isRising ? start <= most && end > most : start >= least && end < least;
            if (start >= least && start <= most)
                kept.AddRange(path.AsSpan(from, 2));
            else if (enters)
                AddCrossing(path, from, to, axis, entry);

            if (!leaves)
                continue;
            AddCrossing(path, from, to, axis, exit);
            if (!isArea)
                End(inside);
        }

        if (!isArea && path[^(2 - axis)] >= least && path[^(2 - axis)] <= most)
            kept.AddRange(path.AsSpan(^2));
        End(inside);
    }

    private void AddCrossing(double[] path, int from, int to, int axis, double bound)
    {
        var share = (bound - path[from + axis]) / (path[to + axis] - path[from + axis]);
        var across = double.Lerp(path[from + 1 - axis], path[to + 1 - axis], share);
        kept.Add(axis == 0 ? bound : across);
        kept.Add(axis == 0 ? across : bound);
    }

    private void End(List<double[]> inside)
    {
        if (kept.Count >= (isArea ? Drawing.Shape.LeastRingLength : Drawing.Shape.LeastLineLength))
            inside.Add(CollectionsMarshal.AsSpan(kept).ToArray());
        kept.Clear();
    }
}
