using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Shapes;

/// <summary>
/// An area as the bare edges of its shell and holes. Inside is decided by the even-odd rule, so an invalid ring does no harm.
/// </summary>
internal sealed class Outline
{
    private const int FewEdges = 1024;

    private readonly Edge[] edges;

    private Outline(Edge[] edges)
    {
        this.edges = edges;
        var bounds = Rect.Empty;
        foreach (var edge in edges)
            bounds = bounds.Union(new Rect(edge.X0, edge.Y0, edge.X0, edge.Y0));
        Bounds = bounds;
    }

    public Rect Bounds { get; }

    public ReadOnlySpan<Edge> Edges => edges;

    /// <param name="mostEdges">Larger rings lose vertices evenly, for estimates that need no exact edge.</param>
    public static Outline Of(Polygon polygon, int mostEdges = int.MaxValue)
    {
        var stride = (polygon.NumPoints - 1) / mostEdges + 1;
        List<Edge> edges = new(polygon.NumPoints / stride);
        foreach (var ring in polygon.Holes.Prepend(polygon.Shell))
        {
            var spots = SpotSequence.SpotsOf(ring);
            var last = spots.Length - 1;
            var step = ReferenceEquals(ring, polygon.Shell) ? Math.Min(stride, last / 16 + 1) : stride;
            for (var i = 0; i < last; i += step)
            {
                var (from, to) = (spots[i], spots[Math.Min(i + step, last)]);
                edges.Add(new Edge(from.X, from.Y, to.X, to.Y));
            }
        }

        return new([.. edges]);
    }

    /// <summary>The outline in axes whose x runs along (<paramref name="cos"/>, <paramref name="sin"/>).</summary>
    public Outline Along(double cos, double sin) => sin == 0 ? this : new(Array.ConvertAll(edges, e =>
        new Edge(e.X0 * cos + e.Y0 * sin, e.Y0 * cos - e.X0 * sin, e.X1 * cos + e.Y1 * sin, e.Y1 * cos - e.X1 * sin)));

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
    public List<(double From, double To)> RoomIn(double bottom, double top, double width)
    {
        // Each edge blocks the x that it spans within the strip. Those that cross the middle also tell inside from outside.
        var middle = (bottom + top) / 2;
        var blocked = edges.Length <= FewEdges ? stackalloc Obstruction[edges.Length] : new Obstruction[edges.Length];
        var count = 0;
        foreach (ref readonly var edge in Edges)
        {
            if ((edge.Y0 < bottom && edge.Y1 < bottom) || (edge.Y0 > top && edge.Y1 > top))
                continue;
            var (a, b) = edge.Y0 == edge.Y1
                ? (edge.X0, edge.X1)
                : (edge.XAt(Math.Clamp(edge.Y0, bottom, top)), edge.XAt(Math.Clamp(edge.Y1, bottom, top)));
            blocked[count++] = new(Math.Min(a, b), Math.Max(a, b), Crosses: edge.Y0 > middle != edge.Y1 > middle);
        }

        blocked = blocked[..count];
        SortByStart(blocked);
        List<(double, double)> room = [];
        var (reached, inside) = (double.MinValue, false);
        foreach (var obstruction in blocked)
        {
            if (inside && obstruction.From - reached >= width)
                room.Add((reached, obstruction.From));
            reached = Math.Max(reached, obstruction.To);
            inside ^= obstruction.Crosses;
        }

        return room;
    }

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
    }
}
