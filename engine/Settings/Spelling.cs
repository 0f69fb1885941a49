namespace MapLabel.Engine.Settings;

/// <summary>Finds the word that a user most likely meant.</summary>
internal static class Spelling
{
    private const int LongestWord = 60;
    private const int LongestList = 9;

    // "size" is nearer to "fontSize" than its four edits say. Shorter parts occur by chance.
    private const double EditsOfPart = 0.4;
    private const int ShortestPart = 4;

    /// <summary>
    /// The valid word with the fewest edits, ignoring case and separators. Null only if there is
    /// none.
    /// </summary>
    public static string? Nearest(string word, IEnumerable<string> valid)
    {
        var typed = Bare(Shorten(word));
        return valid.MinBy(candidate =>
        {
            var bare = Bare(candidate);
            var edits = EditDistance(typed, bare);
            var isPart = bare.Contains(typed, StringComparison.Ordinal)
                || typed.Contains(bare, StringComparison.Ordinal);
            var isLongEnough = Math.Min(typed.Length, bare.Length) >= ShortestPart;
            return isPart && isLongEnough ? edits * EditsOfPart : edits;
        });
    }

    /// <summary>
    /// A sentence that names the nearest valid word, and the others too if they are few.
    /// </summary>
    public static string Suggest(string word, IEnumerable<string> valid)
    {
        var all = valid.ToList();
        if (all.Count == 0)
            return "";
        var question = $"Did you mean '{Nearest(word, all)}'?";
        if (all.Count is 1 or > LongestList)
            return question;
        return $"{question} The choices are {string.Join(", ", all)}.";
    }

    /// <summary>Cuts a user's text to a length that suits a message.</summary>
    public static string Shorten(string text)
    {
        if (text.Length <= LongestWord)
            return text;
        var wouldSplitPair = char.IsLowSurrogate(text[LongestWord]);
        return text[..(wouldSplitPair ? LongestWord - 1 : LongestWord)] + "…";
    }

    /// <summary>
    /// Levenshtein's distance: the fewest insertions, deletions and replacements.
    /// </summary>
    public static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0];
            row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var byReplacing = diagonal + (letter == b[j - 1] ? 0 : 1);
                var byInsertingOrDeleting = Math.Min(row[j], row[j - 1]) + 1;
                diagonal = row[j];
                row[j] = Math.Min(byInsertingOrDeleting, byReplacing);
            }
        }
        return row[b.Length];
    }

    private static string Bare(string word) =>
        string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
