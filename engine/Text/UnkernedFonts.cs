using System.Collections.Concurrent;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Text;

/// <summary>The same fonts as MapLibre sets them: letter by letter, without kerning or optional ligatures.</summary>
internal sealed class UnkernedFonts(FontLibrary fonts) : FontLibrary
{
    private readonly ConcurrentDictionary<Typesetter, Typesetter> unkerned = new();

    public override Typesetter For(LabelStyle style) =>
        unkerned.GetOrAdd(fonts.For(style), static kerned => new Typesetter(kerned.Primary, kerned.FaceFor) { Kerns = false });
}
