using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Language;
using NetTopologySuite.Geometries;

namespace MapLabel.Datasets;

/// <param name="Missing">Landmarks without a prediction. They count at their centroid, so that every row has the same ones.</param>
internal sealed record Score(
    string Method, CoordinateFormat? Format, bool? Neighbours, double Rmse, int Missing, IReadOnlyDictionary<string, double> ByType);

internal sealed record Evaluation(int Landmarks, IReadOnlyDictionary<string, int> Types, IReadOnlyList<Score> Scores, StageOutcome Model)
{
    /// <summary>
    /// The root mean square distance from predicted to true label centres, in px, for the baselines and each way of
    /// asking.
    /// </summary>
    /// <param name="learnt">Where the learnt style puts each label. Null if there is none.</param>
    public static async Task<Evaluation> RunAsync(
        IReadOnlyList<Example> examples, LearntPlaces? learnt, GuidelineAdvisor advisor, IReadOnlyList<Way> ways,
        CancellationToken cancellation)
    {
        List<Score> scores =
        [
            ScoreOf("centroid", examples, [.. examples.Select(CentroidOf)]),
            ScoreOf("engine", examples, [.. examples.Select(example => example.Engine)]),
        ];
        if (learnt is not null)
        {
            scores.Add(ScoreOf("learnt style", examples, learnt.Once[..examples.Count]));
            scores.Add(
                ScoreOf($"learnt, mean of {LearntPlacer.Seeds} seeds", examples, learnt.OnAverage[..examples.Count]));
        }

        var tally = new StageTally();

        // An example has the same guidelines in every way of asking.
        List<IReadOnlyList<Instruction>> instructions = [];
        foreach (var example in ways.Count > 0 ? examples : [])
            instructions.Add(await advisor.RetrieveAsync(example.Alone, tally, cancellation));

        foreach (var way in ways)
        {
            var asked = examples.Select(way.LandmarkOf).Zip(instructions);
            var predictions = await advisor.ProposeAsync(asked, way.Format, tally, cancellation);
            scores.Add(ScoreOf("model", examples, predictions) with { Format = way.Format, Neighbours = way.Neighbours });
        }
        var types = new SortedDictionary<string, int>(examples.CountBy(example => example.Class).ToDictionary(), StringComparer.Ordinal);
        var outcome = ways.Count > 0 ? tally.Outcome("Every question was answered.") : GuidelineAdvisor.NoProposals;
        return new Evaluation(examples.Count, types, scores, outcome);
    }

    private static Score ScoreOf(string method, IReadOnlyList<Example> examples, Coordinate?[] predictions)
    {
        static double Rmse(IEnumerable<double> errors) => Math.Round(Math.Sqrt(errors.Average(error => error * error)), 2);
        var errors = examples.Select((example, i) => (example.Class, Pixels: example.Truth.Distance(predictions[i] ?? CentroidOf(example))))
            .ToList();
        var byType = errors.GroupBy(error => error.Class, error => error.Pixels).ToDictionary(type => type.Key, Rmse);
        return new Score(
            method, null, null, Rmse(errors.Select(error => error.Pixels)), predictions.Count(prediction => prediction is null),
            new SortedDictionary<string, double>(byType, StringComparer.Ordinal));
    }

    private static Coordinate CentroidOf(Example example) => example.Alone.Geometry.Centroid.Coordinate;
}
