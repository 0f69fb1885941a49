using static System.Math;

namespace MapLabel.Formats.Projection.Methods;

/// <summary>Šavrič, Patterson and Jenny's equal-area projection, by way of the sphere that has the ellipsoid's area.</summary>
internal sealed class EqualEarth(Ellipsoid ellipsoid) : ProjectionMethod
{
    private const double A1 = 1.340264, A2 = -0.081106, A3 = 0.000893, A4 = 0.003796;
    private const int NewtonSteps = 8;

    private static readonly double Squeeze = Sqrt(3) / 2;

    private readonly double areaAtPole = ellipsoid.Authalic(PI / 2);
    private readonly double radius = ellipsoid.Radius * Sqrt(ellipsoid.Authalic(PI / 2) / 2);

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        var theta = Asin(Squeeze * ellipsoid.Authalic(latitude) / areaAtPole);
        return (radius * longitude * Cos(theta) / (Squeeze * SlopeAt(theta)), radius * HeightAt(theta));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        var theta = Clamp(y / radius, -1, 1);
        for (var step = 0; step < NewtonSteps; step++)
            theta = Clamp(theta - (HeightAt(theta) - y / radius) / SlopeAt(theta), -PI / 3, PI / 3);
        return (Squeeze * x / radius * SlopeAt(theta) / Cos(theta), ellipsoid.FromAuthalic(areaAtPole * Sin(theta) / Squeeze));
    }

    private static double HeightAt(double theta) => A1 * theta + A2 * Pow(theta, 3) + A3 * Pow(theta, 7) + A4 * Pow(theta, 9);

    private static double SlopeAt(double theta) => A1 + 3 * A2 * Pow(theta, 2) + 7 * A3 * Pow(theta, 6) + 9 * A4 * Pow(theta, 8);
}

/// <summary>Robinson defined his projection by a table of every fifth parallel. A cubic spline runs through it.</summary>
internal sealed class Robinson(double radius) : ProjectionMethod
{
    private const double WidthScale = 0.8487, HeightScale = 1.3523;
    private const double Interval = PI / 36;
    private const int NewtonSteps = 12;

    private static readonly Spline Widths = new(
        [1, 0.9986, 0.9954, 0.99, 0.9822, 0.973, 0.96, 0.9427, 0.9216, 0.8962, 0.8679, 0.835, 0.7986, 0.7597, 0.7186, 0.6732, 0.6213,
            0.5722, 0.5322],
        isEven: true);

    private static readonly Spline Heights = new(
        [0, 0.062, 0.124, 0.186, 0.248, 0.31, 0.372, 0.434, 0.4958, 0.5571, 0.6176, 0.6769, 0.7346, 0.7903, 0.8435, 0.8936, 0.9394, 0.9761,
            1],
        isEven: false);

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        var row = Abs(latitude) / Interval;
        return (radius * WidthScale * Widths.At(row) * longitude, CopySign(radius * HeightScale * Heights.At(row), latitude));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        const double Nudge = 1e-6;
        var height = Min(Abs(y) / radius / HeightScale, 1);
        var row = height * Heights.LastRow;
        for (var step = 0; step < NewtonSteps; step++)
            row -= (Heights.At(row) - height) * Nudge / (Heights.At(row) - Heights.At(row - Nudge));
        return (x / (radius * WidthScale * Widths.At(row)), CopySign(Min(row * Interval, PI / 2), y));
    }

    private sealed class Spline
    {
        private readonly double[] values;
        private readonly double[] bends;

        /// <param name="isEven">Whether it is level at the equator, rather than straight.</param>
        public Spline(double[] values, bool isEven)
        {
            // Each sweep halves the error of the second derivatives, at the least.
            const int Sweeps = 60;
            this.values = values;
            bends = new double[values.Length];
            for (var sweep = 0; sweep < Sweeps; sweep++)
            {
                bends[0] = isEven ? 3 * (values[1] - values[0]) - bends[1] / 2 : 0;
                for (var i = 1; i < LastRow; i++)
                    bends[i] = (6 * (values[i + 1] - 2 * values[i] + values[i - 1]) - bends[i - 1] - bends[i + 1]) / 4;
                bends[^1] = bends[^2];
            }
        }

        public int LastRow => values.Length - 1;

        public double At(double row)
        {
            var i = Clamp((int)row, 0, LastRow - 1);
            var (after, before) = (row - i, i + 1 - row);
            var bulge = (before * before * before - before) * bends[i] + (after * after * after - after) * bends[i + 1];
            return before * values[i] + after * values[i + 1] + bulge / 6;
        }
    }
}

internal sealed class Mollweide(double radius) : ProjectionMethod
{
    private const int Halvings = 52;

    private readonly double halfHeight = Sqrt(2) * radius;

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        // Newton's method stalls near the poles, where the equation is flat.
        var (low, high) = (-PI / 2, PI / 2);
        for (var step = 0; step < Halvings && Abs(latitude) < PI / 2; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = 2 * middle + Sin(2 * middle) < PI * Sin(latitude) ? (middle, high) : (low, middle);
        }

        var theta = Abs(latitude) < PI / 2 ? low : latitude;
        return (2 * halfHeight * longitude / PI * Cos(theta), halfHeight * Sin(theta));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        var theta = Asin(Clamp(y / halfHeight, -1, 1));
        return (Clamp(PI * x / (2 * halfHeight * Cos(theta)), -Tau, Tau), Asin(Clamp((2 * theta + Sin(2 * theta)) / PI, -1, 1)));
    }
}

internal sealed class Equirectangular(double radius, double trueLatitude, double originLatitude) : ProjectionMethod
{
    public override (double X, double Y) Forward(double longitude, double latitude) =>
        (radius * Cos(trueLatitude) * longitude, radius * (latitude - originLatitude));

    public override (double Longitude, double Latitude) Inverse(double x, double y) =>
        (x / radius / Cos(trueLatitude), Clamp(y / radius + originLatitude, -PI / 2, PI / 2));
}
