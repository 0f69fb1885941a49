using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Formats.Reading.Scenes;

/// <summary>
/// Estimates from a sample of segments what checking and repairing an outline would cost. Checking tests every two segments whose
/// boxes meet, and repairing builds a face at every crossing, so both can take the square of the vertex count.
/// </summary>
internal readonly record struct Tangle(bool IsSlowToCheck, bool IsBeyondRepair)
{
    private const int AlwaysQuick = 120;
    private const int Samples = 48;

    public static Tangle Of(Geometry geometry)
    {
        if (geometry.NumPoints <= AlwaysQuick)
            return default;

        var segments = new List<(double X0, double Y0, double X1, double Y1)>(geometry.NumPoints);
        foreach (var line in LinearComponentExtracter.GetLines(geometry))
        {
            var at = line.Coordinates;
            for (var i = 1; i < at.Length; i++)
                segments.Add((at[i - 1].X, at[i - 1].Y, at[i].X, at[i].Y));
        }

        long meetings = 0, crossings = 0;
        var crossed = 0;
        for (var sample = 0; sample < Samples; sample++)
        {
            // The golden ratio spreads the samples without falling in step with any pattern in the outline.
            var a = segments[(int)(sample * 0.6180339887 % 1 * segments.Count)];
            var (left, right, bottom, top) = (Math.Min(a.X0, a.X1), Math.Max(a.X0, a.X1), Math.Min(a.Y0, a.Y1), Math.Max(a.Y0, a.Y1));
            var before = crossings;
            foreach (var b in System.Runtime.InteropServices.CollectionsMarshal.AsSpan(segments))
            {
                if ((b.X0 < left && b.X1 < left) || (b.X0 > right && b.X1 > right) || (b.Y0 < bottom && b.Y1 < bottom)
                    || (b.Y0 > top && b.Y1 > top))
                    continue;
                meetings++;
                if (Side(a, b.X0, b.Y0) * Side(a, b.X1, b.Y1) < 0 && Side(b, a.X0, a.Y0) * Side(b, a.X1, a.Y1) < 0)
                    crossings++;
            }
            crossed += crossings > before ? 1 : 0;
        }

        // A segment always meets itself and its two neighbours.
        var pairsPerSample = segments.Count / 2.0 / Samples;
        return new(
            IsSlowToCheck: (meetings - 3 * Samples) * pairsPerSample > 200_000 + 2.0 * segments.Count,
            IsBeyondRepair: crossed > 3 && crossings * pairsPerSample > 5_000);
    }

    private static double Side((double X0, double Y0, double X1, double Y1) line, double x, double y) =>
        (line.X1 - line.X0) * (y - line.Y0) - (line.Y1 - line.Y0) * (x - line.X0);
}
