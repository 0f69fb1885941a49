using System.Collections.Concurrent;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Advisors.Language;
using MapLabel.Engine.Maps;

namespace MapLabel.Advisors.Guidelines;

/// <summary>
/// Finds the sections that a feature's prompt quotes: those that apply to it, and no others, however few that leaves. The user's come
/// first, from the narrowest, and the built-in one last.
/// </summary>
internal sealed class PromptSections(GuidelineLibrary? own, bool byMeaning)
{
    /// <summary>Below this cosine a section that a search finds is about something else.</summary>
    private const double Relevant = 0.35;

    private readonly ConcurrentDictionary<FeatureClass, ClassSections> byClass = [];

    public async Task<IEnumerable<GuidelineSection>> FindAsync(Landmark landmark, int most, CancellationToken cancellation)
    {
        var shipped = GuidelineLibrary.BuiltIn;
        var matched = await MatchAsync(landmark.Sort, cancellation);

        // The map's own matching also knew the layer's name.
        GuidelineSection? Styling(GuidelineLibrary? library) =>
            library?.Sections.FirstOrDefault(section => section.Title == landmark.Guideline);
        var ownStyling = Styling(own);
        var builtIn = (ownStyling is null ? Styling(shipped) : null) ?? matched.BuiltIn;
        var isVague = shipped.Names.CoversOnlyKinds(builtIn);

        // A section that says what it covers has had its chance by name, unless the feature has no type that a name could match.
        List<GuidelineSection> found = [];
        if (own is not null)
            found.AddRange(await SearchAsync(own, landmark, section => isVague || IsOpen(section), cancellation));
        if (isVague)
            found.AddRange(await SearchAsync(shipped, landmark, _ => true, cancellation));

        GuidelineSection?[] sections = [ownStyling, .. matched.Own.Reverse(), .. found, builtIn];
        return sections.OfType<GuidelineSection>().DistinctBy(section => section.Title).Take(most);
    }

    private static bool IsOpen(GuidelineSection section) =>
        section.AppliesTo is null && !GuidelineLibrary.BuiltIn.Names.KnowsAllOf(section.Title);

    private async Task<ClassSections> MatchAsync(FeatureClass sort, CancellationToken cancellation)
    {
        if (!byClass.TryGetValue(sort, out var sections))
            byClass[sort] = sections = await new SectionMatcher(own, byMeaning)
                .MatchAsync(new ClassCensus(sort) { Named = 1 }, cancellation);
        return sections;
    }

    /// <summary>Only the best section of all can count: a lesser one is not about this feature.</summary>
    private async Task<IEnumerable<GuidelineSection>> SearchAsync(
        GuidelineLibrary library, Landmark landmark, Func<GuidelineSection, bool> mayApply, CancellationToken cancellation)
    {
        if (!byMeaning || !library.Sections.Any(mayApply))
            return [];

        var isTyped = landmark.Sort.Class.Length + landmark.Sort.Type.Length > 0;
        var hits = await library.SearchAsync(isTyped ? $"{landmark.Name}, {landmark.Type}" : landmark.Name, 1, cancellation);
        return hits.Where(hit => hit.Similarity >= Relevant).Select(hit => hit.Section)
            .Where(section => mayApply(section) && library.Names.Suits(section, landmark.Sort.Kind));
    }
}
