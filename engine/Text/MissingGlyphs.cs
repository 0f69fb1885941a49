using System.Globalization;
using System.Text;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Text;

/// <summary>Tells the user which characters kept labels off the map, and what to do about it.</summary>
internal sealed class MissingGlyphs(FontLibrary fonts)
{
    private const int MostListed = 8;

    private readonly SortedSet<Rune> missing = [];
    private int labels;

    /// <summary>Takes note of a name that is left out for want of a glyph.</summary>
    public void Add(string text, LabelStyle style)
    {
        labels++;
        var typesetter = fonts.For(style);
        foreach (var rune in (style.Uppercase ? text.ToUpperInvariant() : text).EnumerateRunes())
        {
            if (!Rune.IsControl(rune) && !Scripts.NeedsNoGlyph(rune.Value) && typesetter.FaceFor(rune.Value) is null)
                missing.Add(rune);
        }
    }

    /// <summary>Null if no label was left out.</summary>
    public string? Describe()
    {
        if (labels == 0)
            return null;

        var listed = string.Join(", ", missing.Take(MostListed).Select(rune => $"{rune} (U+{rune.Value:X4})"));
        var more = missing.Count > MostListed ? $" and {missing.Count - MostListed} more" : "";
        var package = missing.Any(rune => Scripts.IsEastAsian(rune.Value)) ? "fonts-noto-cjk" : "fonts-noto-core";
        var lost = labels == 1 ? "1 label is" : string.Create(CultureInfo.InvariantCulture, $"{labels:N0} labels are");
        return $"{lost} left out because no font has {listed}{more}. "
            + $"Install a font that has them (on Debian or Ubuntu, try {package}), "
            + "or name a font file under \"fallbackFonts\" in the style.";
    }
}
