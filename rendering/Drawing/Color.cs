using System.Globalization;

namespace MapLabel.Rendering.Drawing;

internal readonly record struct Color(byte Red, byte Green, byte Blue, byte Alpha = 255)
{
    public static Color White => new(255, 255, 255);

    public double Opacity => Alpha / 255.0;

    public uint Rgba => (uint)(Red << 24 | Green << 16 | Blue << 8 | Alpha);

    /// <summary><c>#rrggbb</c>, without the opacity.</summary>
    public string Hex => "#" + (Rgba >> 8).ToString("x6", CultureInfo.InvariantCulture);

    public static implicit operator Color(uint rgb) =>
        new((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb);

    /// <summary>
    /// Reads <c>#rrggbb</c> or <c>#rrggbbaa</c>, as a validated style holds them.
    /// </summary>
    public static Color Parse(string hex)
    {
        var value = uint.Parse(hex.AsSpan(1), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        var hasAlpha = hex.Length > "#rrggbb".Length;
        return hasAlpha ? (Color)(value >> 8) with { Alpha = (byte)value } : value;
    }

    public static Color? ParseOrNull(string? hex) => hex is null ? null : Parse(hex);

    public Color Faded(double opacity) => this with { Alpha = (byte)Math.Round(Alpha * opacity) };

    public override string ToString() => "#" + Rgba.ToString("x8", CultureInfo.InvariantCulture);
}
