using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>
/// Paints a scene's areas and lines by their class: level by level, and within a level from the
/// largest down.
/// </summary>
internal static class BaseMapPainter
{
    /// <summary>Data in unknown units is painted as a street map would be.</summary>
    private const double UnknownZoom = 16;

    public static List<PaintLayer> Paint(LabeledMap map)
    {
        var scene = map.Scene;
        var zoom = scene.Zoom ?? UnknownZoom;
        var figures = Visible(scene, zoom);
        figures.Sort(InDrawingOrder);

        var tints = new RegionTints();
        var stack = new SymbolizerStack();
        var gaps = new ContourGaps(map.Labels, scene.Height);
        foreach (var (feature, shape, _, untinted) in figures)
        {
            var isRegion = AreaPalette.IsRegion(FeatureClass.Of(feature));
            var symbolizers = isRegion ? Symbolizers.Of(feature, zoom, tints.Next(feature)) : untinted;
            var drawn = feature is { Kind: FeatureKind.Line, Style.Contour: not null } ? gaps.Broken(shape) : shape;
            foreach (var symbolizer in drawn.Parts.Length > 0 ? symbolizers : [])
                stack.Add(symbolizer, drawn);
        }

        return stack.Layers();
    }

    private static List<Figure> Visible(Scene scene, double zoom)
    {
        var clipper = new ShapeClipper(scene);
        var figures = new List<Figure>();
        foreach (var feature in scene.Features)
        {
            if (feature.Kind == FeatureKind.Point)
                continue;
            var symbolizers = Symbolizers.Of(feature, zoom, tint: Palette.Land);
            if (symbolizers.Length == 0 || clipper.Clip(feature) is not { } shape)
                continue;
            var size = shape.Closed ? feature.Geometry.Area : feature.Geometry.Length;
            figures.Add(new Figure(feature, shape, size, symbolizers));
        }

        return figures;
    }

    /// <summary>By content alone, so that the order of the input's rows changes nothing.</summary>
    private static int InDrawingOrder(Figure first, Figure second)
    {
        if (ReferenceEquals(first, second))
            return 0;
        var order = second.Size.CompareTo(first.Size);
        if (order == 0)
            order = first.Feature.Geometry.CompareTo(second.Feature.Geometry);
        if (order == 0)
            order = string.CompareOrdinal(Description(first.Feature), Description(second.Feature));
        if (order == 0 && !first.Symbolizers.SequenceEqual(second.Symbolizers))
            order = string.CompareOrdinal(Description(first.Symbolizers), Description(second.Symbolizers));
        return order;
    }

    private static string Description(Symbolizer[] symbolizers) => string.Join(' ', symbolizers);

    private static string Description(MapFeature feature) =>
        $"{feature.Layer}/{feature.Class}/{feature.Type}/{feature.Text}";

    /// <param name="Size">An area's area, or a line's length.</param>
    /// <param name="Symbolizers">For a region, as they would be without a tint.</param>
    private sealed record Figure(MapFeature Feature, Shape Shape, double Size, Symbolizer[] Symbolizers);
}
