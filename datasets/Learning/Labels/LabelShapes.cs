using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>
/// Makes a label's box of its geometry: a point, a corner with a width and height, a baseline, or outlines.
/// </summary>
internal static class LabelShapes
{
    /// <summary>
    /// An outline that is this many times longer than wide runs along its text. Other text is taken as level.
    /// </summary>
    private const double LongOutline = 1.8;

    /// <summary>As in Arial and in Noto Sans.</summary>
    private const double CapitalsInEm = 0.715;

    /// <param name="angle">In degrees anticlockwise.</param>
    /// <param name="extent">Not zero if the point is the text's lower left corner, as in QGIS.</param>
    public static FinishedLabel Place(
        FinishedLabel label, Shape shape, double? angle, (double Width, double Height) extent,
        Func<double, double, (double X, double Y)> toPixels)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(angle ?? 0));
        var paths = shape.Parts.Where(part => part.Length > 0).Select(part => part[0]).ToArray();
        var spots = Array.ConvertAll(paths, path => path.Chunk(2).Select(pair => toPixels(pair[0], pair[1])).ToArray());
        if (shape.Kind == FeatureKind.Line)
            return label with { Box = OnPath(new Polyline(spots[0])), HasAngle = true };
        if (shape.Kind == FeatureKind.Area)
            return InOutlines(
                label with { HasAngle = true }, spots, label.Source == LabelSource.MapLabel ? angle : null);

        var left = spots[0][0];
        if (label is { Size: null, CapHeight: > 0 and var capitals })
        {
            var above = toPixels(paths[0][0], paths[0][1] + capitals);
            var size = Plane.Length(above.X - left.X, above.Y - left.Y) / CapitalsInEm;
            label = label with { Size = size, IsSizeMeasured = true };
        }

        if (extent.Width <= 0 || extent.Height <= 0)
            return label with { Box = new Box(left.X, left.Y, 0, 0, cos, sin), HasAngle = angle is not null };

        var (x, y) = (paths[0][0], paths[0][1]);
        var right = toPixels(x + extent.Width * cos, y + extent.Width * sin);
        var top = toPixels(x - extent.Height * sin, y + extent.Height * cos);
        var box = BoxGeometry.OfSegment(left.X, left.Y, right.X, right.Y) with
        {
            X = (right.X + top.X) / 2,
            Y = (right.Y + top.Y) / 2,
            Height = Plane.Length(top.X - left.X, top.Y - left.Y),
        };
        return label with { Box = Upright(box), HasAngle = true };
    }

    private static Box OnPath(Polyline path)
    {
        var (from, middle, to) = (path.At(0), path.At(path.Length / 2), path.At(path.Length));
        return Upright(
            BoxGeometry.OfSegment(from.X, from.Y, to.X, to.Y) with { X = middle.X, Y = middle.Y, Width = 0 });
    }

    private static FinishedLabel InOutlines(FinishedLabel label, (double X, double Y)[][] outlines, double? angle)
    {
        var boxes = Array.ConvertAll(outlines, RectangleOf);
        if (boxes is [var only])
        {
            var isLong = Math.Max(only.Width, only.Height) > LongOutline * Math.Min(only.Width, only.Height);
            var lengthwise = only.Width > only.Height ? only : Turned(only);
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(angle ?? 0));
            return label with { Box = Upright(angle is null && isLong ? lengthwise : Along(only, cos, sin)) };
        }

        var letters = new Box[boxes.Length];
        for (var i = 0; i < boxes.Length; i++)
        {
            var (before, after) = (boxes[Math.Max(i - 1, 0)], boxes[Math.Min(i + 1, boxes.Length - 1)]);
            letters[i] = Along(boxes[i], after.X - before.X, after.Y - before.Y);
        }
        return label with { Box = letters[letters.Length / 2], Letters = letters };
    }

    private static Box RectangleOf((double X, double Y)[] outline)
    {
        var points = GeometryRepair.Factory.CreateMultiPointFromCoords(
            [.. outline.Select(spot => new Coordinate(spot.X, spot.Y))]);
        if (MinimumAreaRectangle.GetMinimumRectangle(points).Coordinates is not [var a, var b, var c, _, _])
            return new Box(points.Centroid.X, points.Centroid.Y, 0, 0);
        var side = BoxGeometry.OfSegment(a.X, a.Y, b.X, b.Y);
        return side with { X = (a.X + c.X) / 2, Y = (a.Y + c.Y) / 2, Height = b.Distance(c) };
    }

    /// <summary>The same rectangle, with its width along the side that runs most nearly in a direction.</summary>
    private static Box Along(Box box, double dx, double dy)
    {
        Box[] turns = [box, Turned(box), Turned(Turned(box)), Turned(Turned(Turned(box)))];
        return turns.MaxBy(turn => turn.Cos * dx + turn.Sin * dy);
    }

    private static Box Turned(Box box) => new(box.X, box.Y, box.Height, box.Width, -box.Sin, box.Cos);

    private static Box Upright(Box box) => Plane.RunsBackwards(box.Cos, box.Sin) ? Turned(Turned(box)) : box;
}
