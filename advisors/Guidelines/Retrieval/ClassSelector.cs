using MapLabel.Engine.Maps;

namespace MapLabel.Advisors.Guidelines.Retrieval;

/// <summary>
/// How a section names a class: <c>key=name</c> or a plain name, for one kind of geometry or for
/// all.
/// </summary>
internal sealed record ClassSelector(string? Key, string Name, FeatureKind? Kind)
{
    // The narrower the name, the higher its score.
    private const double ByLayerKey = 7;
    private const double ByClassAndType = 6;
    private const double ByType = 5;
    private const double ByClass = 4;
    private const double ByLayerWord = 3;
    private const double BySynonym = 2;
    private const double ByLastSynonym = 1;

    // These only break ties, so together they stay below one of the steps above.
    private const double KindBonus = 0.1;
    private const double BonusPerLetter = 0.011;
    private const int MostLetters = 40;

    // In the order of FeatureKind.
    private static readonly string[] Kinds = ["point", "line", "area"];

    private static readonly string[] Filler =
    [
        "label", "labelling", "labeling", "name", "naming", "lettering", "number", "feature",
        "all", "placement",
    ];

    private static readonly string[] Everything =
    [
        "", "everything", "general", "default", "typography", "style", "house style",
        "general rule", "general principle",
    ];

    public bool IsEverything => Key is null && Kind is null && Everything.Contains(Name);

    public static ClassSelector[] In(string text, bool isTitle)
    {
        var terms = text.TrimEnd('.')
            .Replace(" and ", ",", StringComparison.OrdinalIgnoreCase)
            .Split([',', ';', '&', '/', '(', ')', ':'])
            .Where(term => term.Any(char.IsLetterOrDigit));
        return [.. terms.SelectMany(term => Parse(term, isTitle))];
    }

    public bool Allows(FeatureKind kind) => Kind is null || Kind == kind;

    public double Score(ClassWords words)
    {
        if (!Allows(words.Features.Kind))
            return 0;
        if (Key is null && Name.Length == 0)
            return Kind is null ? 0 : SectionNames.KindOnly;
        var score = Key is null ? ScoreName(words) : ScoreKey(words);
        return score > 0 && Kind is not null ? score + KindBonus : score;
    }

    private static IEnumerable<ClassSelector> Parse(string term, bool isTitle)
    {
        var parts = term.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Where(part => !Filler.Contains(ClassWords.Phrase(part)))
            .ToList();
        var kind = parts.Count > 0 ? Array.IndexOf(Kinds, ClassWords.Phrase(parts[^1])) : -1;
        FeatureKind? only = kind < 0 ? null : (FeatureKind)kind;
        var name = string.Join(' ', only is null ? parts : parts[..^1]);
        if (isTitle || name.Split('=', 2) is not [var key, var values])
            return [new(null, ClassWords.Phrase(name), only)];
        return values.Split('|').Select(
            value => new ClassSelector(ClassWords.Phrase(key), ClassWords.Phrase(value), only));
    }

    private double ScoreKey(ClassWords words)
    {
        if (Key == "layer")
            return Name == ClassWords.Phrase(words.Features.Layer) ? ByLayerKey : 0;
        if (Key != words.Class)
            return 0;
        if (Name.Length == 0)
            return ByClass;
        return Name == words.Type ? ByClassAndType : 0;
    }

    private double ScoreName(ClassWords words)
    {
        if (Name == words.Type)
            return ByType;
        if (Name == words.Class)
            return ByClass;

        // Of two names in a layer's, as in "lake_centerline_rivers", the longer says more.
        if (words.Layer?.Contains($" {Name} ", StringComparison.Ordinal) == true)
            return ByLayerWord + Math.Min(Name.Length, MostLetters) * BonusPerLetter;
        if (words.Synonyms.Count == 0 || !words.Synonyms.Contains(Name))
            return 0;
        return Name == words.Synonyms[^1] ? ByLastSynonym : BySynonym;
    }
}
