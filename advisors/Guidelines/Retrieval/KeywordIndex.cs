using MapLabel.Advisors.Guidelines.Documents;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>
/// BM25 over sections, in which a word of the title counts three times and one under "Applies to"
/// twice.
/// </summary>
/// <remarks>
/// Lucene.NET 4.8, a beta, adds 0.1 s to a process that indexes and searches the built-in
/// guidelines once. This and <see cref="Words"/> add too little to measure.
/// </remarks>
internal sealed class KeywordIndex
{
    // BM25's k1 and b. The bias is below the usual 0.75, since a longer section covers more.
    private const double Saturation = 1.2;
    private const double LengthBias = 0.5;

    private const double TitleWeight = 3;
    private const double AppliesToWeight = 2;

    private readonly Dictionary<string, List<(int Section, double Count)>> postings = [];
    private readonly double[] lengths;
    private readonly double meanLength;

    public KeywordIndex(IReadOnlyList<GuidelineSection> sections)
    {
        lengths = new double[sections.Count];
        foreach (var (index, section) in sections.Index())
        {
            var prose = $"{string.Join(' ', section.Parents)} {section.Text}";
            var words = Weighted(Words.In(section.Title), TitleWeight)
                .Concat(Weighted(Words.In(section.AppliesTo ?? "").Distinct(), AppliesToWeight))
                .Concat(Weighted(Words.In(prose), 1));
            foreach (var same in words.GroupBy(each => each.Word, each => each.Weight))
            {
                postings.TryAdd(same.Key, []);
                postings[same.Key].Add((index, same.Sum()));
                lengths[index] += same.Sum();
            }
        }
        meanLength = Math.Max(1, lengths.DefaultIfEmpty().Average());
    }

    /// <summary>
    /// For each section the share, from 0 to 1, of the score that a section with all the query's
    /// words could reach.
    /// </summary>
    public double[] Scores(string query)
    {
        var scores = new double[lengths.Length];
        var most = 0.0;
        foreach (var word in Words.In(query).Distinct())
        {
            var found = postings.GetValueOrDefault(word) ?? [];
            var holders = Math.Max(1, found.Count);
            var rarity = Math.Log(1 + (lengths.Length - holders + 0.5) / (holders + 0.5));
            most += rarity;
            foreach (var (section, count) in found)
            {
                var length = 1 - LengthBias + LengthBias * lengths[section] / meanLength;
                scores[section] += rarity * count / (count + Saturation * length);
            }
        }
        return Array.ConvertAll(scores, score => most > 0 ? score / most : 0);
    }

    private static IEnumerable<(string Word, double Weight)> Weighted(
        IEnumerable<string> words, double weight) => words.Select(word => (word, weight));
}
