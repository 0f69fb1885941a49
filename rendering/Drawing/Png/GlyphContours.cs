using MapLabel.Engine.Text;

namespace MapLabel.Rendering.Drawing.Png;

/// <summary>Turns a glyph's curves into rings of x, y pairs, in the outline's own units.</summary>
internal static class GlyphContours
{
    /// <param name="tolerance">How far a ring may stray from its curve.</param>
    /// <param name="thickening">How much wider every stem becomes.</param>
    public static double[][] Of(GlyphOutline outline, double tolerance, double thickening)
    {
        var rings = Flatten(outline, tolerance);

        // TrueType's outer contours run clockwise, and PostScript's anticlockwise.
        var outwards = Math.Sign(rings.Sum(SignedArea));
        return [.. rings.Select(ring => Offset(ring, outwards * thickening / 2))];
    }

    private static List<double[]> Flatten(GlyphOutline outline, double tolerance)
    {
        var rings = new List<double[]>();
        var ring = new List<double>();
        foreach (var (command, points) in outline.Steps)
        {
            if (command is 'M' or 'L')
                AddPoint(ring, points[0], points[1]);
            else if (command is 'Q' or 'C')
                AddCurve(ring, points, tolerance);
            else
                Close(ring, rings);
        }

        return rings;
    }

    private static void Close(List<double> ring, List<double[]> rings)
    {
        if (ring.Count > 2 && ring[0] == ring[^2] && ring[1] == ring[^1])
            ring.RemoveRange(ring.Count - 2, 2);
        if (ring.Count >= Shape.LeastRingLength)
            rings.Add([.. ring]);
        ring.Clear();
    }

    private static void AddPoint(List<double> ring, double x, double y)
    {
        if (ring.Count > 0 && ring[^2] == x && ring[^1] == y)
            return;
        ring.Add(x);
        ring.Add(y);
    }

    /// <param name="points">
    /// The control points and the end of a Bézier curve, which starts where the ring stands.
    /// </param>
    private static void AddCurve(List<double> ring, float[] points, double tolerance)
    {
        Span<double> curve = stackalloc double[points.Length + 2];
        curve[0] = ring[^2];
        curve[1] = ring[^1];
        for (var i = 0; i < points.Length; i++)
            curve[i + 2] = points[i];

        // De Casteljau: points between neighbours, and between those, until one is left.
        Span<double> between = stackalloc double[curve.Length];
        var chords = ChordCount(curve, tolerance);
        for (var chord = 1; chord < chords; chord++)
        {
            var share = (double)chord / chords;
            curve.CopyTo(between);
            for (var length = points.Length; length > 0; length -= 2)
            {
                for (var i = 0; i < length; i++)
                    between[i] += (between[i + 2] - between[i]) * share;
            }

            AddPoint(ring, between[0], between[1]);
        }

        AddPoint(ring, points[^2], points[^1]);
    }

    /// <summary>Wang's formula for the number of chords that keep within the tolerance.</summary>
    private static int ChordCount(ReadOnlySpan<double> curve, double tolerance)
    {
        var bend = 0.0;
        for (var i = 0; i + 5 < curve.Length; i += 2)
        {
            var bendX = curve[i] - 2 * curve[i + 2] + curve[i + 4];
            var bendY = curve[i + 1] - 2 * curve[i + 3] + curve[i + 5];
            bend = Math.Max(bend, Math.Sqrt(bendX * bendX + bendY * bendY));
        }

        var degree = curve.Length / 2 - 1;
        return (int)Math.Ceiling(Math.Sqrt(degree * (degree - 1) * bend / (8 * tolerance)));
    }

    private static double SignedArea(double[] ring)
    {
        var twice = 0.0;
        for (int i = 0, before = ring.Length - 2; i < ring.Length; before = i, i += 2)
            twice += ring[before] * ring[i + 1] - ring[i] * ring[before + 1];
        return twice / 2;
    }

    /// <summary>Moves every edge to its right.</summary>
    private static double[] Offset(double[] ring, double distance)
    {
        // Keeps the corners that are sharper than 60° from growing spikes.
        const double LeastSpread = 0.5;

        var moved = new double[ring.Length];
        var (inX, inY) = Direction(ring, ring.Length - 2, 0);
        for (var i = 0; i < ring.Length; i += 2)
        {
            var (outX, outY) = Direction(ring, i, (i + 2) % ring.Length);
            var mitre = distance / Math.Max(1 + inX * outX + inY * outY, LeastSpread);
            moved[i] = ring[i] + (inY + outY) * mitre;
            moved[i + 1] = ring[i + 1] - (inX + outX) * mitre;
            (inX, inY) = (outX, outY);
        }

        return moved;
    }

    private static (double X, double Y) Direction(double[] ring, int from, int to)
    {
        var dx = ring[to] - ring[from];
        var dy = ring[to + 1] - ring[from + 1];
        var length = Math.Sqrt(dx * dx + dy * dy);
        return (dx / length, dy / length);
    }
}
