using MapLabel.Advisors.Guidelines;
using MapLabel.Datasets.Learning;
using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Maps;
using NetTopologySuite.Geometries;

namespace MapLabel.Datasets;

/// <summary>For each example, the centre of its label in a learnt style.</summary>
/// <param name="Once">From one labelling, as <c>label</c> would give it.</param>
/// <param name="OnAverage">
/// Over several seeds. Where a name could as well stand on either side, this lies between them, as a model's guess may.
/// </param>
internal sealed record LearntPlaces(Coordinate?[] Once, Coordinate?[] OnAverage);

/// <summary>Places a data set's labels in the style that is learnt from its other maps.</summary>
internal static class LearntPlacer
{
    public const int Seeds = 8;

    /// <summary>
    /// Null if the other maps have too few labels to learn from. The test maps are never learnt from.
    /// </summary>
    public static async Task<LearntPlaces?> PlaceAsync(
        Dataset dataset, Split split, GuidelineAdvisor advisor, CancellationToken cancellation)
    {
        var maps = new JoinedMaps(dataset);
        var known = maps.Truths(other => other != Split.Test && other != split);
        if (known.Count < FinishedMapLoader.FewestLabels)
            return null;

        // The small maps hold only some of a city's labels, so their gaps show nothing.
        var guidelines = await advisor.StyleClassesAsync(new SceneStore(maps.Scene), cancellation);
        var taught = new FinishedMap(maps.Scene, known, guidelines).Completed(notes: []);
        var style = new StyleLearner(taught, taught.Matches, cancellation).Learn(readsGaps: false);

        // A truth that the engine made has the seed 0, whose luck must not be shared.
        var tested = taught with { Matches = maps.Truths(other => other == split) };
        var runs = Enumerable.Range(1, Seeds).Select(seed => Place(tested, style, seed, cancellation)).ToList();
        Coordinate? MeanOf(Match match, IEnumerable<Dictionary<int, Coordinate>> some)
        {
            var centres = some.Select(run => run.GetValueOrDefault(match.Index)).OfType<Coordinate>().ToList();
            return centres.Count == 0
                ? null
                : maps.InOwnMap(match.Index, centres.Average(at => at.X), centres.Average(at => at.Y));
        }

        return new LearntPlaces(
            Once: [.. tested.Matches.Select(match => MeanOf(match, runs.Take(1)))],
            OnAverage: [.. tested.Matches.Select(match => MeanOf(match, runs))]);
    }

    /// <summary>
    /// A model always answers. So a landmark that loses its room to its neighbours is placed again without them.
    /// </summary>
    private static Dictionary<int, Coordinate> Place(
        FinishedMap map, StyleDraft style, int seed, CancellationToken cancellation)
    {
        Dictionary<int, Coordinate> CentresOn(FinishedMap some) => Trial.Label(some, style, seed, cancellation).Labels
            .Where(label => label.Feature.Kind != FeatureKind.Line)
            .ToDictionary(
                label => (int)label.Feature.Key, label => new Coordinate(label.Placement.X, label.Placement.Y));

        var centres = CentresOn(map);
        var lost = map.Matches.Where(match => !centres.ContainsKey(match.Index)).ToList();
        var sparse =
            new FinishedMap(map.Scene with { Features = lost.ConvertAll(match => match.Feature) }, [], map.Guidelines);
        foreach (var (place, centre) in lost.Count == 0 ? [] : CentresOn(sparse))
            centres[lost[place].Index] = centre;
        return centres;
    }
}
