using MapLabel.Advisors.Guidelines.Documents;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <param name="Similarity">
/// The part of the score that comes from meaning alone, as a cosine.
/// </param>
internal sealed record GuidelineHit(GuidelineSection Section, double Score, double Similarity);

/// <summary>
/// A set of guidelines that can be searched. The best sections by vector and keywords are gathered,
/// here or by Azure AI Search, and then re-ranked with the nearest of each one's phrases as well.
/// </summary>
internal sealed class GuidelineLibrary(
    IReadOnlyList<GuidelineSection> sections,
    Func<SectionVectors> index,
    GuidelineLibrary.Gather? remote = null)
{
    /// <summary>How many more sections than were asked for are ranked again.</summary>
    private const int Gathered = 12;

    /// <summary>
    /// What having all of the query's words adds to a cosine. Meaning counts for more.
    /// </summary>
    private const double KeywordWeight = 0.4;

    private const int ScoreDigits = 4;

    private static readonly Lazy<GuidelineLibrary> Shipped =
        new(() => new(GuidelineFiles.ReadBuiltIn(), ReadBuiltInIndex));

    private readonly Lazy<SectionVectors> store = new(index);
    private readonly Lazy<KeywordIndex> keywords = new(() => new KeywordIndex(sections));
    private readonly Lazy<SectionNames> names = new(() => new SectionNames(sections));
    private readonly float[][]?[] phrases = new float[sections.Count][][];
    private float[][]? vectors;

    /// <summary>Finds the indexes of the sections that are worth ranking.</summary>
    public delegate Task<IReadOnlyList<int>> Gather(
        string query, float[] vector, int count, CancellationToken cancellation);

    public static GuidelineLibrary BuiltIn => Shipped.Value;

    public IReadOnlyList<GuidelineSection> Sections => sections;

    public SectionNames Names => names.Value;

    public string Fingerprint => TextHash.Of(sections.Select(HashOf));

    public static string HashOf(GuidelineSection section) => TextHash.Of(
    [
        section.Title, section.Source, section.Text, section.AppliesTo, section.Keys?.ToJson(),
        .. section.Parents,
    ]);

    public static GuidelineLibrary Read(string path)
    {
        var file = SectionVectors.PathFor(path);
        SectionVectors ReadIndex() =>
            File.Exists(file) ? SectionVectors.Read(File.ReadAllBytes(file), file) : new();
        return new(GuidelineFiles.Read(path), ReadIndex);
    }

    public float[] VectorOf(GuidelineSection section) => store.Value.Of(section);

    public async Task<IReadOnlyList<GuidelineHit>> SearchAsync(
        string query, int count, CancellationToken cancellation)
    {
        var parts = Array.ConvertAll(
            QueryParts.Of(query), part =>
                (part.Text, part.Weight, Vector: MiniLm.Embed(part.Text), Matches: keywords.Value.Scores(part.Text)));
        vectors ??= [.. sections.Select(VectorOf)];
        IEnumerable<int> gathered = remote is null
            ? Enumerable.Range(0, sections.Count).OrderByDescending(RoughScore)
            : await remote(query, parts[0].Vector, count + Gathered, cancellation);
        var hits = gathered.Take(count + Gathered).Order().Select(Rank);
        return [.. hits.OrderByDescending(hit => hit.Score).Take(count)];

        double Keywords(int i) => KeywordWeight * parts.Sum(part => part.Weight * part.Matches[i]);

        double RoughScore(int i) => parts.Sum(part => part.Weight * Cosine(part.Vector, vectors[i])) + Keywords(i);

        double Similarity(float[] vector, int i)
        {
            var whole = Cosine(vector, vectors[i]);
            var listed = phrases[i] ??= [.. store.Value.OfPhrases(sections[i])];
            var nearest = listed.Select(phrase => Cosine(vector, phrase)).DefaultIfEmpty(whole).Max();
            return (whole + nearest) / 2;
        }

        GuidelineHit Rank(int i)
        {
            var similarity = parts.Sum(part => part.Weight * Similarity(part.Vector, i));
            return new GuidelineHit(sections[i], Math.Round(similarity + Keywords(i), ScoreDigits), similarity);
        }
    }

    /// <summary>
    /// Of two unit vectors. It is rounded, so that the last bits of a processor's arithmetic hardly
    /// ever decide anything.
    /// </summary>
    public static double Cosine(float[] a, float[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return Math.Round(sum, ScoreDigits);
    }

    private static SectionVectors ReadBuiltInIndex()
    {
        var file = GuidelineFiles.BuiltInFile(SectionVectors.FileName);
        return SectionVectors.Read(file, SectionVectors.FileName);
    }
}
