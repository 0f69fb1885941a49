using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>
/// The symbolizers of a line or an area. Its style's paint takes the place of the palette's, at the same
/// level.
/// </summary>
internal static class Symbolizers
{
    private static readonly Symbolizer NoGround = new(Level.Other, new Paint());
    private static readonly Symbolizer NoEdge = new(Level.OtherLine, new Paint());

    /// <param name="tint">The fill of a country or region.</param>
    public static Symbolizer[] Of(MapFeature feature, double zoom, Color tint)
    {
        var isArea = feature.Kind == FeatureKind.Area;
        var symbolizers = isArea ? AreaPalette.For(feature, zoom, tint) : LinePalette.For(feature, zoom);
        var style = feature.Style;
        var fill = isArea ? Color.ParseOrNull(style.Fill) : null;
        if (fill is null && style.Stroke is null && style.StrokeWidth is null)
            return symbolizers;

        Symbolizer[] restyled = [Ground(symbolizers, fill), Edge(symbolizers, style)];
        return Array.FindAll(restyled, LeavesInk);
    }

    private static Symbolizer Ground(Symbolizer[] symbolizers, Color? fill)
    {
        var ground = Array.FindLast(symbolizers, symbolizer => symbolizer.Paint.Fill is not null) ?? NoGround;
        // A plain area's white lies under the water and the woods, but a colour that the user gave it is meant to show.
        var level = fill is not null && ground.Level == Level.Blank ? Level.Other : ground.Level;
        return ground with { Level = level, Paint = new Paint(fill ?? ground.Paint.Fill) };
    }

    private static Symbolizer Edge(Symbolizer[] symbolizers, LabelStyle style)
    {
        var edge = Array.FindLast(symbolizers, IsSolidEdge) ?? NoEdge;
        var color = Color.ParseOrNull(style.Stroke) ?? edge.Paint.Stroke;
        if (color is null && style.StrokeWidth is not null)
            color = Palette.Border;
        var paint = new Paint(Fill: null, color, style.StrokeWidth ?? edge.Paint.Width);

        // A border that the user has styled is meant to show, on water too.
        var level = edge.Level == Level.LandBorder ? Level.Border : edge.Level;
        return new Symbolizer(level, paint, edge.Rank + 1);
    }

    private static bool LeavesInk(Symbolizer symbolizer) =>
        symbolizer.Paint is { Fill: not null } or { Stroke: not null, Width: > 0 };

    private static bool IsSolidEdge(Symbolizer symbolizer) =>
        symbolizer is { Paint: { Stroke: not null, Dash: 0 }, Level: not Level.Shore };
}
