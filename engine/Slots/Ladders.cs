using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Slots;

/// <summary>
/// A contour is numbered where it crosses a line of one grid about squarely. Its neighbours cross the same line beside it, so
/// their numbers climb the slope in a row, and no contour has to know of another, in its tile or beyond.
/// </summary>
internal static class Ladders
{
    /// <summary>A number may slide this many of its heights from its rung.</summary>
    private const double Play = 0.4;

    /// <summary>The cosine of the most that a contour may slant from square to the ladder.</summary>
    private const double LeastSquare = 0.64;

    /// <summary>Where ladders are too steep for all their numbers, the rounder ones stay.</summary>
    public static double RoundnessOf(double height) => height % 500 == 0 ? 8 : height % 100 == 0 ? 4 : height % 50 == 0 ? 2 : 1;

    /// <summary>The stretches that are just long enough for the number, about each crossing.</summary>
    public static List<Polyline> RungsOn(Polyline contour, Slot draft)
    {
        var spacing = Math.Max(draft.Style.Repeat, 2 * draft.Width);
        var half = draft.Width / 2 + Play * draft.Height;
        List<Polyline> rungs = [];
        var last = double.MinValue;
        foreach (var (along, crossesColumn) in Crossings(contour, spacing).Order())
        {
            var (from, to) = (contour.At(along - half), contour.At(along + half));
            var isSquare = Math.Abs(crossesColumn ? to.X - from.X : to.Y - from.Y) > LeastSquare * 2 * half;
            if (!isSquare || along < half || along + half > contour.Length || along < last + 2 * half)
                continue;
            rungs.Add(contour.Slice(along - half, along + half));
            last = along;
        }

        return rungs;
    }

    /// <summary>The grid is offset by half its spacing, so that no ladder lies on the frame.</summary>
    private static List<(double Along, bool CrossesColumn)> Crossings(Polyline line, double spacing)
    {
        List<(double, bool)> crossings = [];
        var travelled = 0.0;
        void AddBetween(double from, double to, double length, bool crossesColumn)
        {
            for (var rail = Math.Floor(Math.Min(from, to) / spacing - 0.5) + 1; (rail + 0.5) * spacing <= Math.Max(from, to); rail++)
                crossings.Add((travelled + length * ((rail + 0.5) * spacing - from) / (to - from), crossesColumn));
        }

        for (var i = 1; i < line.Vertices.Length; i++)
        {
            var (from, to) = (line.Vertices[i - 1], line.Vertices[i]);
            var length = Plane.Length(to.X - from.X, to.Y - from.Y);
            AddBetween(from.X, to.X, length, crossesColumn: true);
            AddBetween(from.Y, to.Y, length, crossesColumn: false);
            travelled += length;
        }

        return crossings;
    }
}
