namespace MapLabel.Engine.Shapes;

/// <summary>Simplifies bare vertices. The library's simplifier copies an object for each one.</summary>
internal static class DouglasPeucker
{
    private const int MostOnStack = 1024;

    /// <summary>Keeps both ends, and returns the very array if no vertex can go.</summary>
    public static (double X, double Y)[] Simplify((double X, double Y)[] spots, double tolerance)
    {
        if (spots.Length <= 2)
            return spots;

        // Each kept vertex has the index of the next one, which spares the recursion.
        var next = spots.Length <= MostOnStack ? stackalloc int[spots.Length] : new int[spots.Length];
        var last = spots.Length - 1;
        next[0] = last;
        var count = 2;
        for (var from = 0; from < last;)
        {
            if (Farthest(spots, from, next[from], tolerance) is { } kept)
            {
                next[kept] = next[from];
                next[from] = kept;
                count++;
            }
            else
            {
                from = next[from];
            }
        }

        if (count == spots.Length)
            return spots;

        var simple = new (double X, double Y)[count];
        for (int i = 0, at = 0; i < count; i++, at = next[at])
            simple[i] = spots[at];
        return simple;
    }

    /// <summary>The vertex between two that lies farthest from their chord. Null if all are within the tolerance.</summary>
    private static int? Farthest((double X, double Y)[] spots, int from, int to, double tolerance)
    {
        var (start, end) = (spots[from], spots[to]);
        var most = tolerance * tolerance;
        int? farthest = null;
        var (runX, runY) = (end.X - start.X, end.Y - start.Y);
        var perSquaredLength = runX == 0 && runY == 0 ? 0 : 1 / (runX * runX + runY * runY);
        for (var i = from + 1; i < to; i++)
        {
            // A division for each vertex took most of the time.
            var (x, y) = (spots[i].X - start.X, spots[i].Y - start.Y);
            var share = double.ClampNative((x * runX + y * runY) * perSquaredLength, 0, 1);
            var (offX, offY) = (x - share * runX, y - share * runY);
            var squared = offX * offX + offY * offY;
            if (squared > most)
                (most, farthest) = (squared, i);
        }

        return farthest;
    }
}
