using MapLabel.Engine.StyleSheets;

namespace MapLabel.Engine.Results;

internal enum SentenceStatus { Applied, NoFeatures, NotApplied }

/// <summary>What became of one sentence of the user's guidelines.</summary>
/// <param name="Rules">Those that cite it, each as one line of JSON.</param>
internal sealed record SentenceAccount(Sentence Sentence, IReadOnlyList<string> Rules, SentenceCount Count)
{
    /// <summary>Whether its rules have only relations, to features that the map lacks.</summary>
    public bool NamesNothing { get; init; }

    public SentenceStatus Status => this switch
    {
        { Sentence.Reason: not null } or { Rules.Count: 0 } => SentenceStatus.NotApplied,
        { Count: { Features: 0, Overridden: > 0 } } => SentenceStatus.NotApplied,
        { Count: { Labels: 0, ActsWithoutLabel: false } } or { NamesNothing: true } => SentenceStatus.NoFeatures,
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
        SentenceStatus.NoFeatures when NamesNothing => "No feature of this map is among those that its relations name.",
        SentenceStatus.NoFeatures when Count.Omitted > 0 =>
            $"None of the {Count.Omitted:N0} names that it reaches found room.",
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

    /// <param name="empty">The selections that no feature is among.</param>
    public static List<SentenceAccount> Of(
        IReadOnlyList<StyleSheet> sheets, SentenceTally tally, IReadOnlyList<string> empty)
    {
        var rules = sheets.SelectMany(sheet => sheet.Rules)
            .SelectMany(rule => rule.Cited.Select(sentence => (Number: sentence.Number(), Rule: rule)))
            .ToLookup(each => each.Number, each => each.Rule);
        bool NamesNothing(object? value) =>
            value is RelationList { Items: [_, ..] items } && items.All(relation => empty.Contains(relation.Others));

        SentenceAccount AccountOf(Sentence sentence)
        {
            var own = rules[sentence.Number()];
            var described = own.Select(rule => rule.Describe()).Distinct();
            return new SentenceAccount(sentence, [.. described], tally.Of(sentence.Number()))
            {
                NamesNothing = own.SelectMany(rule => rule.Settings).All(setting => NamesNothing(setting.Value)),
            };
        }

        return SentencesOf(sheets).ConvertAll(AccountOf);
    }
}
