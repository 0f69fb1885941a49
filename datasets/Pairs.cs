using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tuning;

namespace MapLabel.Datasets;

/// <summary>One way of asking a model.</summary>
internal sealed record Way(CoordinateFormat Format, bool Neighbours)
{
    /// <summary>Null stands for each value.</summary>
    public static Way[] All(CoordinateFormat? format, bool? neighbours)
    {
        var formats = format is { } only ? [only] : Enum.GetValues<CoordinateFormat>();
        bool[] choices = neighbours is { } chosen ? [chosen] : [false, true];
        return [.. formats.SelectMany(each => choices.Select(with => new Way(each, with)))];
    }

    public Landmark LandmarkOf(Example example) => Neighbours ? example.WithNeighbours : example.Alone;
}

internal static class Pairs
{
    /// <summary>For each example, a pair for each way.</summary>
    /// <param name="vary">Changes an example anew for each of its pairs.</param>
    /// <exception cref="IOException">The guidelines could not be had, so the prompts would not be those of a run.</exception>
    public static async Task<List<InstructionPair[]>> MakeAsync(
        IEnumerable<Example> examples, Way[] ways, GuidelineAdvisor advisor, CancellationToken cancellation,
        Func<Example, Example>? vary = null)
    {
        var tally = new StageTally();
        List<InstructionPair[]> pairs = [];
        foreach (var example in examples)
        {
            var instructions = await advisor.RetrieveAsync(example.Alone, tally, cancellation);
            pairs.Add(Array.ConvertAll(ways, way =>
            {
                var asked = vary?.Invoke(example) ?? example;
                return InstructionPair.Of(new PlacementPrompt(way.LandmarkOf(asked), instructions, way.Format), asked.Truth);
            }));
        }

        return tally.Outcome("") is { Status: StageStatus.Degraded } outcome
            ? throw new IOException($"No pairs were made. {outcome.Reason}")
            : pairs;
    }
}
