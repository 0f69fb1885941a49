namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>
/// Borders often follow rivers. So a border lies under the water, and is repeated faintly on top: a river stays blue,
/// and the border can still be traced along it and across a lake.
/// </summary>
internal static class Borders
{
    private const double LineOpacity = 0.45;

    /// <summary>Less, since the areas on both sides draw it.</summary>
    private const double OutlineOpacity = 0.3;

    public static Symbolizer[] OfLine(Paint paint) => Of(paint, LineOpacity);

    public static Symbolizer[] OfArea(Paint paint) => Of(paint, OutlineOpacity);

    /// <summary>The full stroke comes last, since a style's own stroke starts from the last one.</summary>
    private static Symbolizer[] Of(Paint paint, double opacity) =>
        [new(Level.Border, paint with { Stroke = paint.Stroke?.Faded(opacity) }), new(Level.LandBorder, paint)];
}
