using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Meanings;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Projection;

/// <summary>
/// Makes longitudes continuous. Data that lies about 180° is moved into one piece, with longitudes beyond 180.
/// A map of the world keeps its edges there, and whatever crosses them is cut in two.
/// </summary>
internal static class Antimeridian
{
    public const double Tolerance = 1e-4;

    // A longer step goes the other way round the globe. A ring's must be longer, since boxes round half the world are common.
    private const double LongestLineStep = 180;
    private const double LongestRingStep = 240;

    // How much narrower a map must become for it to be worth centring elsewhere.
    private const int LeastGain = 60;

    public static void Arrange(List<SourceLayer> layers, IReadOnlyList<double>? frame)
    {
        var extent = new Envelope();
        foreach (var layer in layers)
            extent.ExpandToInclude(layer.Bounds());
        var frameCrosses = frame is not null && (frame[0] > frame[2] || frame[0] < -180 || frame[2] > 180);
        var isInOnePiece = extent.Width <= LongestLineStep && extent.MinX >= -180 && extent.MaxX <= 180 && !frameCrosses;
        if (extent.IsNull || (isInOnePiece && layers[0].WestEdge is null))
            return;

        layers.ForEach(layer => layer.Reshape(Unwrap));
        var west = layers[0].WestEdge ??= frame is null ? WestEdge(CoveredBy(layers)) : MiddleOf(frame) - 180;
        layers.ForEach(layer => layer.Reshape(feature => Place(feature, west)));
    }

    private static double MiddleOf(IReadOnlyList<double> frame)
    {
        var east = frame[2] < frame[0] ? frame[2] + 360 : frame[2];
        return (frame[0] + east) / 2;
    }

    /// <summary>For each degree of longitude, whether any feature lies on it.</summary>
    private static bool[] CoveredBy(List<SourceLayer> layers)
    {
        var covered = new bool[360];
        foreach (var (kind, parts) in layers.SelectMany(layer => layer.Features()).Select(feature => feature.Shape))
        {
            foreach (var path in parts.SelectMany(part => part))
                Cover(covered, path, kind);
        }

        return covered;
    }

    private static void Unwrap(SourceFeature feature)
    {
        var (kind, parts) = feature.Shape;
        foreach (var part in kind == FeatureKind.Point ? [] : parts)
        {
            for (var i = 0; i < part.Length; i++)
                part[i] = part[i].Length > 0 ? Unwrap(part[i], kind == FeatureKind.Area) : part[i];
        }
    }

    private static double[] Unwrap(double[] path, bool isRing)
    {
        if (isRing && (path[0] != path[^2] || path[1] != path[^1]))
            path = [.. path, path[0], path[1]];

        double[]? unwrapped = null;
        var shift = 0.0;
        for (var i = 2; i < path.Length; i += 2)
        {
            var step = path[i] - path[i - 2];
            if (Math.Abs(step) > (isRing ? LongestRingStep : LongestLineStep) && !SpansTheWorld(path, i, isRing))
            {
                shift -= Math.Sign(step) * 360;
                unwrapped ??= (double[])path.Clone();
            }
            unwrapped?[i] += shift;
        }
        if (unwrapped is null || !isRing || shift == 0)
            return unwrapped ?? path;

        // A ring that ends a whole turn from its start circles a pole, and the nearer pole is meant.
        var pole = path.Where((_, index) => index % 2 == 1).Average() >= 0 ? 90 : -90;
        return [.. unwrapped, unwrapped[^2], pole, unwrapped[0], pole, unwrapped[0], unwrapped[1]];
    }

    // A step from one edge of the world to the other is meant as drawn if it runs along a pole or follows the edge, as a frame's does.
    private static bool SpansTheWorld(double[] path, int end, bool isRing)
    {
        if (Math.Abs(path[end + 1]) >= 89.9 && Math.Abs(path[end - 1]) >= 89.9)
            return true;
        if (Math.Abs(path[end] - path[end - 2]) < 360 - Tolerance)
            return false;
        if (!isRing)
            return path.Length == 4;
        int before = end >= 4 ? end - 4 : path.Length - 4, after = end + 2 < path.Length ? end + 2 : 2;
        return Math.Abs(path[before] - path[end - 2]) < Tolerance && Math.Abs(path[after] - path[end]) < Tolerance;
    }

