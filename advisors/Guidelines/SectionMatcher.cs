using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Guidelines;

/// <summary>The sections that a class follows: a built-in one, and over it the user's, from the most general to the narrowest.</summary>
internal sealed record ClassSections(GuidelineSection BuiltIn, IReadOnlyList<GuidelineSection> Own);

/// <summary>Finds a class's sections by name where it can, and by meaning where it must.</summary>
internal sealed class SectionMatcher(GuidelineLibrary? own)
{
    // Below these cosines a section is about something else, and the plainer look stays.
    private const double BuiltInSimilarity = 0.4;
    private const double OwnSimilarity = 0.4;

    // How much less near than the class's built-in section a user's may be. It keeps "Museums" from claiming hotels.
    private const double Lenience = 0.08;

    // Keeps the built-in guidelines under a second on data with hundreds of unknown types.
    private const int MostBuiltInSearches = 24;

    private static readonly string[] Meaningless =
    [
        .. "data export output input layer feature map file test sample geojson json shape shp csv point line area polygon new copy final".Split(' '),
        .. "label name scene upload untitled unknown other yes".Split(' '),
    ];

    private int builtInSearches;

    /// <summary>How many queries were embedded.</summary>
    public int Searches { get; private set; }

    /// <param name="isNamed">Whether any of its features has a label. Otherwise a search would be wasted.</param>
    public async Task<ClassSections> MatchAsync(FeatureClass features, bool isNamed, CancellationToken cancellation)
    {
        var shipped = GuidelineLibrary.BuiltIn;
        var words = ClassWords.Of(features);
        var (builtIn, score) = shipped.Names.Find(words);
        if (score <= SectionNames.KindOnly || features.Class.Length == 0)
            (builtIn, score) = shipped.Names.Find(words = words.WithLayer());

        var query = isNamed ? QueryFor(words) : "";
        if (score <= SectionNames.KindOnly && query.Length > 0 && builtInSearches++ < MostBuiltInSearches)
        {
            var hits = await SearchAsync(shipped, query, 3, cancellation);
            var near = hits.FirstOrDefault(hit => hit.Similarity >= BuiltInSimilarity && shipped.Names.Suits(hit.Section, features.Kind));
            builtIn = near?.Section ?? builtIn;
        }
        if (own is null)
            return new ClassSections(builtIn!, []);

        var (named, ownScore) = own.Names.Find(words with { Synonyms = shipped.Names.SynonymsOf(words, builtIn!) });
        if (ownScore <= SectionNames.KindOnly && query.Length > 0)
            named = await FindByMeaningAsync(own, query, builtIn!, cancellation) ?? named;
        var above = own.Sections.Where(section => named is not null && (section.IsAbove(named) || ReferenceEquals(section, named)));
        return new ClassSections(builtIn!, [.. own.Names.General.Union(above)]);
    }

    private async Task<GuidelineSection?> FindByMeaningAsync(GuidelineLibrary library, string query, GuidelineSection builtIn, CancellationToken cancellation)
    {
        // A section with "Applies to" has said all that it covers.
        bool IsOpen(GuidelineSection section) => section.AppliesTo is null && !library.Names.General.Contains(section);
        if (!library.Sections.Any(IsOpen))
            return null;
        var best = (await SearchAsync(library, query, 5, cancellation)).FirstOrDefault(hit => IsOpen(hit.Section));
        if (best is not { Similarity: >= OwnSimilarity })
            return null;
        var shipped = GuidelineLibrary.BuiltIn;
        var yardstick = (await shipped.SearchAsync(query, shipped.Sections.Count, cancellation)).First(hit => hit.Section == builtIn);
        return best.Similarity >= yardstick.Similarity - Lenience ? best.Section : null;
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
