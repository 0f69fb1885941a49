using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Drawing.Svg;

/// <summary>Each writes a space and then its attributes.</summary>
internal static class SvgAttributes
{
    public static Utf8Output Attribute(this Utf8Output svg, ReadOnlySpan<byte> name, double value, int decimals = 2) =>
        svg.Write(' ').Write(name).Write("=\""u8).Number(value, decimals).Write('"');

    public static Utf8Output Ink(this Utf8Output svg, ReadOnlySpan<byte> name, Color? ink)
    {
        svg.Write(' ').Write(name).Write("=\""u8).Write(ink?.Hex ?? "none").Write('"');
        if (ink is { Alpha: < byte.MaxValue } color)
            svg.Write(' ').Write(name).Write("-opacity=\""u8).Number(color.Opacity).Write('"');
        return svg;
    }

    public static Utf8Output Stroke(this Utf8Output svg, Color color, double width) =>
        svg.Ink("stroke"u8, color).Attribute("stroke-width"u8, width);

    public static Utf8Output Transform(this Utf8Output svg, Transform matrix)
    {
        var (a, b, c, d, x, y) = matrix;
        svg.Write(" transform=\"matrix("u8).Numbers([a, b, c, d], decimals: GlyphRun.MatrixDecimals);
        return svg.Write(' ').Numbers([x, y]).Write(")\""u8);
    }
}
