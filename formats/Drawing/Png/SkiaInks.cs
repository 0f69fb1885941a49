using SkiaSharp;

namespace MapLabel.Formats.Drawing.Png;

/// <summary>Colours as Skia's paints.</summary>
internal static class SkiaInks
{
    public static SKColor ToSkia(this Color color) => new(color.Red, color.Green, color.Blue, color.Alpha);

    public static SKPaint Brush(this Color color) => new() { Color = color.ToSkia(), IsAntialias = true };

    public static SKPaint Pen(this Color color, double width, SKPathEffect? dashes = null) => new()
    {
        Color = color.ToSkia(),
        IsAntialias = true,
        IsStroke = true,
        StrokeWidth = (float)width,
        StrokeJoin = SKStrokeJoin.Round,
        StrokeCap = dashes is null ? SKStrokeCap.Round : SKStrokeCap.Butt,
        PathEffect = dashes,
    };
}
