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
    private int stripped;

    /// <summary>Takes note of a name that is left out for want of a glyph.</summary>
    public void Add(string text, LabelStyle style)
    {
        labels++;
        AddCharacters(text, style);
    }

    /// <summary>Takes note of a name that is set without some of its characters.</summary>
    public void AddStripped(string characters)
    {
        stripped++;
        AddCharacters(characters, LabelStyle.Default);
    }

    private void AddCharacters(string text, LabelStyle style)
    {
        var typesetter = fonts.For(style);
        foreach (var rune in (style.Uppercase ? Capitals.Of(text, style.Language) : text).EnumerateRunes())
        {
            if (!Rune.IsControl(rune) && !Scripts.NeedsNoGlyph(rune.Value) && typesetter.FaceFor(rune.Value) is null)
                missing.Add(rune);
        }
    }

    /// <summary>Null if nothing was left out.</summary>
    public string? Describe()
    {
        if (labels + stripped == 0)
            return null;

        var listed = string.Join(", ", missing.Take(MostListed).Select(rune => $"{rune} (U+{rune.Value:X4})"));
        var more = missing.Count > MostListed ? $" and {missing.Count - MostListed} more" : "";
        var lack = $"no font has {listed}{more}";
        if (labels == 0)
            return $"{Count(stripped)} set without some characters, because {lack}.";
        return $"{Count(labels)} left out because {lack}. Install a font with outlines that has them, "
            + "name a font file under \"fallbackFonts\" in the style, or set \"missingGlyphs\": \"drop-characters\" there.";
    }

    private static string Count(int labels) =>
        labels == 1 ? "1 label is" : string.Create(CultureInfo.InvariantCulture, $"{labels:N0} labels are");
}
