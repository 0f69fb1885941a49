namespace MapLabel.Engine.Text.Sorting;

/// <summary>
/// Finds the language that some names are evidently in, by their letters and their words. The order in which they
/// are counted changes nothing.
/// </summary>
internal sealed class AlphabetGuess
{
    /// <summary>The share of the names with any sign of a language that must suit the one that is taken.</summary>
    private const double Evident = 0.8;

    /// <summary>The share of all names that must suit it, so that a few foreign shops decide nothing.</summary>
    private const double LeastOfAll = 0.03;

    /// <summary>A shorter word is a sign only if it stands alone, since too many names end like it.</summary>
    private const int ShortestEnding = 3;

    private readonly string[][] words =
        [.. Alphabet.All.Select(alphabet => alphabet.Words.Split(' ', StringSplitOptions.RemoveEmptyEntries))];

    private readonly long[] suiting = new long[Alphabet.All.Count];
    private readonly long[] worded = new long[Alphabet.All.Count];
    private long names;
    private long telling;

    public void Count(string name)
    {
        var small = name.ToLowerInvariant();
        var parts = small.Split(' ', '-');
        char[] marked = [.. small.Where(IsOfSomeAlphabets)];

        var tells = marked.Length > 0;
        for (var i = 0; i < suiting.Length; i++)
        {
            var hasWord = Array.Exists(parts, part => Array.Exists(words[i], word => EndsIn(part, word)));
            var hasLetters = marked.Length > 0 && marked.All(Alphabet.All[i].Letters.Contains);
            worded[i] += hasWord ? 1 : 0;
            suiting[i] += hasWord || hasLetters ? 1 : 0;
            tells |= hasWord;
        }

        names++;
        telling += tells ? 1 : 0;
    }

    /// <summary>Null if the names are of several languages, or of none that is known.</summary>
    public string? Language()
    {
        var best = Enumerable.Range(0, suiting.Length).MaxBy(index => (suiting[index], worded[index]));
        var isEvident = suiting[best] > Math.Max(Evident * telling, LeastOfAll * names);
        return isEvident ? Alphabet.All[best].Language : null;
    }

    /// <summary>Whether it is a Latin letter beyond ASCII, or a Cyrillic one that Russian lacks.</summary>
    private static bool IsOfSomeAlphabets(char sign) =>
        sign is (>= '\u00DF' and <= '\u02AF') or (>= '\u0452' and <= '\u052F') && char.IsLetter(sign);

    private static bool EndsIn(string part, string word) =>
        word.Length < ShortestEnding ? part == word : part.EndsWith(word, StringComparison.Ordinal);
}
