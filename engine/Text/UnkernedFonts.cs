using System.Collections.Concurrent;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Text;

/// <summary>
/// The same fonts as MapLibre sets them from glyph ranges: every cluster advances by whole px of a small em, and
/// scripts whose letters stand alone are not kerned.
/// </summary>
internal sealed class UnkernedFonts(FontLibrary fonts) : FontLibrary
{
    public const int PixelsPerEm = 24;

    private readonly ConcurrentDictionary<Typesetter, Typesetter> unkerned = new();

    /// <param name="advance">In em.</param>
    public static int PixelsOf(double advance) => Math.Max(0, (int)Math.Round(advance * PixelsPerEm));

    protected override Typesetter Choose(LabelStyle style) => unkerned.GetOrAdd(fonts.For(style), Unkerned);

    private static Typesetter Unkerned(Typesetter kerned) => new(kerned.Primary, kerned.FaceFor)
    {
        IsForGlyphRanges = true,
        Parts = [.. kerned.Parts.Select(part => (Unkerned(part.Fonts), part.Scale))],
    };
}
