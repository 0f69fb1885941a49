using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Engine.Maps;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>
/// Finds the section that names a class outright, in its "Applies to" paragraph or else in its
/// title. That settles most classes exactly, and without loading a model.
/// </summary>
internal sealed class SectionNames
{
    /// <summary>The score of a section that names nothing but the kind of geometry.</summary>
    public const double KindOnly = 0.5;

    /// <summary>The most that a section scores by a synonym.</summary>
    public const double Synonym = 2.5;

    /// <summary>Less than any other difference between two scores.</summary>
    private const double TitleBonus = 0.01;

    private readonly List<(GuidelineSection Section, ClassSelector[] Selectors)> entries = [];

    public SectionNames(IReadOnlyList<GuidelineSection> sections)
    {
        List<GuidelineSection> general = [];
        foreach (var section in sections)
        {
            var isTitle = section.AppliesTo is null;
            var selectors = ClassSelector.In(section.AppliesTo ?? section.Title, isTitle);
            entries.Add((section, selectors));
            if (selectors.Any(selector => selector.IsEverything))
                general.Add(section);
        }
        General = general;
    }

    /// <summary>The sections that hold for every feature.</summary>
    public IReadOnlyList<GuidelineSection> General { get; }

    /// <summary>
    /// The section that names the class most narrowly. Of equals, one with that name in its title
    /// wins, then the first.
    /// </summary>
    public (GuidelineSection? Section, double Score) Find(ClassWords words)
    {
        (GuidelineSection? Section, double Score) best = (null, 0);
        foreach (var (section, selectors) in entries)
        {
            foreach (var selector in selectors)
            {
                var score = selector.Score(words);
                if (score > KindOnly && IsInTitle(selector, section))
                    score += TitleBonus;
                if (score > best.Score)
                    best = (section, score);
            }
        }
        return best;
    }

    /// <summary>Whether it is for any point, line or area, and so says nothing of what a feature is.</summary>
    public bool CoversOnlyKinds(GuidelineSection section) => SelectorsOf(section).All(selector => selector is { Key: null, Name: "" });

    public bool Suits(GuidelineSection section, FeatureKind kind) =>
        SelectorsOf(section).Any(selector => selector.Allows(kind));

    /// <summary>
    /// Whether everything in a title is a name that these sections use, so that its meaning is
    /// settled by name.
    /// </summary>
    public bool KnowsAllOf(string title) => ClassSelector.In(title, isTitle: true)
        .All(term => AllSelectors().Any(selector => selector.Name == term.Name));

    /// <summary>
    /// What else a section calls the class: its headings and plain names, but not the names of
    /// other types.
    /// </summary>
    public IReadOnlyList<string> SynonymsOf(ClassWords words, GuidelineSection section)
    {
        var types = AllSelectors()
            .Where(selector => selector.Key is not null)
            .Select(selector => selector.Name)
            .ToList();
        var names = SelectorsOf(section)
            .Where(selector => selector.Key is null && selector.Allows(words.Features.Kind))
            .Concat(ClassSelector.In(section.Title, isTitle: true))
            .Select(selector => selector.Name)
            .Where(name => words.Type.Length == 0 || !types.Contains(name));
        return [.. names, .. section.Parents.Select(ClassWords.Phrase)];
    }

    private static bool IsInTitle(ClassSelector selector, GuidelineSection section) =>
        selector.Key is null
        && ClassWords.Phrase(section.Title).Contains(selector.Name, StringComparison.Ordinal);

    private IEnumerable<ClassSelector> AllSelectors() =>
        entries.SelectMany(entry => entry.Selectors);

    private ClassSelector[] SelectorsOf(GuidelineSection section) =>
        entries.First(entry => ReferenceEquals(entry.Section, section)).Selectors;
}
