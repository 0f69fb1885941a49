using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Engine.Maps;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>The sentences of one question: a section, or a part of a long one.</summary>
internal sealed record Passage(GuidelineSection Section, string Title, IReadOnlyList<string> Sentences)
{
    /// <summary>The map's classes that it may be about, the likeliest first.</summary>
    public IReadOnlyList<FeatureClass> Classes { get; init; } = [];

    /// <summary>The other sections that it may refer to.</summary>
    public IReadOnlyList<GuidelineSection> Context { get; init; } = [];

    public string Words => string.Join(' ', [Section.Title, Section.AppliesTo, .. Sentences]);
}

/// <summary>
/// Cuts the user's prose into passages, and retrieves for each the classes and sections that bear on it.
/// </summary>
/// <param name="matches">Each class of the map, with the sections that it follows.</param>
internal sealed class Passages(
    GuidelineLibrary own, IReadOnlyList<(FeatureClass Class, ClassSections Sections)> matches)
{
    /// <summary>The rules for more would not fit a reply.</summary>
    private const int MostSentences = 24;

    /// <summary>In characters. A short specification is quoted whole.</summary>
    private const int RoomForContext = 5000;
    private const int SectionsSearched = 4;

    /// <summary>Below this cosine, a built-in section is about something else than a sentence.</summary>
    private const double SameTopic = 0.35;

    /// <summary>A long specification is not searched sentence by sentence, which takes 15 ms for each.</summary>
    private const int MostSearches = 400;

    private int searches;

    public static List<Passage> In(GuidelineLibrary library) =>
        [.. library.Sections.Where(section => section.Keys is null).SelectMany(PassagesOf)];

    public async Task<Passage> WithClassesAsync(Passage passage, CancellationToken cancellation)
    {
        var words = Words.In(passage.Words).ToHashSet();
        var isGeneral = own.Names.General.Contains(passage.Section);
        var topics = await TopicsAsync(passage, cancellation);
        int Likelihood((FeatureClass Class, ClassSections Sections) match) =>
            MapDigest.IsMentioned(match.Class.Type, words) ? 4
            : !isGeneral && match.Sections.Own.Contains(passage.Section) ? 3
            : MapDigest.IsMentioned(match.Class.Class, words) || MapDigest.IsMentioned(match.Class.Layer, words) ? 2
            : topics.Contains(match.Sections.BuiltIn) ? 1
            : 0;

        // A map of a few classes is described whole, since a table's columns may be all that tells them apart.
        const int FewClasses = 12;
        var likely = matches.Where(match => Likelihood(match) > 0 || matches.Count <= FewClasses);
        return passage with { Classes = [.. likely.OrderByDescending(Likelihood).Select(match => match.Class)] };
    }

    public async Task<Passage> WithContextAsync(Passage passage, CancellationToken cancellation)
    {
        // A part of a long section may lean on the part before it.
        var isPart = passage.Title != passage.Section.Title;
        var others = own.Sections.Where(section => (isPart || section != passage.Section) && section.Text.Length > 0)
            .ToList();
        if (others.Sum(section => section.Text.Length) <= RoomForContext)
            return passage with { Context = others };

        var hits = await SearchAsync(own, passage.Words, SectionsSearched + 1, cancellation);
        var above = others.Where(section => section.IsAbove(passage.Section));
        var room = RoomForContext;
        HashSet<GuidelineSection> chosen = [];
        foreach (var section in above.Prepend(passage.Section).Concat(own.Names.General)
            .Concat(hits.Select(hit => hit.Section)))
        {
            if (others.Contains(section) && section.Text.Length <= room && chosen.Add(section))
                room -= section.Text.Length;
        }

        return passage with { Context = others.FindAll(chosen.Contains) };
    }

    private static IEnumerable<Passage> PassagesOf(GuidelineSection section)
    {
        var sentences = SentenceSplitter.Split(section.Text);
        var parts = (sentences.Count + MostSentences - 1) / MostSentences;
        var each = (sentences.Count + parts - 1) / Math.Max(1, parts);
        return sentences.Chunk(Math.Max(1, each)).Select(
            (part, index) => new Passage(section, parts == 1 ? section.Title : $"{section.Title} ({index + 1})", part));
    }

    /// <summary>The built-in sections know the data's words for what a sentence says in its own.</summary>
    private async Task<HashSet<GuidelineSection>> TopicsAsync(Passage passage, CancellationToken cancellation)
    {
        HashSet<GuidelineSection> topics = [];
        var queries = searches < MostSearches ? passage.Sentences.Prepend(passage.Section.Title) : [];
        foreach (var query in queries)
        {
            searches++;
            var hits = await SearchAsync(GuidelineLibrary.BuiltIn, query, count: 2, cancellation);
            topics.UnionWith(hits.Where(hit => hit.Similarity >= SameTopic).Select(hit => hit.Section));
        }

        return topics;
    }

    private static async Task<IReadOnlyList<GuidelineHit>> SearchAsync(
        GuidelineLibrary library, string query, int count, CancellationToken cancellation)
    {
        try
        {
            return await library.SearchAsync(query, count, cancellation);
        }
        catch (Onnx.OnnxUnavailableException)
        {
            // The words of a section still find the classes that it names.
            return [];
        }
    }
}
