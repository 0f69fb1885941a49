using MapLabel.Advisors.Guidelines.Documents;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>
/// The short things that a section lists. Its one vector blurs them: "graveyard" is near "cemetery", but not near a whole section
/// on parks that mentions cemeteries once.
/// </summary>
internal static class SectionPhrases
{
    private const int LongestPhrase = 4;
    private const int MostPhrases = 40;

    public static IEnumerable<string> Of(GuidelineSection section)
    {
        var named = (section.AppliesTo ?? "").Split(',').SelectMany(term => term.Split('=')[^1].Split('|'))
            .Select(name => string.Join(' ', name.Split(' ', '_').Where(word => word is not ("points" or "lines" or "areas"))));
        var listed = section.Text.Split([",", ".", ";", ":", "\n", " or ", " and "], StringSplitOptions.TrimEntries);
        return section.Title.Split([",", " and "], StringSplitOptions.TrimEntries).Concat(named)
            .Concat(listed.Where(phrase => phrase.AsSpan().Count(' ') < LongestPhrase))
            .Select(phrase => Words.Fold(phrase.Trim())).Where(phrase => phrase.Any(char.IsLetter)).Distinct().Take(MostPhrases);
    }
}
