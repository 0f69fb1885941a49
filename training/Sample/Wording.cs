using System.Text;
using System.Text.RegularExpressions;
using MapLabel.Advisors.Guidelines.Retrieval;

namespace MapLabel.Training.Sample;

/// <summary>Makes up sentences from the lists in Phrases.txt, and words and names from syllables.</summary>
internal sealed partial class Wording(Random random)
{
    private const string Vowels = "aaaeeeiiioouuyäéõ";
    private const string Consonants = "bcddfghjkkllmmnnnpprrrssstttvwz";

    private static readonly Dictionary<string, string[]> Lists = ReadLists();

    /// <summary>The words that say where, which no other text may hold.</summary>
    private static readonly HashSet<string> SideWords =
    [
        .. "above below over under beneath top bottom upper lower left right north south east west up down foot outside corner gap large".Split(' '),
    ];

    private static readonly string[] Prose =
    [
        .. GuidelineLibrary.BuiltIn.Sections
            .SelectMany(section => SentenceEnd().Split(section.Text.ReplaceLineEndings(" ")))
            .Where(sentence => !WordsIn(sentence).Any(word => SideWords.Contains(word.ToLowerInvariant()))),
    ];

    private static readonly string[] PlainWords = [.. Prose.SelectMany(WordsIn).Select(word => word.ToLowerInvariant()).Distinct()];

    /// <summary>The words that the sample's tokenizer knows whole, each as often as it occurs.</summary>
    public static IEnumerable<string> KnownWords => Lists.Values.SelectMany(lines => lines)
        .SelectMany(line => WordsIn(Slot().Replace(line, " ")))
        .Concat(GuidelineLibrary.BuiltIn.Sections.SelectMany(section => WordsIn($"{section.Title} {section.Text}")));

    /// <summary>Those that may stand at the start of a text, or after a hyphen.</summary>
    public static IEnumerable<string> PlaceWords =>
        Lists.Where(list => char.IsUpper(list.Key[0])).SelectMany(list => list.Value).SelectMany(WordsIn).Where(word => word.Length > 3)
            .Distinct();

    public static string Capitalised(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public bool Chance(double share) => random.NextDouble() < share;

    public T AnyOf<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <param name="choices">What stands for some keys in this sentence. A value may be a key in braces.</param>
    public string Fill(string key, IReadOnlyDictionary<string, string>? choices = null)
    {
        if (key == "word")
            return Word();
        var line = choices?.GetValueOrDefault(key) ?? AnyOf(Lists[key]);
        return Slot().Replace(line, slot => Fill(slot.Groups[1].Value, choices));
    }

    public string Sentence(string key, IReadOnlyDictionary<string, string>? choices = null) => Capitalised(Fill(key, choices)) + ".";

    /// <summary>A sentence that says nothing of where a label goes.</summary>
    public string Filler() => Chance(0.5) ? AnyOf(Prose) : Sentence("filler");

    public string Name()
    {
        var count = AnyOf([1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 5]);
        var name = string.Join(' ', Enumerable.Range(0, count).Select(_ => random.Next(20) switch
        {
            0 => $"{random.Next(1, 200)}",
            1 => AnyOf(["de", "of", "&", "the", "-"]),
            2 => Capitalised(AnyOf([.. SideWords])),
            < 7 => Capitalised(AnyOf(PlainWords)),
            _ => Capitalised(Invented(random.Next(1, Chance(0.2) ? 8 : 4))),
        }));
        return Chance(0.05) ? name.ToUpperInvariant() : name;
    }

    private static IEnumerable<string> WordsIn(string text) => Letters().Matches(text).Select(match => match.Value);

    private static Dictionary<string, string[]> ReadLists()
    {
        using var reader = new StreamReader(typeof(Wording).Assembly.GetManifestResourceStream("Phrases.txt")!);

        // A bar ends a line that is empty or ends in a space.
        return reader.ReadToEnd().ReplaceLineEndings("\n").Split("\n= ").Skip(1)
            .Select(list => list.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .ToDictionary(lines => lines[0], lines => Array.ConvertAll(lines[1..], line => line.TrimEnd('|')));
    }

    [GeneratedRegex(@"\{([^}]+)\}")]
    private static partial Regex Slot();

    [GeneratedRegex("[A-Za-z]+")]
    private static partial Regex Letters();

    [GeneratedRegex(@"(?<=\.) +")]
    private static partial Regex SentenceEnd();

    private string Word() => Chance(0.6) ? AnyOf(PlainWords) : Invented(random.Next(1, 4));

    private string Invented(int syllables)
    {
        var word = new StringBuilder();
        for (var i = 0; i < syllables; i++)
        {
            if (i > 0 || Chance(0.8))
                word.Append(Consonants[random.Next(Consonants.Length)]);
            word.Append(Vowels[random.Next(Vowels.Length)]);
            if (Chance(0.45))
                word.Append(Consonants[random.Next(Consonants.Length)]);
        }

        return word.ToString();
    }
}
