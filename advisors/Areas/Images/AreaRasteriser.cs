using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas.Images;

/// <summary>Draws an area into binary images, for training and for inference alike. The planes must start as zeros.</summary>
internal static class AreaRasteriser
{
    private const double HalfThickness = 1;

    /// <summary>Sets the pixels of a boundary line two pixels thick.</summary>
    /// <param name="plane">Starts at the cell's upper left pixel; its rows are <paramref name="stride"/> apart.</param>
    public static void DrawBoundary(Polygon area, CellFrame frame, Span<float> plane, int stride)
    {
        foreach (var (x0, y0, x1, y1) in Edges(area, frame))
        {
            var (dx, dy) = (x1 - x0, y1 - y0);
            var lengthSquared = dx * dx + dy * dy;
            var (left, right) = PixelsBetween(Math.Min(x0, x1) - HalfThickness, Math.Max(x0, x1) + HalfThickness, frame.Size);
            var (top, bottom) = PixelsBetween(Math.Min(y0, y1) - HalfThickness, Math.Max(y0, y1) + HalfThickness, frame.Size);
            for (var row = top; row < bottom; row++)
            {
                for (var column = left; column < right; column++)
                {
                    var (x, y) = (column + 0.5 - x0, row + 0.5 - y0);
                    var along = lengthSquared > 0 ? Math.Clamp((x * dx + y * dy) / lengthSquared, 0, 1) : 0;
                    var (offX, offY) = (x - along * dx, y - along * dy);
                    if (offX * offX + offY * offY < HalfThickness * HalfThickness)
                        plane[row * stride + column] = 1;
                }
            }
        }
    }

    /// <summary>Sets the pixels whose centres lie inside, which tells an area from its holes and bays.</summary>
    public static void DrawInterior(Polygon area, CellFrame frame, Span<float> plane, int stride)
    {
        // The even-odd rule: each edge marks where it crosses a row, and every mark then flips the rest of that row.
        foreach (var (x0, y0, x1, y1) in Edges(area, frame))
        {
            var (top, bottom) = PixelsBetween(Math.Min(y0, y1), Math.Max(y0, y1), frame.Size);
            for (var row = top; row < bottom; row++)
            {
                var column = FirstPixelFrom(x0 + (x1 - x0) * (row + 0.5 - y0) / (y1 - y0), frame.Size - 1);
                plane[row * stride + column] = 1 - plane[row * stride + column];
            }
        }

        for (var row = 0; row < frame.Size; row++)
        {
            var pixels = plane.Slice(row * stride, frame.Size);
            for (var column = 1; column < pixels.Length; column++)
                pixels[column] = Math.Abs(pixels[column] - pixels[column - 1]);
        }
    }

    private static (int First, int End) PixelsBetween(double low, double high, int size) =>
        (FirstPixelFrom(low, size), FirstPixelFrom(high, size));

    private static int FirstPixelFrom(double position, int limit) => Math.Clamp((int)Math.Ceiling(position - 0.5), 0, limit);

    private static IEnumerable<(double X0, double Y0, double X1, double Y1)> Edges(Polygon area, CellFrame frame)
    {
        foreach (var ring in area.Holes.Prepend(area.Shell))
        {
            var points = ring.CoordinateSequence;
            for (var i = 1; i < points.Count; i++)
            {
                var (x0, y0) = frame.ToCell(points.GetX(i - 1), points.GetY(i - 1));
                var (x1, y1) = frame.ToCell(points.GetX(i), points.GetY(i));
                yield return (x0, y0, x1, y1);
            }
        }
    }
}
