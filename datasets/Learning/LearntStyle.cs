using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Work;

namespace MapLabel.Datasets.Learning;

/// <summary>The style of a finished map, and how well one that never saw some of the labels reproduces those.</summary>
/// <param name="Style">Learnt from all labels.</param>
internal sealed record LearntStyle(StyleDraft Style, int Taught, int HeldOut, Agreement Agreement)
{
    /// <summary>One feature in so many is held out.</summary>
    private const int Folds = 5;

    public static LearntStyle Of(FinishedMap map, int seed, CancellationToken cancellation)
    {
        // All labels of one text go the same way, or a street's repeats would give each other away.
        static string TextOf(Match match) => Spellings.KeyOf(match.Label.Name ?? match.Label.Text);
        var texts = map.Matches.Select(TextOf).Distinct()
            .OrderBy(text => default(ContentHash).With(seed).With(text).Value);
        var heldOut = texts.Where((_, place) => place % Folds == Folds - 1).ToHashSet();
        var parts = map.Matches.ToLookup(match => heldOut.Contains(TextOf(match)));

        Agreement Test()
        {
            var labelled = Trial.Label(map, From(parts[false], map, cancellation), seed: 0, cancellation);
            return Agreement.Of(parts[true], map, labelled);
        }

        var tested = Task.Run(Test, cancellation);
        var style = From(map.Matches, map, cancellation);
        return new LearntStyle(style, parts[false].Count(), parts[true].Count(), tested.GetAwaiter().GetResult());
    }

    private static StyleDraft From(IEnumerable<Match> taught, FinishedMap map, CancellationToken cancellation) =>
        new StyleLearner(map, taught, cancellation).Learn(readsGaps: map.IsWhole);
}
