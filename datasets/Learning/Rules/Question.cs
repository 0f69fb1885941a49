using MapLabel.Datasets.Learning.Labels;
using MapLabel.Engine.Maps;

namespace MapLabel.Datasets.Learning.Rules;

/// <summary>What one feature shows of a key. A loss of 1 is about one label that would come out wrong.</summary>
/// <param name="Inherited">The loss if no rule sets the key.</param>
/// <param name="Losses">For each of the question's answers.</param>
internal sealed record Sample(MapFeature Feature, double Inherited, double[] Losses);

/// <summary>One style key to be learnt: the values that it might have, and how well each suits each feature.</summary>
/// <param name="Answers">Each as the JSON of a key with its value. Of equally good ones the first is taken.</param>
internal sealed record Question(IReadOnlyList<string> Answers, IReadOnlyList<Sample> Samples)
{
    /// <summary>For keys of placement, which neighbours and chance also have a say in.</summary>
    public const double Noisy = 6;

    /// <summary>How many times the usual evidence a rule needs.</summary>
    public double Caution { get; init; } = 1;

    public bool TestsFields { get; init; } = true;

    /// <summary>What the samples are, for a rule's note.</summary>
    public string Noun { get; init; } = "labels";

    /// <summary>A sample with less loss than this agrees with its rule.</summary>
    public double Tolerance { get; init; } = 0.5;

    public static Question Of<TCase, TValue>(
        IEnumerable<TCase> cases, Func<TCase, MapFeature> featureOf, IReadOnlyList<TValue> values,
        Func<TValue, string> write, Func<TCase, TValue> inherited, Func<TCase, TValue, double> loss)
    {
        var samples = cases.Select(each =>
            new Sample(featureOf(each), loss(each, inherited(each)), [.. values.Select(value => loss(each, value))]));
        return new Question([.. values.Select(write)], [.. samples]);
    }

    public static Question Of<TValue>(
        IEnumerable<Match> matches, string key, IReadOnlyList<TValue> values,
        Func<Match, TValue> inherited, Func<Match, TValue, double> loss) =>
        Of(matches, match => match.Feature, values, value => Setting.Of(key, value), inherited, loss);
}
