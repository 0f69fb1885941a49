using System.Globalization;
using System.Text;
using MapLabel.Engine.Labels;

namespace MapLabel.Engine.Text;

/// <summary>Tells the user which characters kept labels off the map, and what to do about it.</summary>
internal static class MissingGlyphs
{
    private const int MostListed = 8;

    /// <summary>Null if no label was left out for want of a glyph.</summary>
    public static string? Describe(LabeledMap map, FontLibrary fonts)
    {
        var missing = new SortedSet<Rune>();
        var count = 0;
        foreach (var omission in map.Omissions)
        {
            if (omission is not { Reason: OmissionReason.MissingGlyph, Feature: { Text: { } text, Style: var style } })
                continue;
            count++;
            missing.UnionWith(In(style.Uppercase ? text.ToUpperInvariant() : text, fonts.For(style)));
        }

        return count == 0 ? null : Describe(count, missing);
    }

    private static IEnumerable<Rune> In(string text, Typesetter fonts) => text.EnumerateRunes()
        .Where(rune => !Rune.IsControl(rune) && !Scripts.NeedsNoGlyph(rune.Value) && fonts.FaceFor(rune.Value) is null);

    private static string Describe(int labels, SortedSet<Rune> missing)
    {
        var listed = string.Join(", ", missing.Take(MostListed).Select(rune => $"{rune} (U+{rune.Value:X4})"));
        var more = missing.Count > MostListed ? $" and {missing.Count - MostListed} more" : "";
        var package = missing.Any(rune => Scripts.IsEastAsian(rune.Value)) ? "fonts-noto-cjk" : "fonts-noto-core";
        var lost = labels == 1 ? "1 label is" : string.Create(CultureInfo.InvariantCulture, $"{labels:N0} labels are");
        return $"{lost} left out because no font has {listed}{more}. Install a font that has them (on Debian or Ubuntu, try {package}), "
            + "or name a font file under \"fallbackFonts\" in the style.";
    }
}
