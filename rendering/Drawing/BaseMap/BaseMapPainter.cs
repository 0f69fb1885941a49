using System.Runtime.InteropServices;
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

    /// <summary>In px. A stroke of the fill's colour closes the hairline gap between the two sides of a cut.</summary>
    private const double SeamWidth = 0.5;

    /// <summary>More figures of one shape and look add nothing that can be seen, even if they are translucent.</summary>
    private const int MostAlike = 32;

    /// <param name="edges">Null for a map that has no place on the globe.</param>
    /// <param name="settled">The regions' tints by their keys, if the scene is only a part of its map.</param>
    public static List<PaintLayer> Paint(
        LabeledMap map, WorldEdges? edges, IReadOnlyDictionary<ulong, Color>? settled = null)
    {
        var scene = map.Scene;
        var zoom = scene.Zoom ?? UnknownZoom;
        var figures = Visible(scene, zoom, edges);
        figures.Sort(InDrawingOrder);
        figures = WithoutBuried(figures);

        var tints = new RegionTints();
        var stack = new SymbolizerStack();
        var gaps = new ContourGaps(map.Labels, scene.Height);
        foreach (var (feature, shape, outline, _, untinted) in figures)
        {
            var isRegion = AreaPalette.IsRegion(FeatureClass.Of(feature));
            var symbolizers = isRegion
                ? Symbolizers.Of(feature, zoom, settled?[feature.Key] ?? tints.Next(feature))
                : untinted;
            var isContour = feature is { Kind: FeatureKind.Line, Style.Contour: not null };
            var stroked = isContour ? gaps.Broken(outline ?? shape) : outline ?? shape;
            foreach (var symbolizer in symbolizers)
            {
                if (outline is not null && symbolizer.Paint.Fill is { } fill)
                    AddCutArea(stack, symbolizer, fill, shape, outline);
                else
                    stack.Add(symbolizer, stroked);
            }
        }

        return stack.Layers();
    }

    private static void AddCutArea(SymbolizerStack stack, Symbolizer symbolizer, Color fill, Shape area, Shape outline)
    {
        var isOpaque = fill.Alpha == byte.MaxValue;
        var filling = isOpaque ? new Paint(fill, fill, SeamWidth) : new Paint(fill);
        stack.Add(symbolizer with { Paint = filling }, area);
        if (symbolizer.Paint.Stroke is not null)
            stack.Add(symbolizer with { Paint = symbolizer.Paint with { Fill = null } }, outline);
    }

    private static List<Figure> Visible(Scene scene, double zoom, WorldEdges? edges)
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
            Shape? outline = null;
            if (edges is not null && TrueOutline.Of(feature, edges) is { } lines)
                outline = clipper.Clip(lines, closed: false) ?? new Shape([], Closed: false);
            figures.Add(new Figure(feature, shape, outline, size, symbolizers));
        }

        return figures;
    }

    /// <summary>A register may give thousands of flats their building's outline. Only the topmost are painted.</summary>
    private static List<Figure> WithoutBuried(List<Figure> inOrder)
    {
        List<Figure> seen = new(inOrder.Count);
        for (int start = 0, end = 1; start < inOrder.Count; start = end++)
        {
            while (end < inOrder.Count && HaveOneShape(inOrder[start], inOrder[end]))
                end++;
            seen.AddRange(end - start > MostAlike ? Topmost(inOrder[start..end]) : CollectionsMarshal.AsSpan(inOrder)[start..end]);
        }
        return seen;
    }

    private static bool HaveOneShape(Figure first, Figure second) =>
        first.Size == second.Size && first.Feature.Geometry.EqualsExact(second.Feature.Geometry);

    private static Figure[] Topmost(List<Figure> stack)
    {
        var byLook = stack.GroupBy(figure => Description(figure.Symbolizers));
        Figure[] topmost = [.. byLook.SelectMany(alike => alike.TakeLast(MostAlike))];
        Array.Sort(topmost, InDrawingOrder);
        return topmost;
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

    /// <param name="Outline">What is stroked in place of the shape, if that was cut at the world's edge.</param>
    /// <param name="Size">An area's area, or a line's length.</param>
    /// <param name="Symbolizers">For a region, as they would be without a tint.</param>
    private sealed record Figure(
        MapFeature Feature, Shape Shape, Shape? Outline, double Size, Symbolizer[] Symbolizers);
}