    private static void Cover(bool[] covered, double[] path, FeatureKind kind)
    {
        for (var i = 0; i < path.Length; i += 2)
        {
            var other = kind == FeatureKind.Point || i == 0 ? path[i] : path[i - 2];
            for (var degree = (int)Math.Floor(Math.Min(other, path[i])); degree <= Math.Max(other, path[i]); degree++)
                covered[((degree + 180) % 360 + 360) % 360] = true;
        }
    }

    /// <summary>The middle of the widest empty band of longitudes, or -180 if that is nearly as good.</summary>
    private static double WestEdge(bool[] covered)
    {
        int first = Array.IndexOf(covered, true), last = Array.LastIndexOf(covered, true);
        var (widest, edge) = (first + 359 - last + LeastGain, -180.0);
        for (int degree = first, run = 0; degree <= last; degree++)
        {
            run = covered[degree] ? 0 : run + 1;
            if (run > widest)
                (widest, edge) = (run, degree + 1 - run / 2.0 - 180);
        }
        return edge;
    }

    private static void Place(SourceFeature feature, double west)
    {
        var centre = west + 180;
        if (feature.Pin is { } pin)
            pin[0] -= 360 * Math.Round((pin[0] - centre) / 360);

        var (kind, parts) = feature.Shape;
        if (kind == FeatureKind.Point)
        {
            foreach (var path in parts.SelectMany(part => part))
            {
                for (var i = 0; i < path.Length; i += 2)
                    path[i] -= 360 * Math.Round((path[i] - centre) / 360);
            }
            return;
        }

        var placed = new List<double[][]>();
        foreach (var part in kind == FeatureKind.Line ? parts.SelectMany(paths => paths).Select(path => new[] { path }) : parts)
        {
            if (part.Length == 0 || part[0].Length == 0)
                continue;
            var extent = MoveNear(part[0], centre);
            foreach (var hole in part.Skip(1))
                MoveNear(hole, extent.Centre.X);
            feature.MeetsAntimeridian |= extent.MinX <= -180 + Tolerance || extent.MaxX >= 180 - Tolerance;
            var crosses = extent.MinX < west - Tolerance || extent.MaxX > west + 360 + Tolerance;
            placed.AddRange(crosses ? Cut(kind, part, west) : [part]);
        }
        feature.Shape = new(kind, [.. placed]);
    }

    private static Envelope MoveNear(double[] path, double centre)
    {
        var extent = Shape.BoundsOf(path).ToEnvelope();
        var shift = extent.IsNull ? 0 : -360 * Math.Round((extent.Centre.X - centre) / 360);
        for (var i = 0; shift != 0 && i < path.Length; i += 2)
            path[i] += shift;
        extent.Translate(shift, 0);
        return extent;
    }

    private static List<double[][]> Cut(FeatureKind kind, double[][] part, double west)
    {
        var tidy = new Shape(kind, [part]).Tidy();
        if (tidy.IsEmpty)
            return [part];

        var (whole, soundness) = kind == FeatureKind.Area ? GeometryRepair.Check(tidy.ToGeometry()) : (tidy.ToGeometry(), Soundness.Valid);
        if (soundness is not (Soundness.Valid or Soundness.Repaired))
            return [part];

        var pieces = new List<double[][]>();
        for (var turn = Math.Floor((whole.EnvelopeInternal.MinX - west) / 360); west + 360 * turn < whole.EnvelopeInternal.MaxX; turn++)
        {
            var world = GeometryRepair.Factory.ToGeometry(new Envelope(west + 360 * turn, west + 360 * (turn + 1), -91, 91));
            if (GeometryRepair.Only(whole.Dimension, whole.Intersection(world)) is not { } inside)
                continue;
            foreach (var piece in Shape.From(inside).Parts)
            {
                Array.ForEach(piece, path => MoveNear(path, west + 180));
                pieces.Add(piece);
            }
        }
        return pieces;
    }
}
