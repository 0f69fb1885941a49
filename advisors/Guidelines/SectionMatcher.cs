using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Engine.Maps;

namespace MapLabel.Advisors.Guidelines;

/// <summary>The sections that a class follows: a built-in one, and over it the user's, from the most general to the narrowest.</summary>
internal sealed record ClassSections(GuidelineSection BuiltIn, IReadOnlyList<GuidelineSection> Own);

/// <summary>Finds a class's sections by name where it can, and by meaning where it must.</summary>
internal sealed class SectionMatcher(GuidelineLibrary? own, bool byMeaning = true)
{
    // Below these cosines a section is about something else, and the plainer look stays.
    private const double BuiltInSimilarity = 0.4;
    private const double OwnSimilarity = 0.45;

    // A user's section is about every built-in one that is this near to being its nearest.
    private const double TopicMargin = 0.06;

    // Keeps the built-in guidelines under a second on data with hundreds of unknown types.
    private const int MostBuiltInSearches = 16;

    private static readonly string[] Meaningless =
    [
        .. "data export output input layer feature map file test sample geojson json shape shp csv point line".Split(' '),
        .. "area polygon new copy final label name scene upload untitled unknown other yes".Split(' '),
    ];

    private Dictionary<GuidelineSection, GuidelineSection[]>? open;
    private int builtInSearches;

    /// <summary>How many queries were embedded.</summary>
    public int Searches { get; private set; }

    public async Task<ClassSections> MatchAsync(ClassCensus census, CancellationToken cancellation)
    {
        var features = census.Class;
        var shipped = GuidelineLibrary.BuiltIn;
        var words = ClassWords.Of(features);
        var (builtIn, score) = shipped.Names.Find(words);
        if (score <= SectionNames.KindOnly || features.Class.Length == 0)
            (builtIn, score) = shipped.Names.Find(words = words.WithLayer());
        if (score <= SectionNames.KindOnly && LooksLikeParcels(census))
            (builtIn, score) = shipped.Names.Find(words = words with { Type = "parcel" });

        // A search is wasted on a class without labels. Nor is a file's name alone worth loading the model for the built-in look.
        var query = byMeaning && census.Named > 0 ? QueryFor(words) : "";
        var isDescribed = query.Length > 0 && words.Class.Length + words.Type.Length > 0;
        if (score <= SectionNames.KindOnly && isDescribed && builtInSearches++ < MostBuiltInSearches)
        {
            var hits = await SearchAsync(shipped, query, 3, cancellation);
            var near = hits.FirstOrDefault(hit => hit.Similarity >= BuiltInSimilarity && shipped.Names.Suits(hit.Section, features.Kind));
            builtIn = near?.Section ?? builtIn;
        }
        if (own is null)
            return new ClassSections(builtIn!, []);

        var (named, ownScore) = own.Names.Find(words with { Synonyms = shipped.Names.SynonymsOf(words, builtIn!) });
        var copy = own.Sections.FirstOrDefault(section => section.Title == builtIn!.Title && section.AppliesTo == builtIn.AppliesTo);
        if (ownScore <= SectionNames.Synonym)
            named = copy ?? named;
        if (ownScore <= SectionNames.KindOnly && query.Length > 0)
            named = await FindByMeaningAsync(query, score > SectionNames.KindOnly ? builtIn : null, cancellation) ?? named;
        var above = own.Sections.Where(section => named is not null && (section.IsAbove(named) || ReferenceEquals(section, named)));
        return new ClassSections(builtIn!, [.. own.Names.General.Union(above)]);
    }

    /// <summary>Areas of no stated sort that are named by numbers, as the lots of a cadastral sheet are.</summary>
    private static bool LooksLikeParcels(ClassCensus census)
    {
        const double ShareOfNumbers = 0.8;
        return census.Class is { Kind: FeatureKind.Area, Class: "", Type: "" } && census.Numbered > ShareOfNumbers * census.Named;
    }

    // A short query is near to many things, so a section must also be about the same subject as the class's built-in one.
    private async Task<GuidelineSection?> FindByMeaningAsync(string query, GuidelineSection? builtIn, CancellationToken cancellation)
    {
        open ??= FindOpenSections(own!);
        var candidates = open.Where(each => builtIn is null || each.Value.Contains(builtIn)).Select(each => each.Key).ToHashSet();
        if (candidates.Count == 0)
            return null;
        var hits = await SearchAsync(own!, query, 5, cancellation);
        return hits.FirstOrDefault(hit => candidates.Contains(hit.Section) && hit.Similarity >= OwnSimilarity)?.Section;
    }

    // A section with "Applies to" has said all that it covers, and so has one called "Museums": it must not claim the castles.
    private static Dictionary<GuidelineSection, GuidelineSection[]> FindOpenSections(GuidelineLibrary library)
    {
        var shipped = GuidelineLibrary.BuiltIn;
        GuidelineSection[] TopicsOf(GuidelineSection section)
        {
            var vector = library.VectorOf(section);
            var cosines = shipped.Sections.Select(topic => GuidelineLibrary.Cosine(vector, shipped.VectorOf(topic))).ToList();
            return [.. shipped.Sections.Where((_, i) => cosines[i] >= Math.Max(BuiltInSimilarity, cosines.Max() - TopicMargin))];
        }
        return library.Sections.Except(library.Names.General)
            .Where(section => section.AppliesTo is null && !shipped.Names.KnowsAllOf(section.Title))
            .ToDictionary(section => section, TopicsOf);
    }

    private Task<IReadOnlyList<GuidelineHit>> SearchAsync(GuidelineLibrary library, string query, int count, CancellationToken cancellation)
    {
        Searches++;
        return library.SearchAsync(query, count, cancellation);
    }

    private static string QueryFor(ClassWords words)
    {
        var described = $"{words.Type} {words.Class}".Trim();
        var all = (described.Length > 0 ? described : words.Layer ?? "").Split(' ');
        return string.Join(' ', all.Where(word => word.Length >= 3 && word.All(char.IsLetter) && !Meaningless.Contains(word)));
    }
}
