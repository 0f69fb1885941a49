using MapLabel.Engine.StyleSheets;

namespace MapLabel.Engine.Results;

internal enum SentenceStatus { Applied, NoFeatures, NotApplied }

/// <summary>What became of one sentence of the user's guidelines.</summary>
/// <param name="Rules">Those that cite it, each as one line of JSON.</param>
internal sealed record SentenceAccount(Sentence Sentence, IReadOnlyList<string> Rules, SentenceCount Count)
{
    public SentenceStatus Status => this switch
    {
        { Sentence.Reason: not null } or { Rules.Count: 0 } => SentenceStatus.NotApplied,
        { Count: { Features: 0, Overridden: > 0 } } => SentenceStatus.NotApplied,
        { Count: { Labels: 0, ActsWithoutLabel: false } } => SentenceStatus.NoFeatures,
        _ => SentenceStatus.Applied,
    };

    /// <summary>The word for its status in a report.</summary>
    public string Code => Status switch
    {
        SentenceStatus.Applied => "applied",
        SentenceStatus.NoFeatures => "no-features",
        _ => "not-applied",
    };

    /// <summary>Null if it is applied.</summary>
    public string? Reason => Status switch
    {
        SentenceStatus.Applied => null,
        SentenceStatus.NoFeatures when Count.Features == 0 => "No feature of this map meets its rules.",
        SentenceStatus.NoFeatures => "It reaches some features, but concerns no label of this map.",
        _ when Sentence.Reason is { } given => Rules.Count > 0 ? $"Only a part of it has rules. {given}" : given,
        _ => Rules.Count == 0 ? "No rule cites it." : "Later rules override it on every feature that it reaches.",
    };

    /// <summary>The sentences that some sheets list, and then those that only their rules cite.</summary>
    public static List<Sentence> SentencesOf(IReadOnlyList<StyleSheet> sheets)
    {
        var cited = sheets.SelectMany(sheet => sheet.Rules).SelectMany(rule => rule.Cited);
        return [.. sheets.SelectMany(sheet => sheet.Sentences).Concat(cited).DistinctBy(sentence => sentence.Number())];
    }

    public static List<SentenceAccount> Of(IReadOnlyList<StyleSheet> sheets, SentenceTally tally)
    {
        var rules = sheets.SelectMany(sheet => sheet.Rules)
            .SelectMany(rule => rule.Cited.Select(sentence => (Number: sentence.Number(), Rule: rule)))
            .ToLookup(each => each.Number, each => each.Rule.Describe());
        return SentencesOf(sheets).ConvertAll(
            sentence => new SentenceAccount(sentence, [.. rules[sentence.Number()].Distinct()], tally.Of(sentence.Number())));
    }
}
