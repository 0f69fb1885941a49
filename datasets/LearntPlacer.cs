using MapLabel.Advisors.Guidelines;
using MapLabel.Datasets.Learning;
using MapLabel.Datasets.Learning.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;

namespace MapLabel.Datasets;

/// <summary>Places a data set's labels in the style that is learnt from its other maps.</summary>
internal static class LearntPlacer
{
    /// <summary>The maps are laid side by side, with so many px round each.</summary>
    private const double Margin = 1500;

    /// <summary>For each example of a split, its label's centre. Null if the other maps have too few labels to learn from.</summary>
    public static async Task<Coordinate?[]?> PlaceAsync(Dataset dataset, Split split, GuidelineAdvisor advisor, CancellationToken cancellation)
    {
        var (taught, _) = await LayOutAsync(dataset, map => map.Split != Split.Test && map.Split != split, advisor, cancellation);
        if (taught.Matches.Count < FinishedMapLoader.FewestLabels)
            return null;

        // The small maps hold only some of a city's labels, so their gaps show nothing.
        taught = taught.Completed(notes: []);
        var style = new StyleLearner(taught, taught.Matches, cancellation).Learn(readsGaps: false);
        var (tested, origins) = await LayOutAsync(dataset, map => map.Split == split, advisor, cancellation);
        var labels = Trial.Label(tested, style, cancellation).Labels.ToLookup(label => (int)label.Feature.Key, label => label.Placement);
        return [.. tested.Matches.Select(match => labels[match.Index].FirstOrDefault() is { } placed
            ? new Coordinate(placed.X - origins[match.Index].X, placed.Y - origins[match.Index].Y)
            : null)];
    }

    /// <summary>With the upper left corner of each feature's map.</summary>
    private static async Task<(FinishedMap Map, List<Coordinate> Origins)> LayOutAsync(
        Dataset dataset, Func<DatasetMap, bool> takes, GuidelineAdvisor advisor, CancellationToken cancellation)
    {
        var maps = dataset.Maps.Where(takes).ToList();
        var top = Margin + maps.Select(map => map.Height).DefaultIfEmpty().Max();
        List<MapFeature> features = [];
        List<Match> matches = [];
        List<Coordinate> origins = [];
        var left = Margin;
        foreach (var map in maps)
        {
            var toScene = AffineTransformation.ScaleInstance(1, -1).Translate(left, top);
            foreach (var landmark in map.Landmarks)
            {
                var described = new DatasetNeighbour(
                    landmark.Name, landmark.Class, landmark.Type, landmark.Priority, landmark.Importance, landmark.Geometry);
                var feature = FeatureOf(described, features.Count, toScene);
                if (landmark.Label?.Envelope is { } truth)
                {
                    var box = new Box(left + truth.Centre.X, top - truth.Centre.Y, truth.Width, truth.Height);
                    matches.Add(new Match(new FinishedLabel { Text = landmark.Name, Box = box }, feature, features.Count));
                }

                features.Add(feature);
            }

            foreach (var neighbour in map.Surroundings)
                features.Add(FeatureOf(neighbour, features.Count, toScene));
            origins.AddRange(Enumerable.Repeat(new Coordinate(left, top), features.Count - origins.Count));
            left += map.Width + Margin;
        }

        var scene = new Scene(left, top + Margin, dataset.Zoom, features);
        var guidelines = await advisor.StyleClassesAsync(new SceneStore(scene), cancellation);
        return (new FinishedMap(scene, matches, guidelines), origins);
    }

    private static MapFeature FeatureOf(DatasetNeighbour stored, int number, AffineTransformation toScene)
    {
        var geometry = toScene.Transform(new WKTReader().Read(stored.Geometry));
        return new MapFeature
        {
            Layer = "landmarks",
            Id = Names.OfNumber(number),
            Text = Names.IsBlank(stored.Name) ? null : stored.Name,
            Kind = geometry switch { IPuntal => FeatureKind.Point, ILineal => FeatureKind.Line, _ => FeatureKind.Area },
            Class = stored.Class,
            Type = stored.Type,
            Priority = stored.Priority,
            Importance = stored.Importance,
            Geometry = geometry,
        };
    }
}
