using MapLabel.Advisors.Guidelines.Documents;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>
/// The short things that a section lists. Its one vector blurs them: "graveyard" is near
/// "cemetery", but not near a whole section on parks that mentions cemeteries once.
/// </summary>
internal static class SectionPhrases
{
    private const int LongestPhrase = 4;
    private const int MostPhrases = 40;

    private static readonly string[] Breaks = [",", ".", ";", ":", "\n", " or ", " and "];

    public static IEnumerable<string> Of(GuidelineSection section)
    {
        var titled = section.Title.Split([",", " and "], StringSplitOptions.TrimEntries);
        var named = (section.AppliesTo ?? "").Split(',')
            .SelectMany(term => term.Split('=')[^1].Split('|'))
            .Select(WithoutKind);
        var listed = section.Text.Split(Breaks, StringSplitOptions.TrimEntries)
            .Where(phrase => phrase.AsSpan().Count(' ') < LongestPhrase);
        return titled.Concat(named).Concat(listed)
            .Select(phrase => Words.Fold(phrase.Trim()))
            .Where(phrase => phrase.Any(char.IsLetter))
            .Distinct()
            .Take(MostPhrases);
    }

    private static string WithoutKind(string name)
    {
        var words =
            name.Split(' ', '_').Where(word => word is not ("points" or "lines" or "areas"));
        return string.Join(' ', words);
    }
}
