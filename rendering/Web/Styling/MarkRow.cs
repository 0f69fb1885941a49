using MapLabel.Engine.Shapes;
using MapLabel.Rendering.Drawing.BaseMap;

namespace MapLabel.Rendering.Web.Styling;

/// <summary>A mark as one row of pixels sees it. An icon has hundreds of edges, of which few come near a row.</summary>
internal sealed class MarkRow
{
    private readonly List<Outline.Edge> edges = [];

    /// <param name="size">A pixel's side.</param>
    public MarkRow(Mark mark, double top, double size)
    {
        Mark = mark;
        var reach = mark.Paint.Width / 2 + size;
        foreach (var ring in mark.Rings ?? [])
        {
            for (int i = 0, before = ring.Length - 2; i < ring.Length; before = i, i += 2)
            {
                var edge = new Outline.Edge(ring[before], ring[before + 1], ring[i], ring[i + 1]);
                if (edge.Bounds.MaxY >= top - reach && edge.Bounds.MinY <= top + size + reach)
                    edges.Add(edge);
            }
        }
    }

    public Mark Mark { get; }

    /// <summary>How far a spot of the row lies outside the outline, in px. Beyond the stroke it may be too much.</summary>
    public double DistanceTo(double x, double y)
    {
        if (Mark.Rings is not null)
            return DistanceToEdges(x, y);
        if (Mark.Corners == 0)
            return Plane.Length(x, y) - Mark.Disc.Radius;

        var farthest = double.MinValue;
        for (var side = 0; side < Mark.Corners; side++)
        {
            var (sin, cos) = Math.SinCos(side * Math.Tau / Mark.Corners);
            farthest = Math.Max(farthest, x * sin + y * cos);
        }

        return farthest - Mark.Disc.Radius * Math.Cos(Math.PI / Mark.Corners);
    }

    private double DistanceToEdges(double x, double y)
    {
        var (least, isInside) = (double.MaxValue, false);
        foreach (var edge in edges)
        {
            var (x0, y0, x1, y1) = edge;
            least = double.MinNative(least, Plane.SquaredDistanceToSegment(x, y, x0, y0, x1, y1, out _));
            isInside ^= y0 <= y != y1 <= y && edge.XAt(y) > x;
        }

        return isInside ? -Math.Sqrt(least) : Math.Sqrt(least);
    }
}
