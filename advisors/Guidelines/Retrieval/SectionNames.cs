using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Engine.Maps;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>A class in the words by which sections name it.</summary>
/// <param name="Layer">Null where the class or type says enough, so that the file "city.osm.pbf" does not make cities of its roads.</param>
/// <param name="Synonyms">Broader or other names for it.</param>
internal sealed record ClassWords(FeatureClass Features, string Class, string Type, string? Layer, IReadOnlyList<string> Synonyms)
{
    public static ClassWords Of(FeatureClass features) => new(features, Phrase(features.Class), Phrase(features.Type), null, []);

    public static string Phrase(string text) => string.Join(' ', Words.In(text));

    public ClassWords WithLayer() => this with { Layer = $" {Phrase(Features.Layer)} " };
}

/// <summary>
/// Finds the section that names a class outright, in its "Applies to" paragraph or else in its title. That settles most classes
/// exactly, and without loading a model.
/// </summary>
internal sealed class SectionNames
{
    /// <summary>The score of a section that names nothing but the kind of geometry.</summary>
    public const double KindOnly = 0.5;

    /// <summary>The most that a section scores by a synonym.</summary>
    public const double Synonym = 2.5;

    private static readonly string[] Kinds = ["point", "line", "area"];
    private static readonly string[] Filler =
        ["label", "labelling", "labeling", "name", "naming", "lettering", "number", "feature", "all", "placement"];
    private static readonly string[] Everything =
        ["", "everything", "general", "default", "typography", "style", "house style", "general rule", "general principle"];

    private readonly List<(GuidelineSection Section, Selector[] Selectors)> entries;

    public SectionNames(IReadOnlyList<GuidelineSection> sections)
    {
        entries = [.. sections.Select(section => (section, SelectorsIn(section.AppliesTo ?? section.Title, section.AppliesTo is null)))];
        General = [.. entries.Where(entry => entry.Selectors.Any(selector => selector.IsEverything)).Select(entry => entry.Section)];
    }

    /// <summary>The sections that hold for every feature.</summary>
    public IReadOnlyList<GuidelineSection> General { get; }

    /// <summary>The section that names the class most narrowly. Of equals, one with that name in its title wins, then the first.</summary>
    public (GuidelineSection? Section, double Score) Find(ClassWords words)
    {
        (GuidelineSection? Section, double Score) best = (null, 0);
        foreach (var (section, selectors) in entries)
        {
            foreach (var selector in selectors)
            {
                var score = selector.Score(words);
                if (score > KindOnly && selector.Key is null
                    && ClassWords.Phrase(section.Title).Contains(selector.Name, StringComparison.Ordinal))
                    score += 0.01;
                if (score > best.Score)
                    best = (section, score);
            }
        }
        return best;
    }

    public bool Suits(GuidelineSection section, FeatureKind kind) => SelectorsOf(section).Any(selector => selector.Allows(kind));

    /// <summary>Whether everything in a title is a name that these sections use, so that its meaning is settled by name.</summary>
    public bool KnowsAllOf(string title) => SelectorsIn(title, isTitle: true).All(term =>
        entries.Exists(entry => entry.Selectors.Any(selector => selector.Name == term.Name)));

    /// <summary>What else a section calls the class: its headings and plain names, but not the names of other types.</summary>
    public IReadOnlyList<string> SynonymsOf(ClassWords words, GuidelineSection section)
    {
        var selectors = SelectorsOf(section);
        var siblings = entries.SelectMany(entry => entry.Selectors).Where(selector => selector.Key is not null)
            .Select(selector => selector.Name).ToList();
        var names = selectors.Where(selector => selector.Key is null && selector.Allows(words.Features.Kind))
            .Select(selector => selector.Name)
            .Concat(SelectorsIn(section.Title, isTitle: true).Select(selector => selector.Name));
        return [.. names.Where(name => words.Type.Length == 0 || !siblings.Contains(name)), .. section.Parents.Select(ClassWords.Phrase)];
    }

    private Selector[] SelectorsOf(GuidelineSection section) => entries.First(entry => ReferenceEquals(entry.Section, section)).Selectors;

    private static Selector[] SelectorsIn(string text, bool isTitle)
    {
        var terms = text.TrimEnd('.').Replace(" and ", ",", StringComparison.OrdinalIgnoreCase).Split([',', ';', '&', '/', '(', ')', ':']);
        return [.. terms.Where(term => term.Any(char.IsLetterOrDigit)).SelectMany(term => Parse(term, isTitle))];
    }

    private static IEnumerable<Selector> Parse(string term, bool isTitle)
    {
        var parts = term.Split(' ', StringSplitOptions.RemoveEmptyEntries).Where(part => !Filler.Contains(ClassWords.Phrase(part)))
            .ToList();
        var kind = parts.Count > 0 ? Array.IndexOf(Kinds, ClassWords.Phrase(parts[^1])) : -1;
        var name = string.Join(' ', parts.SkipLast(kind < 0 ? 0 : 1));
        FeatureKind? only = kind < 0 ? null : (FeatureKind)kind;
        return name.Split('=', 2) is [var key, var values] && !isTitle
            ? values.Split('|').Select(value => new Selector(ClassWords.Phrase(key), ClassWords.Phrase(value), only))
            : [new Selector(null, ClassWords.Phrase(name), only)];
    }

    /// <summary><c>key=name</c> or a plain name, for one kind of geometry or for all.</summary>
    private sealed record Selector(string? Key, string Name, FeatureKind? Kind)
    {
        public bool IsEverything => Key is null && Kind is null && Everything.Contains(Name);

        public bool Allows(FeatureKind kind) => Kind is null || Kind == kind;

        public double Score(ClassWords words) => !Allows(words.Features.Kind) ? 0
            : Key is null && Name.Length == 0 ? (Kind is null ? 0 : KindOnly)
            : ScoreName(words) is > 0 and var score ? score + (Kind is null ? 0 : 0.1) : 0;

        private double ScoreName(ClassWords words) => Key switch
        {
            "layer" => Name == ClassWords.Phrase(words.Features.Layer) ? 7 : 0,
            not null when Key == words.Class => Name.Length == 0 ? 4 : Name == words.Type ? 6 : 0,
            not null => 0,
            _ when Name == words.Type => 5,
            _ when Name == words.Class => 4,
            // Of two names in a layer's, as in "lake_centerline_rivers", the longer says more.
            _ when words.Layer?.Contains($" {Name} ", StringComparison.Ordinal) == true => 3 + Math.Min(Name.Length, 40) * 0.011,
            _ when words.Synonyms.Count > 0 && words.Synonyms.Contains(Name) => Name == words.Synonyms[^1] ? 1 : 2,
            _ => 0,
        };
    }
}
