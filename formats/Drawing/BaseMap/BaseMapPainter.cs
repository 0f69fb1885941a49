using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Formats.Drawing.BaseMap;

/// <summary>Paints a scene's areas and lines by their class, level by level, and within a level from the largest to the smallest.</summary>
internal static class BaseMapPainter
{
    /// <summary>Data in unknown units is painted as a street map would be.</summary>
    private const double UnknownZoom = 16;

    public static List<PaintLayer> Paint(Scene scene)
    {
        var (clipper, tints, zoom) = (new ShapeClipper(scene), new RegionTints(), scene.Zoom ?? UnknownZoom);
        var painted = new List<(Coat Coat, Shape Shape)>();
        foreach (var feature in InDrawingOrder(scene))
        {
            if (clipper.Clip(feature) is not { } shape)
                continue;
            var coats = feature.Kind == FeatureKind.Line
                ? LinePalette.For(feature, zoom)
                : Palette.ForArea(feature, zoom, Palette.IsRegion(feature) ? tints.Next(feature) : Palette.Land);
            painted.AddRange(Restyled(coats, feature.Style, shape.Closed).Select(coat => (coat, shape)));
        }

        // Lines of one paint can be drawn together. Areas keep their order, so that a small one is not buried.
        var layers = new List<PaintLayer>();
        List<Shape> shapes = [];
        foreach (var (coat, shape) in painted
            .GroupBy(entry => entry.Coat.Paint.Fill is null ? entry.Coat : entry.Coat with { Paint = new Paint() })
            .OrderBy(group => (group.Key.Level, group.Key.Rank))
            .SelectMany(group => group))
        {
            if (layers.Count == 0 || layers[^1].Paint != coat.Paint)
                layers.Add(new PaintLayer(coat.Paint, shapes = [], []));
            shapes.Add(shape);
        }

        return layers;
    }

    /// <summary>By content alone, so that the order of the input's rows changes nothing.</summary>
    private static IEnumerable<MapFeature> InDrawingOrder(Scene scene) => scene.Features
        .Where(feature => feature.Kind != FeatureKind.Point)
        .OrderByDescending(feature => feature.Kind == FeatureKind.Area ? feature.Geometry.Area : feature.Geometry.Length)
        .ThenBy(feature => feature.Geometry)
        .ThenBy(feature => $"{feature.Layer}/{feature.Class}/{feature.Type}/{feature.Text}", StringComparer.Ordinal);

    /// <summary>The style's paint takes the place of the palette's, at the same level.</summary>
    private static IEnumerable<Coat> Restyled(Coat[] coats, LabelStyle style, bool isArea)
    {
        var (fill, stroke) = (isArea ? Color.ParseOrNull(style.Fill) : null, Color.ParseOrNull(style.Stroke));
        if (fill is null && stroke is null && style.StrokeWidth is null)
            return coats;

        var ground = coats.LastOrDefault(coat => coat.Paint.Fill is not null, new Coat(Level.Other, new Paint()));
        var edge = coats.LastOrDefault(
            coat => coat.Paint.Stroke is not null && coat.Paint.Dash == 0 && coat.Level != Level.Shore,
            new Coat(Level.OtherLine, new Paint()));
        var line = stroke ?? edge.Paint.Stroke ?? (style.StrokeWidth is null ? null : Palette.Border);
        Coat[] restyled =
        [
            ground with { Paint = new Paint(fill ?? ground.Paint.Fill) },
            edge with { Paint = new Paint(null, line, style.StrokeWidth ?? edge.Paint.Width), Rank = edge.Rank + 1 },
        ];
        return restyled.Where(coat => coat.Paint is { Fill: not null } or { Stroke: not null, Width: > 0 });
    }
}
