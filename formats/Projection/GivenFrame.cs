using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading;

namespace MapLabel.Formats.Projection;

/// <summary>Reads <c>--bbox</c> for data in degrees, where it may also be in the units of <c>--projection</c>.</summary>
internal static class GivenFrame
{
    /// <summary>A smaller number is taken for degrees, so that a slip in those is still refused.</summary>
    private const double LeastProjected = 1000;

    /// <summary>Sides are curves in degrees, and a pole may lie within, so a grid of spots is converted.</summary>
    private const int Steps = 16;

    public static bool IsProjected(LoadOptions options) =>
        options is { Projection: not null, Bbox: { } box } && box.Any(number => Math.Abs(number) > LeastProjected);

    /// <summary>West, south, east and north of the degrees that hold the frame. Null if none is given.</summary>
    public static IReadOnlyList<double>? InDegrees(LoadOptions options)
    {
        if (!IsProjected(options))
            return options.Bbox;

        var plane = DrawnProjection.Of(options.Projection!);
        var box = options.Bbox!;
        var degrees = Rect.Empty;
        for (var across = 0.0; across <= Steps; across++)
        {
            for (var up = 0.0; up <= Steps; up++)
            {
                var x = double.Lerp(box[0], box[2], across / Steps);
                var y = double.Lerp(box[1], box[3], up / Steps);
                var (longitude, latitude) = plane.ToDegrees(x, y);
                if (double.IsFinite(longitude + latitude))
                    degrees = degrees.Union(Rect.At(longitude, latitude));
            }
        }

        return [degrees.MinX, degrees.MinY, degrees.MaxX, degrees.MaxY];
    }
}
