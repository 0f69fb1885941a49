using MapLabel.Engine.Maps;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace MapLabel.Formats.Drawing.BaseMap;

/// <summary>
/// Turns geometry into shapes: cut off a little outside the frame, without vertices that nobody could see, and with y down.
/// </summary>
internal sealed class ShapeClipper(Scene scene)
{
    /// <summary>Wide enough to hide the strokes along a cut.</summary>
    private const double Margin = 32;

    private const double ShortestStep = 0.3;

    private readonly Envelope window = new(-Margin, scene.Width + Margin, -Margin, scene.Height + Margin);

    /// <summary>Null if nothing of the feature can be seen.</summary>
    public Shape? Clip(MapFeature feature)
    {
        var closed = feature.Kind == FeatureKind.Area;
        var parts = LinearComponentExtracter.GetLines(feature.Geometry)
            .Where(line => window.Intersects(line.EnvelopeInternal))
            .SelectMany(line => window.Contains(line.EnvelopeInternal) ? [line.Coordinates]
                : closed ? [new RingClipper(window).Clip(line.Coordinates)]
                : ClipLine(line.Coordinates))
            .Select(points => Thin(points, closed))
            .Where(part => part.Length >= (closed ? 6 : 4))
            .ToArray();
        return parts.Length == 0 ? null : new Shape(parts, closed);
    }

    private double[] Thin(Coordinate[] points, bool closed)
    {
        var kept = new List<double>();
        Coordinate? last = null;
        for (var i = 0; i < points.Length - (closed ? 1 : 0); i++)
        {
            if (last is not null && i < points.Length - 1 && last.Distance(points[i]) < ShortestStep)
                continue;
            last = points[i];
            kept.AddRange(last.X, scene.Height - last.Y);
        }

        return [.. kept];
    }

    private IEnumerable<Coordinate[]> ClipLine(Coordinate[] points)
    {
        var piece = new List<Coordinate>();
        for (var i = 1; i < points.Length; i++)
        {
            if (ClipSegment(points[i - 1], points[i]) is var (from, to))
                piece.AddRange(piece.Count == 0 ? [from, to] : [to]);
            if (piece.Count > 0 && (i == points.Length - 1 || !window.Contains(points[i])))
            {
                yield return [.. piece];
                piece.Clear();
            }
        }
    }

    // Liang and Barsky: the stretch of the segment that lies between both pairs of sides.
    private (Coordinate From, Coordinate To)? ClipSegment(Coordinate from, Coordinate to)
    {
        var (enter, leave) = (0.0, 1.0);
        foreach (var (start, end, low, high) in (ReadOnlySpan<(double, double, double, double)>)
            [(from.X, to.X, window.MinX, window.MaxX), (from.Y, to.Y, window.MinY, window.MaxY)])
        {
            if (Math.Max(start, end) < low || Math.Min(start, end) > high)
                return null;
            if (start == end)
                continue;
            var (first, second) = ((low - start) / (end - start), (high - start) / (end - start));
            (enter, leave) = (Math.Max(enter, Math.Min(first, second)), Math.Min(leave, Math.Max(first, second)));
        }

        var segment = new LineSegment(from, to);
        return enter > leave ? null : (segment.PointAlong(enter), leave == 1 ? to : segment.PointAlong(leave));
    }
}
