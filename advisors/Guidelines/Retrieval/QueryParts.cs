namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>A part of a query, and its share of a section's score.</summary>
internal sealed record QueryPart(string Text, double Weight);

/// <summary>
/// Tells a feature's type from its proper name, whose words say little of what it is: the Old Chapel bistro is no chapel. The whole
/// query keeps a share, since a name can settle a type as vague as "water".
/// </summary>
internal static class QueryParts
{
    /// <summary>For a type that a comma or its letters' case sets off from a name, or that ends one.</summary>
    private const double SureShare = 0.85;

    /// <summary>For the last word of a plain phrase, which in English mostly says what the thing is.</summary>
    private const double LikelyShare = 0.6;

    private const int MostTypeWords = 4;
    private const int MostPhraseWords = 5;

    private static readonly string[] Articles = ["a", "an", "the"];

    /// <summary>Small words within a name.</summary>
    private static readonly string[] Joints = ["of", "the", "and", "&", "on", "upon", "de", "du", "la", "le", "del", "van", "von", "am"];

    /// <summary>These end a question about lettering, and are no type.</summary>
    private static readonly string[] TextWords = ["name", "names", "label", "labels", "number", "numbers"];

    /// <summary>Types that English puts before the name.</summary>
    private static readonly string[] LeadingTypes = ["lake", "loch", "mount", "mt", "cape", "river", "hotel", "cafe", "fort", "isle",
        "route"];

    public static QueryPart[] Of(string query)
    {
        var words = query.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var type = AfterComma(query) ?? BesideName(words);
        var text = type ?? HeadOf(words);
        var share = type is not null || words.Count(IsCapitalised) > 1 ? SureShare : LikelyShare;
        return text is null ? [new(query, 1)] : [new(text, share), new(query, 1 - share)];
    }

    private static bool IsCapitalised(string word) =>
        word.FirstOrDefault(char.IsLetterOrDigit) is not '\0' and var first && !char.IsLower(first);

    private static bool IsType(ReadOnlySpan<string> words) =>
        words.Length is > 0 and <= MostTypeWords && Words.In(string.Join(' ', words)).Length > 0;

    /// <summary>"Old Chapel, amenity restaurant", or "Old Chapel (bistro)".</summary>
    private static string? AfterComma(string query)
    {
        var parting = query.LastIndexOfAny([',', '(']);
        var type = query[(parting + 1)..].Trim(' ', ')');
        var isPair = parting > 0 && query[..parting].Split(' ').Any(IsCapitalised) && !IsCapitalised(type);
        return isPair && IsType(type.Split(' ')) ? type.Replace('_', ' ') : null;
    }

    /// <summary>"Old Chapel bistro", or "the bistro Old Chapel". One capital letter alone may only begin a sentence.</summary>
    private static string? BesideName(string[] words)
    {
        var first = Array.FindIndex(words, IsCapitalised);
        var last = Array.FindLastIndex(words, IsCapitalised);
        if (first < 0 || !words[first..last].All(word => IsCapitalised(word) || Joints.Contains(word)))
            return null;

        var before = words[..first].Except([.. Articles, "called", "named"]).ToArray();
        var after = words[(last + 1)..];
        if (before.Length > 0)
            return after.Length == 0 && IsType(before) && !IsSentence(before) ? string.Join(' ', before) : null;
        return IsType(after) && (last > 0 || after.Length == 1) && !IsSentence(after) ? string.Join(' ', after) : null;
    }

    /// <summary>"old chapel bistro", "Old Chapel Bistro", "Lake Victoria" or "Church of the Holy Well".</summary>
    private static string? HeadOf(string[] words)
    {
        var phrase = words.SkipWhile(word => Articles.Contains(Words.Fold(word))).ToArray();
        var isName = phrase.Length > 1 && phrase.All(word => IsCapitalised(word) || Joints.Contains(word));
        if (isName && Array.IndexOf(phrase, "of") is > 0 and var of)
            return phrase[of - 1];
        if (isName && phrase.Length == 2 && LeadingTypes.Contains(Words.Fold(phrase[0])))
            return phrase[0];

        // Of two plain words, as in "tennis court", the first is part of the type.
        var isLongPhrase = phrase.Length is > 2 and <= MostPhraseWords && !IsSentence(phrase) && !TextWords.Contains(phrase[^1]);
        return isName || isLongPhrase ? phrase[^1] : null;
    }

    /// <summary>Whether it has words such as "in" or "where", which keyword search leaves out.</summary>
    private static bool IsSentence(string[] words) => words.Any(word => Words.In(word).Length == 0);
}
