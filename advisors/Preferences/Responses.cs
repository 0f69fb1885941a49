using MapLabel.Engine;

namespace MapLabel.Advisors.Preferences;

/// <summary>A reader's answers. A choice between two is a ranking of two.</summary>
internal sealed record Responses(IReadOnlyList<Ranking> Rankings);

/// <summary>The answer to one question: the placements that were shown, best first.</summary>
internal sealed record Ranking(IReadOnlyList<LabelOption> Options)
{
    /// <summary>
    /// Whether both attributes vary, so that the answer says something about their weights.
    /// </summary>
    public bool IsTradeOff => Options.Any(option => option.Alignment != Options[0].Alignment)
        && Options.Any(option => option.Distance != Options[0].Distance);

    public static Ranking Checked(IReadOnlyList<LabelOption> options, string place)
    {
        InputException Error(string cause) => new($"{place}: {cause}");
        if (options.Count < 2)
            throw Error("an answer needs at least two placements, best first.");
        if (options.Distinct().Count() < options.Count)
            throw Error("the same placement is given twice in one answer.");
        var forms =
            options.DistinctBy(option => (option.Alignment is null, option.Distance is null));
        if (forms.Count() > 1)
        {
            throw Error("give an alignment for all of an answer's placements or for none, "
                + "and likewise a distance.");
        }
        return new(options);
    }

    public IEnumerable<(LabelOption Better, LabelOption Worse)> Pairs() => Options.SelectMany(
        (better, rank) => Options.Skip(rank + 1).Select(worse => (better, worse)));
}
