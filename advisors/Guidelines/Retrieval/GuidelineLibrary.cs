using System.Numerics.Tensors;
using MapLabel.Advisors.Guidelines.Documents;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <param name="Similarity">The cosine between the query's vector and the section's.</param>
internal sealed record GuidelineHit(GuidelineSection Section, double Score, double Similarity);

/// <summary>
/// A set of guidelines that can be searched. The best by vector and the best by keywords are gathered, here or by Azure AI Search,
/// and then re-ranked by both together.
/// </summary>
internal sealed class GuidelineLibrary
{
    private const int Gathered = 20;
    private const double KeywordWeight = 0.4;

    private static readonly Lazy<GuidelineLibrary> Shipped = new(() => OfSections(
        GuidelineFiles.ReadBuiltIn(), () => SectionVectors.Read(GuidelineFiles.BuiltInFile(SectionVectors.FileName), SectionVectors.FileName)));

    private readonly Lazy<float[][]> vectors;
    private readonly Lazy<KeywordIndex> keywords;
    private readonly Lazy<SectionNames> names;
    private readonly Gather? remote;

    public GuidelineLibrary(IReadOnlyList<GuidelineSection> sections, Func<float[][]> vectors, Gather? remote = null)
    {
        (Sections, this.remote) = (sections, remote);
        this.vectors = new(vectors);
        keywords = new(() => new KeywordIndex(sections));
        names = new(() => new SectionNames(sections));
    }

    /// <summary>Finds the indexes of the sections that are worth ranking.</summary>
    public delegate Task<IReadOnlyList<int>> Gather(string query, float[] vector, int count, CancellationToken cancellation);

    public static GuidelineLibrary BuiltIn => Shipped.Value;

    public IReadOnlyList<GuidelineSection> Sections { get; }

    public SectionNames Names => names.Value;

    public string Fingerprint => ContentHash.Of(Sections.Select(HashOf));

    public static string HashOf(GuidelineSection section) =>
        ContentHash.Of([section.Title, section.Source, section.Text, section.AppliesTo, section.Keys?.ToJson(), .. section.Parents]);

    public static GuidelineLibrary Read(string path)
    {
        var index = SectionVectors.PathFor(path);
        return OfSections(GuidelineFiles.Read(path), () => File.Exists(index) ? SectionVectors.Read(File.ReadAllBytes(index), index) : new());
    }

    public float[] VectorOf(int section) => vectors.Value[section];

    public async Task<IReadOnlyList<GuidelineHit>> SearchAsync(string query, int count, CancellationToken cancellation)
    {
        var vector = MiniLm.Embed(query);
        var matches = keywords.Value.Scores(query);
        // Rounded, so that the last bits of a processor's arithmetic decide nothing.
        var cosines = Array.ConvertAll(vectors.Value, section => Math.Round(TensorPrimitives.CosineSimilarity(vector, section), 4));
        IEnumerable<int> Best(double[] scores) => Enumerable.Range(0, scores.Length).OrderByDescending(i => scores[i]).Take(count + Gathered);

        var gathered = remote is null ? Best(cosines).Union(Best(matches)) : await remote(query, vector, count + Gathered, cancellation);
        return [.. gathered.Order()
            .Select(i => new GuidelineHit(Sections[i], Math.Round(cosines[i] + KeywordWeight * matches[i], 4), cosines[i]))
            .OrderByDescending(hit => hit.Score).Take(count)];
    }

    private static GuidelineLibrary OfSections(List<GuidelineSection> sections, Func<SectionVectors> index) =>
        new(sections, () => [.. sections.Select(index().Of)]);
}
