using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Candidates;

/// <summary>Gentle arcs through a long area: parabolas that best fit the middles of its cross-sections under a label.</summary>
internal sealed class AxisArcs
{
    private const int Sections = 17;
    private const int Half = Sections / 2;

    /// <summary>An arc has this many segments to each side of its middle.</summary>
    private const int HalfSteps = 32;

    // An arc is at most this many times as long as it is deep. With room to spare, it only hints at the bend.
    private const double FlatnessWithRoom = 16;
    private const double FlatnessWithout = 6;

    /// <summary>The mean of t² over the sections, whose t runs from -1 to 1.</summary>
    private const double MeanSquare = (Half + 1) / (3.0 * Half);

    private readonly double sin;
    private readonly double cos;
    private readonly double idealAcross;
    private readonly double idealAlong;
    private readonly double flatness;

    /// <summary>In its axes y runs along the area, so a level strip is a cross-section.</summary>
    private readonly Outline across;

    public AxisArcs(AreaShape shape, (double X, double Y) ideal, bool hasRoom)
    {
        (sin, cos) = Math.SinCos(shape.Axis);
        (idealAcross, idealAlong) = new Box(0, 0, 0, 0, sin, -cos).ToLocal(ideal.X, ideal.Y);
        across = shape.Rough.Along(sin, -cos);
        flatness = hasRoom ? FlatnessWithRoom : FlatnessWithout;
    }

    /// <summary>Least squares over orthogonal polynomials. Null if the label would reach beyond the area.</summary>
    /// <param name="shift">Along the axis, from the ideal spot.</param>
    public Parabola? Fit(double shift, double width)
    {
        Span<double> middles = stackalloc double[Sections];
        if (!FindMiddles(middles, idealAlong + shift, width))
            return null;

        double sum = 0, slope = 0, bow = 0, bowWeight = 0;
        for (var i = 0; i < Sections; i++)
        {
            var t = (i - Half) / (double)Half;
            var bend = t * t - MeanSquare;
            sum += middles[i];
            slope += t * middles[i];
            bow += bend * middles[i];
            bowWeight += bend * bend;
        }

        var deepest = width / flatness;
        var depth = Math.Clamp(bow / bowWeight, -deepest, deepest);
        return new Parabola(idealAlong + shift, width, sum / Sections, slope / Sections / MeanSquare, depth);
    }

    /// <summary>The arc in the direction of reading, moved sideways.</summary>
    public Polyline Trace(Parabola arc, double lift)
    {
        var spots = new (double X, double Y)[2 * HalfSteps + 1];
        for (var i = 0; i < spots.Length; i++)
        {
            var t = (i - HalfSteps) / (double)HalfSteps;
            var x = arc.Mean + arc.Slope * t + arc.Bow * (t * t - MeanSquare) - lift;
            var y = arc.Centre + t * arc.Width / 2;
            spots[i] = (x * sin + y * cos, y * sin - x * cos);
        }

        if (Plane.RunsBackwards(spots[^1].X - spots[0].X, spots[^1].Y - spots[0].Y))
            Array.Reverse(spots);
        return new Polyline(spots);
    }

    /// <summary>Outwards from the middle, each section following the one before it.</summary>
    private bool FindMiddles(Span<double> middles, double centre, double width)
    {
        for (var i = 0; i < Sections; i++)
        {
            var section = i <= Half ? Half + i : Sections - 1 - i;
            var previous = i <= Half ? section - 1 : section + 1;
            var guide = i == 0 ? idealAcross : middles[previous];
            var y = centre + (section - Half) * width / (Sections - 1);

            var least = double.MaxValue;
            foreach (var (from, to) in across.RoomIn(y, y, 0))
            {
                var distance = Math.Max(from - guide, guide - to);
                if (distance < least)
                    (least, middles[section]) = (distance, (from + to) / 2);
            }

            if (least == double.MaxValue)
                return false;
        }

        return true;
    }

    internal sealed record Parabola(double Centre, double Width, double Mean, double Slope, double Bow);
}
