using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>Paints points and shields, with one layer for each level and paint.</summary>
internal static class SymbolPainter
{
    public static bool MayShow(MapFeature feature, Scene scene) =>
        feature is { Kind: FeatureKind.Point, Style.SymbolRadius: > 0 }
        && feature.Style.IsShownAt(scene.Zoom);

    public static IEnumerable<PaintLayer> Paint(LabeledMap map)
    {
        var marks = Marks(map);
        marks.Sort(InDrawingOrder);
        return marks.GroupBy(mark => new Look(mark.Level, mark.Rank, mark.Paint)).Select(Layer);
    }

    private static List<Mark> Marks(LabeledMap map)
    {
        var scene = map.Scene;
        var labeled = new HashSet<FeatureCard>(ReferenceEqualityComparer.Instance);
        labeled.UnionWith(map.Labels.Select(label => label.Feature));

        // A corrected label has a copy of its feature, in a style of its own.
        var corrected = labeled.Where(card => card.Correction is not null).Select(card => card.Key).ToHashSet();
        var buried = new HashSet<FeatureCard>(ReferenceEqualityComparer.Instance);
        buried.UnionWith(map.Omissions.Where(left => left.Reason == OmissionReason.SymbolYields).Select(left => left.Feature));
        var labels = new Lazy<LabelCover>(() => new LabelCover(map.Labels));

        var marks = Shields(map);
        foreach (var feature in scene.Features.Where(feature => MayShow(feature, scene)))
        {
            var hasLabel = labeled.Contains(feature) || corrected.Contains(feature.Key);
            var look = hasLabel ? SymbolWithoutLabel.Full : feature.Style.SymbolWithoutLabel;
            if (look == SymbolWithoutLabel.Hidden || buried.Contains(feature))
                continue;
            foreach (var point in feature.Geometry.Coordinates)
            {
                var disc = new Disc(point.X, scene.Height - point.Y, feature.Style.SymbolRadius);
                var mayBeCovered = feature.Style.SymbolYields != Yielding.False
                    && (!hasLabel || feature.Geometry.NumPoints > 1);
                if (!ReachesFrame(disc, scene)
                    || (mayBeCovered && labels.Value.Covers(Symbol.Of(point.X, point.Y, feature.Style))))
                    continue;
                if (look == SymbolWithoutLabel.Faint)
                    marks.Add(SymbolPalette.Faint(feature, disc));
                else
                    marks.AddRange(SymbolPalette.Full(feature, disc));
            }
        }

        return marks;
    }

    private static List<Mark> Shields(LabeledMap map) =>
    [
        .. from label in map.Labels
           where label.Feature.Style.Role == Role.Shield
           let box = label.Placement.Boxes[0]
           select SymbolPalette.Shield(label.Feature.Style, box.X, map.Scene.Height - box.Y, box.Width, box.Height),
    ];

    private static bool ReachesFrame(Disc disc, Scene scene) =>
        disc.X > -disc.Radius && disc.X < scene.Width + disc.Radius
        && disc.Y > -disc.Radius && disc.Y < scene.Height + disc.Radius;

    /// <summary>By content alone, so that the order of the input's rows changes nothing.</summary>
    private static int InDrawingOrder(Mark first, Mark second)
    {
        var order = (first.Level, first.Rank).CompareTo((second.Level, second.Rank));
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
            if (mark.Rings is { } rings)
                shapes.Add(new Shape(Array.ConvertAll(rings, ring => Moved(ring, mark.Disc)), Closed: true));
            else if (mark.Corners > 0)
                shapes.Add(Shape.Polygon(mark.Disc, mark.Corners));
            else
                discs.Add(mark.Disc);
        }

        return new PaintLayer(marks.Key.Paint, shapes, discs);
    }

    private static double[] Moved(double[] ring, Disc to)
    {
        var moved = new double[ring.Length];
        for (var i = 0; i < ring.Length; i += 2)
            (moved[i], moved[i + 1]) = (ring[i] + to.X, ring[i + 1] + to.Y);
        return moved;
    }

    /// <summary>Finds the minor points that lie under a label, but that no omission tells of.</summary>
    private sealed class LabelCover(IReadOnlyList<Label> labels)
    {
        private readonly RectIndex index = new([.. labels.Select(label => Footprint.Of(label.Placement).Bounds())]);
        private readonly List<int> found = [];

        public bool Covers(Symbol symbol)
        {
            index.Find(symbol.Bounds(), found);
            return found.Exists(label => symbol.IsCoveredBy(Footprint.Of(labels[label].Placement)));
        }
    }

    private sealed record Look(MarkLevel Level, int Rank, Paint Paint);
}
