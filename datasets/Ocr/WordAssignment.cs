using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Engine.Settings;
using NetTopologySuite.Geometries;

namespace MapLabel.Datasets.Ocr;

/// <summary>
/// Finds each landmark's label among the words of a picture, as Shomer and Xu do: the words within 50 px that are at least 80%
/// similar to a word of its name, each given to one landmark only, and their boxes united.
/// </summary>
internal static class WordAssignment
{
    private const double Radius = 50;
    private const double LeastSimilarity = 0.8;

    // The words of one label stand about a line's height apart at most.
    private const double WordGap = 14;

    private sealed record Match(int Part, Word Word);

    private sealed record Reading(int Landmark, List<Match> Matches, Envelope Box, double Share, double Distance);

    public static Envelope?[] Assign(IReadOnlyList<(string Name, Geometry Geometry)> landmarks, IReadOnlyList<Word> words)
    {
        var boxes = new Envelope?[landmarks.Count];
        var free = words.ToList();
        // The fullest reading goes first, so that "Hotel Anna" gets its own "Hotel" and not its neighbour's.
        Reading? Best() => Enumerable.Range(0, boxes.Length).Where(i => boxes[i] is null)
            .SelectMany(i => ReadingsOf(i, landmarks[i].Name, landmarks[i].Geometry, free))
            .MaxBy(reading => (reading.Share, reading.Matches.Count, -reading.Distance));

        while (Best() is { } best)
        {
            boxes[best.Landmark] = best.Box;
            free.RemoveAll(word => best.Matches.Exists(match => match.Word.Box.Contains(word.Box.Centre)));
        }
        return boxes;
    }

    /// <summary>One minus Levenshtein's distance over the longer length, without case, accents or punctuation.</summary>
    public static double Similarity(string a, string b)
    {
        (a, b) = (Letters(a), Letters(b));
        return a.Length == 0 || b.Length == 0 ? 0 : 1 - (double)Spelling.EditDistance(a, b) / Math.Max(a.Length, b.Length);
    }

    // A reading starts from one word near the landmark, and grows by the name's other words that stand next to it.
    private static IEnumerable<Reading> ReadingsOf(int landmark, string name, Geometry geometry, IEnumerable<Word> words)
    {
        var parts = PartsOf(name);
        double Distance(Envelope box) => geometry.Distance(geometry.Factory.ToGeometry(box));
        var matches = words.SelectMany(word => parts.Index()
            .Where(part => Similarity(part.Item, word.Text) >= LeastSimilarity - 1e-9).Select(part => new Match(part.Index, word)))
            .ToList();
        foreach (var first in matches.Where(match => Distance(match.Word.Box) <= Radius))
        {
            List<Match> chosen = [first];
            var box = first.Word.Box.Copy();
            bool IsNew(Match match) => chosen.TrueForAll(old => old.Part != match.Part && !old.Word.Box.Contains(match.Word.Box.Centre));
            while (matches.Where(IsNew).MinBy(match => box.Distance(match.Word.Box)) is { } next && box.Distance(next.Word.Box) <= WordGap)
            {
                chosen.Add(next);
                box.ExpandToInclude(next.Word.Box);
            }
            var share = Math.Min(1, chosen.Sum(match => Letters(parts[match.Part]).Length) / (double)Letters(name).Length);
            yield return new Reading(landmark, chosen, box, share, Distance(box));
        }
    }

    // A name may wrap at a hyphen, and small type may lose a space, so those pieces and pairs count as its words too.
    private static List<string> PartsOf(string name)
    {
        var words = name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var pieces = words.Where(word => word.AsSpan().ContainsAny('-', '/')).SelectMany(word => word.Split('-', '/'));
        return [.. words, .. pieces, .. words.Zip(words.Skip(1), string.Concat)];
    }

    private static string Letters(string text) => string.Concat(Words.Fold(text).Where(char.IsLetterOrDigit));
}
