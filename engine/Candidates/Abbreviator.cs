using System.Runtime.CompilerServices;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Candidates;

/// <summary>Shortens words from Abbreviations.txt and the style's own entries.</summary>
internal sealed class Abbreviator
{
    private const int ShortestStem = 3;

    private static readonly ConditionalWeakTable<IReadOnlyDictionary<string, string>, Abbreviator> ByEntries = [];

    private readonly Dictionary<string, string> words = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>By their last letter as a capital, and the longest first.</summary>
    private readonly ILookup<char, string> endings;

    private Abbreviator(IReadOnlyDictionary<string, string> own)
    {
        using var builtIn = new StreamReader(typeof(Abbreviator).Assembly.GetManifestResourceStream("Abbreviations.txt")!);
        while (builtIn.ReadLine() is { } line)
        {
            if (!line.StartsWith('#') && line.Split(" = ") is [var word, var brief])
                words[word] = brief;
        }

        foreach (var (word, brief) in own)
        {
            if (brief.Length == 0)
                words.Remove(word);
            else
                words[word] = brief;
        }

        endings = words.Keys
            .Where(word => word is ['-', _, ..])
            .OrderByDescending(word => word.Length)
            .ToLookup(word => char.ToUpperInvariant(word[^1]));
    }

    /// <summary>
    /// The lines with their words shortened, or null if nothing can be, or nothing of the name would be left whole.
    /// </summary>
    public static string[]? Shorten(IReadOnlyList<string> lines, LabelStyle style)
    {
        var abbreviator = ByEntries.GetValue(style.Abbreviations, own => new(own));
        var shortened = PartMarks.AreIn(lines, style)
            ? abbreviator.ShortenParts(lines, style.Language)
            : abbreviator.ShortenName(lines, isName: true, style.Language);
        return shortened.SequenceEqual(lines) ? null : shortened;
    }

    /// <summary>Each part is shortened as a name of its own, unless the type changes within a word.</summary>
    private string[] ShortenParts(IReadOnlyList<string> lines, string? language)
    {
        var split = lines.Select(PartMarks.Split).ToList();
        if (split.Exists(line => line.Zip(line.Skip(1)).Any(pair => AreOneWord(pair.First, pair.Second))))
            return [.. lines];

        var pieces = split.SelectMany(line => line).ToList();
        Dictionary<int, Queue<string>> shortened = [];
        foreach (var part in pieces.GroupBy(piece => piece.Part, piece => piece.Text))
        {
            // One word that follows the name in other type is its generic term.
            var isName = shortened.Count == 0 || string.Join(' ', part).Trim().Contains(' ');
            shortened[part.Key] = new(ShortenName([.. part], isName, language));
        }

        return [.. split.Select(line =>
            PartMarks.Join(line.Select(piece => piece with { Text = shortened[piece.Part].Dequeue() })))];

        static bool AreOneWord(TextPiece one, TextPiece next) =>
            char.IsLetter(one.Text[^1]) && char.IsLetter(next.Text[0]);
    }

    private string[] ShortenName(IReadOnlyList<string> lines, bool isName, string? language)
    {
        var split = lines.Select(line => line.Split(' ')).ToArray();

        // "North Street" becomes "North St", never "N St".
        var spareFirst = isName && split.All(line => line.All(IsListed));
        foreach (var line in split)
        {
            for (var i = 0; i < line.Length; i++)
            {
                if (!spareFirst)
                    line[i] = ShortenWord(line[i], followsHyphen: false, language);
                spareFirst &= line[i].Length == 0;
            }
        }

        return Array.ConvertAll(split, line => string.Join(' ', line));
    }

    private static string InCaseOf(string replaced, string brief, string? language)
    {
        // Not all of its letters need be capitals, since ß often stays as it is among them.
        var isInCapitals = replaced.Count(char.IsUpper) > Math.Max(1, replaced.Count(char.IsLower));
        if (isInCapitals)
            return Capitals.Of(brief, language);
        if (char.IsUpper(replaced[0]) && char.IsLower(brief[0]))
            return Capitals.Of(brief[..1], language) + brief[1..];

        var isAcronym = brief.Skip(1).Any(char.IsUpper);
        if (char.IsLower(replaced[0]) && !isAcronym)
            return char.ToLowerInvariant(brief[0]) + brief[1..];
        return brief;
    }

    private bool IsListed(string word) =>
        words.ContainsKey(word) || word.Split('-', StringSplitOptions.RemoveEmptyEntries).All(words.ContainsKey);

    /// <summary>Each part of a hyphenated word is shortened as a word of its own.</summary>
    private string ShortenWord(string word, bool followsHyphen, string? language)
    {
        if (word.Length == 0)
            return word;
        if (words.TryGetValue(word, out var brief))
            return InCaseOf(word, brief, language);

        var hyphen = word.IndexOf('-');
        foreach (var ending in endings[char.ToUpperInvariant(word[^1])])
        {
            // After a hyphen the ending may be the whole part, as in "Karl-Marx-Platz".
            var stem = word.Length - ending.Length + 1;
            var hasStem = stem >= ShortestStem || (stem == 0 && followsHyphen);
            var startsInFirstPart = hyphen < 0 || stem <= hyphen;
            var matches = word.AsSpan().EndsWith(ending.AsSpan(1), StringComparison.OrdinalIgnoreCase);
            if (matches && hasStem && startsInFirstPart)
                return word[..stem] + InCaseOf(word[stem..], words[ending], language);
        }

        if (hyphen < 0)
            return word;
        var first = ShortenWord(word[..hyphen], followsHyphen, language);
        var rest = ShortenWord(word[(hyphen + 1)..], followsHyphen: true, language);
        return $"{first}-{rest}";
    }
}
