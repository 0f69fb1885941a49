using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Formats.Drawing.BaseMap;

/// <summary>Paints points, with one layer for each level and paint.</summary>
internal static class SymbolPainter
{
    public static bool MayShow(MapFeature feature, Scene scene) =>
        feature is { Kind: FeatureKind.Point, Style.SymbolRadius: > 0 }
        && feature.Style.IsShownAt(scene.Zoom);

    public static IEnumerable<PaintLayer> Paint(LabeledMap map)
    {
        var marks = Marks(map);
        marks.Sort(InDrawingOrder);
        return marks.GroupBy(mark => new Look(mark.Level, mark.Paint)).Select(Layer);
    }

    private static List<Mark> Marks(LabeledMap map)
    {
        var scene = map.Scene;
        var labeled = new HashSet<FeatureCard>(ReferenceEqualityComparer.Instance);
        labeled.UnionWith(map.Labels.Select(label => label.Feature));
        var marks = new List<Mark>();
        foreach (var feature in scene.Features.Where(feature => MayShow(feature, scene)))
        {
            var hasLabel = labeled.Contains(feature);
            var look = hasLabel ? SymbolWithoutLabel.Full : feature.Style.SymbolWithoutLabel;
            if (look == SymbolWithoutLabel.Hidden)
                continue;
            foreach (var point in feature.Geometry.Coordinates)
            {
                var disc = new Disc(point.X, scene.Height - point.Y, feature.Style.SymbolRadius);
                if (!ReachesFrame(disc, scene))
                    continue;
                if (look == SymbolWithoutLabel.Faint)
                    marks.Add(SymbolPalette.Faint(feature, disc));
                else
                    marks.AddRange(SymbolPalette.Full(feature, disc));
            }
        }

        return marks;
    }

    private static bool ReachesFrame(Disc disc, Scene scene) =>
        disc.X > -disc.Radius && disc.X < scene.Width + disc.Radius
        && disc.Y > -disc.Radius && disc.Y < scene.Height + disc.Radius;

    /// <summary>By content alone, so that the order of the input's rows changes nothing.</summary>
    private static int InDrawingOrder(Mark first, Mark second)
    {
        var order = first.Level - second.Level;
        if (order == 0)
            order = first.Disc.Y.CompareTo(second.Disc.Y);
        if (order == 0)
            order = first.Disc.X.CompareTo(second.Disc.X);
        if (order == 0)
            order = first.Disc.Radius.CompareTo(second.Disc.Radius);
        if (order == 0)
            order = SortKey(first.Paint.Fill).CompareTo(SortKey(second.Paint.Fill));
        if (order == 0)
            order = SortKey(first.Paint.Stroke).CompareTo(SortKey(second.Paint.Stroke));
        if (order == 0)
            order = first.Corners - second.Corners;
        return order != 0 ? order : first.Paint.Width.CompareTo(second.Paint.Width);
    }

    private static long SortKey(Color? color) => color is { } known ? known.Rgba : -1;

    private static PaintLayer Layer(IGrouping<Look, Mark> marks)
    {
        var shapes = new List<Shape>();
        var discs = new List<Disc>();
        foreach (var mark in marks)
        {
            if (mark.Corners > 0)
                shapes.Add(Shape.Polygon(mark.Disc, mark.Corners));
            else
                discs.Add(mark.Disc);
        }

        return new PaintLayer(marks.Key.Paint, shapes, discs);
    }

    private sealed record Look(MarkLevel Level, Paint Paint);
}
