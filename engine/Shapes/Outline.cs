using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Shapes;

/// <summary>
/// An area as the bare edges of its shell and holes. Inside is decided by the even-odd rule, so an invalid ring does no harm.
/// </summary>
internal sealed class Outline
{
    private const int FewEdges = 1024;
    private const int EdgesPerRun = 16;

    private readonly Edge[] edges;

    /// <summary>Of each run of edges, so that a strip can pass over most.</summary>
    private readonly Rect[] runBounds;

    private Outline(Edge[] edges)
    {
        this.edges = edges;
        runBounds = new Rect[(edges.Length + EdgesPerRun - 1) / EdgesPerRun];
        Bounds = Rect.Empty;
        for (var run = 0; run < runBounds.Length; run++)
        {
            var bounds = Rect.Empty;
            foreach (ref readonly var edge in Run(run))
                bounds = bounds.Union(edge.Bounds);
            runBounds[run] = bounds;
            Bounds = Bounds.Union(bounds);
        }
    }

    public Rect Bounds { get; }

    public ReadOnlySpan<Edge> Edges => edges;

    /// <param name="mostEdges">Larger rings lose vertices evenly, for estimates that need no exact edge.</param>
    public static Outline Of(Polygon polygon, int mostEdges = int.MaxValue)
    {
        var stride = (polygon.NumPoints - 1) / mostEdges + 1;
        List<Edge> edges = new(polygon.NumPoints / stride);
        AddRing(edges, polygon.Shell, Math.Min(stride, (polygon.Shell.NumPoints - 1) / 16 + 1));
        foreach (var hole in polygon.Holes)
            AddRing(edges, hole, stride);
        return new([.. edges]);
    }

    /// <summary>The outline in axes whose x runs along (<paramref name="cos"/>, <paramref name="sin"/>).</summary>
    public Outline Along(double cos, double sin)
    {
        if (sin == 0)
            return this;
        var turned = new Edge[edges.Length];
        for (var i = 0; i < turned.Length; i++)
        {
            var (x0, y0, x1, y1) = edges[i];
            turned[i] = new Edge(x0 * cos + y0 * sin, y0 * cos - x0 * sin, x1 * cos + y1 * sin, y1 * cos - x1 * sin);
        }

        return new Outline(turned);
    }

    public bool Contains(double x, double y)
    {
        var inside = false;
        foreach (ref readonly var edge in Edges)
            inside ^= edge.Y0 > y != edge.Y1 > y && x < edge.XAt(y);
        return inside;
    }

    public bool Contains(in Box box) => !Cuts(box) && Contains(box.X, box.Y);

    public bool Cuts(in Box box)
    {
        var bounds = box.Bounds();
        foreach (ref readonly var edge in Edges)
        {
            if (edge.Bounds.Meets(bounds) && box.LengthInside(edge.X0, edge.Y0, edge.X1, edge.Y1) > 0)
                return true;
        }

        return false;
    }

    /// <summary>The distance to the nearest edge, negative outside.</summary>
    /// <param name="ofInterest">Where the distance is less than this, the search ends early and gives zero.</param>
    public double Clearance(double x, double y, double ofInterest = 0)
    {
        var least = double.MaxValue;
        foreach (ref readonly var edge in Edges)
        {
            least = double.MinNative(least, Plane.SquaredDistanceToSegment(x, y, edge.X0, edge.Y0, edge.X1, edge.Y1, out _));
            if (least < ofInterest * ofInterest)
                return 0;
        }
        return Contains(x, y) ? Math.Sqrt(least) : -Math.Sqrt(least);
    }

    /// <summary>The stretches of a level strip that lie wholly inside and are at least <paramref name="width"/> long.</summary>
    [SkipLocalsInit]
    public List<(double From, double To)> RoomIn(double bottom, double top, double width)
    {
        var blocked = edges.Length <= FewEdges ? stackalloc Obstruction[edges.Length] : new Obstruction[edges.Length];
        blocked = blocked[..FindObstructions(bottom, top, blocked)];
        SortByStart(blocked);

        List<(double, double)> room = [];
        var (reached, inside) = (double.MinValue, false);
        foreach (var obstruction in blocked)
        {
            if (inside && obstruction.From - reached >= width)
                room.Add((reached, obstruction.From));
            reached = double.MaxNative(reached, obstruction.To);
            inside ^= obstruction.Crosses;
        }

        return room;
    }

    private static void AddRing(List<Edge> edges, LineString ring, int step)
    {
        var spots = SpotSequence.SpotsOf(ring);
        var last = spots.Length - 1;
        for (var i = 0; i < last; i += step)
        {
            var (from, to) = (spots[i], spots[Math.Min(i + step, last)]);
            edges.Add(new Edge(from.X, from.Y, to.X, to.Y));
        }
    }

    /// <summary>
    /// Each edge blocks the x that it spans within the strip. Those that cross the middle also tell inside from outside.
    /// </summary>
    /// <returns>How many there are.</returns>
    private int FindObstructions(double bottom, double top, Span<Obstruction> blocked)
    {
        var middle = (bottom + top) / 2;
        var count = 0;
        for (var run = 0; run < runBounds.Length; run++)
        {
            if (runBounds[run].MaxY < bottom || runBounds[run].MinY > top)
                continue;
            foreach (ref readonly var edge in Run(run))
            {
                if ((edge.Y0 < bottom & edge.Y1 < bottom) | (edge.Y0 > top & edge.Y1 > top))
                    continue;
                var start = edge.Y0 < bottom ? edge.XAt(bottom) : edge.Y0 > top ? edge.XAt(top) : edge.X0;
                var end = edge.Y1 < bottom ? edge.XAt(bottom) : edge.Y1 > top ? edge.XAt(top) : edge.X1;
                var next = new Obstruction(
                    double.MinNative(start, end), double.MaxNative(start, end), Crosses: edge.Y0 > middle != edge.Y1 > middle);

                // An edge mostly goes on from the one before, and joining them leaves few to sort.
                if (count > 0 && blocked[count - 1].Holds(start))
                    blocked[count - 1] = blocked[count - 1].With(next);
                else
                    blocked[count++] = next;
            }
        }

        return count;
    }

    private ReadOnlySpan<Edge> Run(int run) =>
        edges.AsSpan(run * EdgesPerRun, Math.Min(EdgesPerRun, edges.Length - run * EdgesPerRun));

    /// <summary>A strip mostly meets a handful of edges, for which the general sort takes longer to set out than to sort.</summary>
    private static void SortByStart(Span<Obstruction> all)
    {
        const int Handful = 48;
        if (all.Length > Handful)
        {
            all.Sort();
            return;
        }

        for (var next = 1; next < all.Length; next++)
        {
            for (var i = next; i > 0 && all[i].From < all[i - 1].From; i--)
                (all[i], all[i - 1]) = (all[i - 1], all[i]);
        }
    }

    internal readonly record struct Edge(double X0, double Y0, double X1, double Y1)
    {
        public Rect Bounds => Rect.Between(X0, Y0, X1, Y1);

        public double XAt(double y) => X0 + (y - Y0) / (Y1 - Y0) * (X1 - X0);
    }

    private readonly record struct Obstruction(double From, double To, bool Crosses) : IComparable<Obstruction>
    {
        public int CompareTo(Obstruction other) => From.CompareTo(other.From);

        public bool Holds(double x) => From <= x && x <= To;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Obstruction With(Obstruction other) =>
            new(double.MinNative(From, other.From), double.MaxNative(To, other.To), Crosses ^ other.Crosses);
    }
}
