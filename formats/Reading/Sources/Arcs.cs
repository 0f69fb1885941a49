namespace MapLabel.Formats.Reading.Sources;

/// <summary>Surveyors' layers hold circular arcs, each given by its start, a spot on it and its end.</summary>
internal static class Arcs
{
    private const double Step = 4 * Math.PI / 180;

    public static double[] Flatten(double[] path, string file, ReadContext context)
    {
        var flat = new List<double>(path.Take(2));
        for (var i = 0; i + 5 < path.Length; i += 4)
        {
            var (x, y) = (path[i], path[i + 1]);
            var (bx, by, cx, cy) = (path[i + 2] - x, path[i + 3] - y, path[i + 4] - x, path[i + 5] - y);
            var (turn, b2, c2) = (2 * (bx * cy - by * cx), bx * bx + by * by, cx * cx + cy * cy);
            var isCircle = c2 == 0;
            var (ox, oy) = isCircle ? (bx / 2, by / 2) : ((cy * b2 - by * c2) / turn, (bx * c2 - cx * b2) / turn);
            var (radius, start) = (double.Hypot(ox, oy), Math.Atan2(-oy, -ox));
            if (radius < 1e6 * Math.Sqrt(b2))
            {
                var sweep = isCircle
                    ? Math.Tau
                    : Math.Sign(turn) * ((Math.Sign(turn) * (Math.Atan2(cy - oy, cx - ox) - start) + Math.Tau) % Math.Tau);
                var steps = (int)Math.Ceiling(Math.Abs(sweep) / Step);
                context.CountVertices(file, steps);
                for (var step = 1; step < steps; step++)
                    flat.AddRange([x + ox + radius * Math.Cos(start + sweep * step / steps),
                        y + oy + radius * Math.Sin(start + sweep * step / steps)]);
            }
            flat.AddRange([path[i + 4], path[i + 5]]);
        }
        return [.. flat];
    }
}
