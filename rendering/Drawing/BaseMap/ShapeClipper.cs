using MapLabel.Engine.Maps;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>
/// Turns geometry into shapes: cut off a little outside the frame, without vertices that nobody
/// could see, and with y down.
/// </summary>
internal sealed class ShapeClipper(Scene scene)
{
    /// <summary>Wide enough to hide the strokes along a cut.</summary>
    private const double Margin = 32;

    /// <summary>
    /// In px. A vertex that is nearer to the one before changes nothing that can be seen.
    /// </summary>
    private const double ShortestStep = 0.3;

    private readonly Envelope window =
        new(-Margin, scene.Width + Margin, -Margin, scene.Height + Margin);

    private readonly List<double[]> parts = [];
    private readonly List<double> kept = [];

    /// <summary>Null if nothing of the feature can be seen.</summary>
    public Shape? Clip(MapFeature feature) => Clip(feature.Geometry, closed: feature.Kind == FeatureKind.Area);

    /// <summary>Null if nothing of the geometry can be seen.</summary>
    public Shape? Clip(Geometry geometry, bool closed)
    {
        parts.Clear();
        Add(geometry, closed);
        return parts.Count == 0 ? null : new Shape([.. parts], closed);
    }

    private void Add(Geometry geometry, bool closed)
    {
        switch (geometry)
        {
            case LineString line:
                AddLine(line, closed);
                break;
            case Polygon polygon:
                AddLine(polygon.Shell, closed);
                foreach (var hole in polygon.Holes)
                    AddLine(hole, closed);
                break;
            case GeometryCollection collection:
                foreach (var member in collection.Geometries)
                    Add(member, closed);
                break;
        }
    }

    private void AddLine(LineString line, bool closed)
    {
        var bounds = line.EnvelopeInternal;
        if (!window.Intersects(bounds))
            return;
        if (window.Contains(bounds))
            AddThinned(line.Coordinates, closed);
        else if (closed)
            AddThinned(new RingClipper(window).Clip(line.Coordinates), closed);
        else
            AddPiecesInside(line.Coordinates);
    }

    private void AddThinned(Coordinate[] points, bool closed)
    {
        kept.Clear();
        Coordinate? last = null;
        var count = closed ? points.Length - 1 : points.Length;
        for (var i = 0; i < count; i++)
        {
            var isEnd = i == points.Length - 1;
            if (last is not null && !isEnd && last.Distance(points[i]) < ShortestStep)
                continue;
            last = points[i];
            kept.Add(last.X);
            kept.Add(scene.Height - last.Y);
        }

        if (kept.Count >= (closed ? Shape.LeastRingLength : Shape.LeastLineLength))
            parts.Add([.. kept]);
    }

    private void AddPiecesInside(Coordinate[] points)
    {
        var piece = new List<Coordinate>();
        for (var i = 1; i < points.Length; i++)
        {
            if (ClipSegment(points[i - 1], points[i]) is { } inside)
            {
                if (piece.Count == 0)
                    piece.Add(inside.P0);
                piece.Add(inside.P1);
            }

            var endsHere = i == points.Length - 1 || !window.Contains(points[i]);
            if (piece.Count > 0 && endsHere)
            {
                AddThinned([.. piece], closed: false);
                piece.Clear();
            }
        }
    }

    // Liang and Barsky: the stretch of the segment that lies between both pairs of sides.
    private LineSegment? ClipSegment(Coordinate from, Coordinate to)
    {
        var (enter, leave) = (0.0, 1.0);
        if (!Narrow(from.X, to.X, window.MinX, window.MaxX))
            return null;
        if (!Narrow(from.Y, to.Y, window.MinY, window.MaxY))
            return null;
        var whole = new LineSegment(from, to);
        return new LineSegment(whole.PointAlong(enter), leave == 1 ? to : whole.PointAlong(leave));

        bool Narrow(double start, double end, double low, double high)
        {
            if (Math.Max(start, end) < low || Math.Min(start, end) > high)
                return false;
            if (start == end)
                return true;
            var atLow = (low - start) / (end - start);
            var atHigh = (high - start) / (end - start);
            enter = Math.Max(enter, Math.Min(atLow, atHigh));
            leave = Math.Min(leave, Math.Max(atLow, atHigh));
            return enter <= leave;
        }
    }
}
