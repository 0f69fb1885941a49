using System.Runtime.InteropServices;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Engine.Shapes;

/// <summary>
/// Estimates from a sample of segments what checking and repairing an outline would cost. Checking tests every two segments whose
/// boxes meet, and repairing builds a face at every crossing, so both can take the square of the vertex count.
/// </summary>
internal readonly record struct Tangle(bool IsSlowToCheck, bool IsBeyondRepair)
{
    private const int AlwaysQuick = 120;
    private const int Samples = 48;

    /// <summary>It spreads the samples without falling in step with any pattern in the outline.</summary>
    private const double GoldenRatio = 0.6180339887;

    /// <summary>A segment always meets itself and its two neighbours.</summary>
    private const int OwnMeetings = 3;

    // The most work that is worth waiting for, beyond what the outline's length explains.
    private const double MostMeetings = 200_000;
    private const double MeetingsPerSegment = 2;
    private const double MostCrossings = 5_000;

    /// <summary>One long segment may cross many others by itself, so a few crossed samples say nothing of the rest.</summary>
    private const int FewSamples = 3;

    public static Tangle Of(Geometry geometry)
    {
        if (geometry.NumPoints <= AlwaysQuick)
            return default;

        var segments = SegmentsOf(geometry);
        long meetings = 0, crossings = 0;
        var crossedSamples = 0;
        for (var sample = 0; sample < Samples; sample++)
        {
            var (met, crossed) = Count(segments[(int)(sample * GoldenRatio % 1 * segments.Length)], segments);
            meetings += met - OwnMeetings;
            crossings += crossed;
            crossedSamples += crossed > 0 ? 1 : 0;
        }

        var pairsPerSample = segments.Length / 2.0 / Samples;
        return new Tangle(
            IsSlowToCheck: meetings * pairsPerSample > MostMeetings + MeetingsPerSegment * segments.Length,
            IsBeyondRepair: crossedSamples > FewSamples && crossings * pairsPerSample > MostCrossings);
    }

    /// <summary>An exact count, for outlines of a few thousand segments.</summary>
    public static int CrossingsOf(Geometry geometry)
    {
        var segments = SegmentsOf(geometry);
        var crossings = 0;
        for (var i = 1; i < segments.Length; i++)
            crossings += Count(segments[i], segments[..i]).Crossed;
        return crossings;
    }

    private static ReadOnlySpan<Segment> SegmentsOf(Geometry geometry)
    {
        var segments = new List<Segment>(geometry.NumPoints);
        foreach (var line in LinearComponentExtracter.GetLines(geometry))
        {
            var at = SpotSequence.SpotsOf((LineString)line);
            for (var i = 1; i < at.Length; i++)
                segments.Add(new Segment(at[i - 1].X, at[i - 1].Y, at[i].X, at[i].Y));
        }

        return CollectionsMarshal.AsSpan(segments);
    }

    private static (int Met, int Crossed) Count(Segment one, ReadOnlySpan<Segment> all)
    {
        var bounds = Rect.Between(one.X0, one.Y0, one.X1, one.Y1);
        int met = 0, crossed = 0;
        foreach (ref readonly var other in all)
        {
            if (other.LiesBeside(bounds))
                continue;
            met++;
            if (one.Parts(other) && other.Parts(one))
                crossed++;
        }

        return (met, crossed);
    }

    private readonly record struct Segment(double X0, double Y0, double X1, double Y1)
    {
        public bool LiesBeside(in Rect box) =>
            (X0 < box.MinX && X1 < box.MinX) || (X0 > box.MaxX && X1 > box.MaxX) ||
            (Y0 < box.MinY && Y1 < box.MinY) || (Y0 > box.MaxY && Y1 > box.MaxY);

        /// <summary>Whether the other's ends lie on different sides of this one's line.</summary>
        public bool Parts(in Segment other) => Side(other.X0, other.Y0) * Side(other.X1, other.Y1) < 0;

        private double Side(double x, double y) => (X1 - X0) * (y - Y0) - (Y1 - Y0) * (x - X0);
    }
}
