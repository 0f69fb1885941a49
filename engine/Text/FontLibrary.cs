using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Text;

/// <summary>
/// Gives each style its fonts. This class knows the bundled ones; a subclass may add files and the
/// system's.
/// </summary>
internal class FontLibrary
{
    private readonly ConcurrentDictionary<FontChoice, Typesetter> typesetters = new();
    private readonly ConditionalWeakTable<LabelStyle, Typesetter> byStyle = [];
    private readonly ConcurrentDictionary<(Typesetter Own, string Parts), Typesetter> mixed = new();

    public static FontLibrary Bundled { get; } = new();

    /// <exception cref="InputException">
    /// The style names a font that cannot be found or read.
    /// </exception>
    public Typesetter For(LabelStyle style) =>
        byStyle.TryGetValue(style, out var known) ? known : byStyle.GetValue(style, Choose);

    protected virtual Typesetter Choose(LabelStyle style) => style.Parts.Count == 0 ? InOwnType(style) : InMixedType(style);

    private Typesetter InMixedType(LabelStyle style) =>
        mixed.GetOrAdd((InOwnType(style), string.Concat(style.Parts)), key => new(key.Own.Primary, key.Own.FaceFor)
        {
            Parts = [.. style.Parts.Select(part => (InOwnType(part.Over(style)), part.Scale))],
        });

    private Typesetter InOwnType(LabelStyle style)
    {
        var font = style.Font ?? BundledFonts.DefaultFamily;
        var fallbacks =
            style.FallbackFonts.Count == 0 ? "" : string.Join('\0', style.FallbackFonts);
        var choice = new FontChoice(font, fallbacks, style.Bold, style.Italic, Languages.HanRegionOf(style.Language));
        if (typesetters.TryGetValue(choice, out var known))
            return known;
        return typesetters.GetOrAdd(choice, Create(choice));
    }

    /// <summary>Opens a font file or a family that is not bundled.</summary>
    protected virtual FontFace Open(string name, bool bold, bool italic) =>
        throw new InputException($"The font \"{name}\" is not bundled. "
            + $"The bundled families are {string.Join(", ", BundledFonts.Families)}.");

    /// <summary>The last resort, for a character that no named or bundled font has.</summary>
    protected virtual FontFace? FindCovering(int codePoint, bool bold, bool italic) => null;

    private Typesetter Create(FontChoice choice)
    {
        var (font, fallbacks, bold, italic, hanRegion) = choice;
        string[] names = [font, .. fallbacks.Split('\0', StringSplitOptions.RemoveEmptyEntries)];
        var named = new List<FontFace>();
        foreach (var name in names)
            named.Add(BundledFonts.Find(name, bold, italic) ?? Open(name, bold, italic));

        // Lazy, so that a bundled font is opened only if those before it lack a character.
        IEnumerable<FontFace> BundledFor(int codePoint) =>
            BundledFonts.FamiliesFor(codePoint, hanRegion).Select(name => BundledFonts.Find(name, bold, italic)!);
        FontFace? FaceFor(int codePoint) =>
            named.Concat(BundledFor(codePoint)).FirstOrDefault(face => face.Covers(codePoint))
            ?? FindCovering(codePoint, bold, italic)
            ?? BundledFonts.Families.Select(name => BundledFonts.Find(name, bold, italic)!).FirstOrDefault(face => face.Covers(codePoint));

        return new Typesetter(named[0], FaceFor);
    }

    private sealed record FontChoice(string Font, string Fallbacks, bool Bold, bool Italic, string HanRegion);
}
