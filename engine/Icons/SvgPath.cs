using System.Numerics;

namespace MapLabel.Engine.Icons;

/// <summary>One subpath, as x, y pairs.</summary>
internal sealed record SvgRun(double[] Spots, bool IsClosed);

/// <summary>Flattens SVG's path data. Spots are complex numbers, which makes turning them a product.</summary>
internal sealed class SvgPath
{
    /// <summary>An icon is small, so these are smooth even in print.</summary>
    private const int StepsPerCurve = 6;
    private const double RadiansPerStep = Math.Tau / 32;

    private readonly List<SvgRun> runs = [];
    private readonly List<double> spots = [];
    private readonly SvgNumbers data;
    private Complex pen;
    private Complex start;
    private Complex control;
    private char previous;

    private SvgPath(string text) => data = new SvgNumbers(text);

    /// <exception cref="FormatException">The data is not a path.</exception>
    public static List<SvgRun> Read(string text)
    {
        var path = new SvgPath(text);
        var command = '?';
        while (!path.data.IsAtEnd)
        {
            // A command repeats until the next letter, and a move goes on as lines.
            command = path.data.IsAtLetter
                ? path.data.Letter()
                : command switch { 'M' => 'L', 'm' => 'l', 'Z' or 'z' => '?', _ => command };
            path.Follow(char.ToUpperInvariant(command), origin: char.IsLower(command) ? path.pen : 0);
        }

        path.EndRun(isClosed: false);
        return path.runs;
    }

    private void Follow(char command, Complex origin)
    {
        Complex Spot() => origin + new Complex(data.Number(), data.Number());
        Complex Mirrored(string after) => after.Contains(previous) ? 2 * pen - control : pen;

        switch (command)
        {
            case 'M':
                EndRun(isClosed: false);
                pen = start = Spot();
                break;
            case 'Z':
                EndRun(isClosed: true);
                pen = start;
                break;
            case 'L': LineTo(Spot()); break;
            case 'H': LineTo(new Complex(origin.Real + data.Number(), pen.Imaginary)); break;
            case 'V': LineTo(new Complex(pen.Real, origin.Imaginary + data.Number())); break;
            case 'C': CubicTo(Spot(), control = Spot(), Spot()); break;
            case 'S': CubicTo(Mirrored(after: "CS"), control = Spot(), Spot()); break;
            case 'Q': QuadraticTo(control = Spot(), Spot()); break;
            case 'T': QuadraticTo(control = Mirrored(after: "QT"), Spot()); break;
            case 'A': ArcTo(Math.Abs(data.Number()), Math.Abs(data.Number()), data.Number(), data.Flag(), data.Flag(), Spot()); break;
            default: throw new FormatException($"a path has the unknown command '{command}'");
        }

        previous = command;
    }

    private void EndRun(bool isClosed)
    {
        if (spots.Count > 0)
            runs.Add(new SvgRun([.. spots], isClosed));
        spots.Clear();
    }

    private void LineTo(Complex to)
    {
        if (spots.Count == 0)
            spots.AddRange(pen.Real, pen.Imaginary);
        spots.AddRange(to.Real, to.Imaginary);
        pen = to;
    }

    private void QuadraticTo(Complex pull, Complex to) => CubicTo((pen + 2 * pull) / 3, (to + 2 * pull) / 3, to);

    private void CubicTo(Complex first, Complex second, Complex to)
    {
        var from = pen;
        for (var step = 1; step <= StepsPerCurve; step++)
        {
            var done = (double)step / StepsPerCurve;
            var left = 1 - done;
            LineTo(left * left * (left * from + 3 * done * first) + done * done * (3 * left * second + done * to));
        }
    }

    /// <summary>Solved where the ellipse is the unit circle, about the middle of the chord.</summary>
    private void ArcTo(double radiusX, double radiusY, double degrees, bool isLarge, bool isClockwise, Complex to)
    {
        var (middle, turn) = ((pen + to) / 2, Complex.FromPolarCoordinates(1, double.DegreesToRadians(degrees)));
        var level = (pen - middle) / turn;
        var half = new Complex(level.Real / radiusX, level.Imaginary / radiusY);
        if (radiusX > 0 && radiusY > 0 && half.Magnitude > 0)
        {
            // Radii that are too small grow until they span the chord.
            var radius = Math.Max(1, half.Magnitude);
            var depth = Math.Sqrt(Math.Max(0, radius * radius / (half.Magnitude * half.Magnitude) - 1));
            var centre = half * Complex.ImaginaryOne * (isLarge == isClockwise ? depth : -depth);
            var between = ((-half - centre) / (half - centre)).Phase;
            var sweep = isClockwise == between > 0 ? between : between + (isClockwise ? Math.Tau : -Math.Tau);
            var steps = (int)Math.Ceiling(Math.Abs(sweep) / RadiansPerStep);
            for (var step = 1; step < steps; step++)
            {
                var spot = centre + (half - centre) * Complex.FromPolarCoordinates(1, sweep * step / steps);
                LineTo(middle + turn * new Complex(spot.Real * radiusX, spot.Imaginary * radiusY));
            }
        }

        LineTo(to);
    }
}
