using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Shapes;

/// <summary>A line that is addressed by the distance along it. Doubled vertices are dropped.</summary>
internal sealed class Polyline
{
    private const double SameSpot = 1e-6;

    private readonly (double X, double Y)[] vertices;
    private readonly double[] along;

    /// <param name="spots">At least one. The line may keep the array, and leaves it as it is.</param>
    public Polyline((double X, double Y)[] spots)
    {
        vertices = spots;
        along = new double[spots.Length];
        var kept = 1;
        for (var i = 1; i < spots.Length; i++)
        {
            var step = Plane.Length(spots[i].X - vertices[kept - 1].X, spots[i].Y - vertices[kept - 1].Y);
            if (step < SameSpot)
            {
                vertices = vertices == spots ? [.. spots] : vertices;
                continue;
            }

            along[kept] = along[kept - 1] + step;
            if (kept < i)
                vertices[kept] = spots[i];
            kept++;
        }

        Array.Resize(ref vertices, kept);
        Array.Resize(ref along, kept);
        Bounds = Rect.Enclosing(vertices);
    }

    public Rect Bounds { get; }

    public double Length => along[^1];

    public ReadOnlySpan<(double X, double Y)> Vertices => vertices;

    /// <summary>The same, for one who keeps them. The array must not be changed.</summary>
    public (double X, double Y)[] Spots => vertices;

    public static IEnumerable<Polyline> PartsOf(Geometry lines)
    {
        for (var i = 0; i < lines.NumGeometries; i++)
        {
            if (lines.GetGeometryN(i) is LineString { IsEmpty: false } line)
                yield return SpotSequence.LineOf(line);
        }
    }

    /// <summary>The first part of a slot's line, which is its longest.</summary>
    public static Polyline Of(Geometry lines) => SpotSequence.LineOf((LineString)lines.GetGeometryN(0));

    public LineString ToLineString() =>
        GeometryRepair.Factory.CreateLineString(new SpotSequence(vertices.Length > 1 ? vertices : [vertices[0], vertices[0]], this));

    /// <summary>The spot at a distance from the start. Beyond either end the line runs straight on.</summary>
    public (double X, double Y) At(double distance) => vertices.Length == 1 ? vertices[0] : On(SegmentAt(distance), distance);

    /// <summary>The same for a caller that moves along a line with a length in small steps, which spares the search.</summary>
    /// <param name="segment">Where the last spot lay, or zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double X, double Y) At(double distance, ref int segment)
    {
        var i = segment == 0 ? SegmentAt(distance) : segment;
        while (i < vertices.Length - 2 && along[i + 1] <= distance)
            i++;
        while (i > 0 && along[i] > distance)
            i--;
        segment = i;
        return On(i, distance);
    }

    /// <summary>How far along it lies each of the spots that it was made from. The array must not be changed.</summary>
    public double[] DistancesOf((double X, double Y)[] spots)
    {
        if (spots == vertices)
            return along;
        var distances = new double[spots.Length];
        for (var i = 1; i < spots.Length; i++)
            distances[i] = distances[i - 1] + Plane.Length(spots[i].X - spots[i - 1].X, spots[i].Y - spots[i - 1].Y);
        return distances;
    }

    /// <summary>The vertices of the segments that reach between two distances.</summary>
    public ReadOnlySpan<(double X, double Y)> Around(double from, double to) =>
        vertices.Length == 1 ? vertices : vertices.AsSpan(SegmentAt(from)..(SegmentAt(to) + 2));

    /// <summary>The vertices strictly between two distances.</summary>
    public ReadOnlySpan<(double X, double Y)> Between(double from, double to) => Between(from, to, out _, out _);

    /// <summary>The same, with the spots at the two distances.</summary>
    public ReadOnlySpan<(double X, double Y)> Between(double from, double to, out (double X, double Y) start, out (double X, double Y) end)
    {
        start = end = vertices[0];
        if (vertices.Length == 1)
            return [];
        var (first, last) = (SegmentAt(from), SegmentAt(to));
        (start, end) = (On(first, from), On(last, to));
        return vertices.AsSpan(first + 1, last - first);
    }

    public Polyline Slice(double from, double to)
    {
        var inner = Between(from, to, out var start, out var end);
        return new Polyline([start, .. inner, end]);
    }

    public Polyline Reversed()
    {
        var backwards = Vertices.ToArray();
        Array.Reverse(backwards);
        return new Polyline(backwards);
    }

    /// <summary>How far along the line its nearest spot lies, and how far off that is.</summary>
    public (double Along, double Off) Locate(double x, double y)
    {
        var fromStart = Plane.Length(x - vertices[0].X, y - vertices[0].Y);
        var (best, least) = (0.0, fromStart * fromStart);
        for (var i = 0; i + 1 < vertices.Length; i++)
        {
            var (start, end) = (vertices[i], vertices[i + 1]);
            var squared = Plane.SquaredDistanceToSegment(x, y, start.X, start.Y, end.X, end.Y, out var share);
            if (squared < least)
                (best, least) = (along[i] + share * (along[i + 1] - along[i]), squared);
        }

        return (best, Math.Sqrt(least));
    }

    /// <summary>The runs of the line inside a rectangle.</summary>
    public List<Polyline> Clip(Rect area)
    {
        if (area.Contains(Bounds) && vertices.Length > 1)
            return [this];

        List<Polyline> runs = [];
        List<(double X, double Y)> run = [];
        for (var i = 0; i + 1 < vertices.Length; i++)
        {
            var (a, b) = (vertices[i], vertices[i + 1]);
            var inside = area.Clips(a.X, a.Y, b.X, b.Y, out var from, out var to);
            if (inside && run.Count == 0)
                run.Add(from == 0 ? a : Inside(area, a, b, from));
            if (inside)
                run.Add(to == 1 ? b : Inside(area, a, b, to));

            var ends = !inside || to < 1 || i + 2 == vertices.Length;
            if (run.Count > 0 && ends)
            {
                runs.Add(new Polyline([.. run]));
                run.Clear();
            }
        }

        return runs;
    }

    // Clamped, since a vertex that is very far away leaves the share with few digits.
    private static (double, double) Inside(Rect area, (double X, double Y) a, (double X, double Y) b, double share) =>
        (Math.Clamp(a.X + share * (b.X - a.X), area.MinX, area.MaxX), Math.Clamp(a.Y + share * (b.Y - a.Y), area.MinY, area.MaxY));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double X, double Y) On(int segment, double distance)
    {
        var (start, end) = (vertices[segment], vertices[segment + 1]);
        var share = (distance - along[segment]) / (along[segment + 1] - along[segment]);
        return (start.X + share * (end.X - start.X), start.Y + share * (end.Y - start.Y));
    }

    /// <summary>A binary search without jumps, which no processor could foresee.</summary>
    private int SegmentAt(double distance)
    {
        var first = 0;
        for (var count = vertices.Length - 1; count > 1; count -= count / 2)
            first += count / 2 * (along[first + count / 2] <= distance ? 1 : 0);
        return first;
    }
}
