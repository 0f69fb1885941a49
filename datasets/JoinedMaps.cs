using MapLabel.Datasets.Learning.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;

namespace MapLabel.Datasets;

/// <summary>A data set's maps as one scene again: on their backdrop, or side by side if it has none.</summary>
internal sealed class JoinedMaps
{
    /// <summary>In px round each map that is laid beside the others.</summary>
    private const double Margin = 400;

    private readonly List<MapFeature> features = [];
    private readonly List<(Split Split, Match Match)> truths = [];

    /// <summary>For each landmark, the upper left corner of its map.</summary>
    private readonly List<Coordinate> corners = [];

    public JoinedMaps(Dataset dataset)
    {
        var backdrop = dataset.Maps.All(map => map.Frame is not null) ? dataset.Backdrop : null;
        var height = backdrop?.Height ?? dataset.Maps.Max(map => map.Height) + 2 * Margin;
        var left = Margin;
        foreach (var map in dataset.Maps)
        {
            Add(map, backdrop is null
                ? new Coordinate(left, height - Margin)
                : new Coordinate(map.Frame!.Left, height - map.Frame.Top));
            left += map.Width + Margin;
        }

        foreach (var feature in backdrop?.Features ?? [])
            Add(feature, new Coordinate(0, height));
        Scene = new Scene(backdrop?.Width ?? left, height, dataset.Zoom, features);
    }

    public Scene Scene { get; }

    /// <summary>The true labels of some splits, in the order of the data set's examples.</summary>
    public List<Match> Truths(Func<Split, bool> takes) =>
        [.. truths.Where(truth => takes(truth.Split)).Select(truth => truth.Match)];

    /// <summary>A spot as a landmark's example has it: from the upper left of its own map, with y up.</summary>
    public Coordinate InOwnMap(int landmark, double x, double y) =>
        new(x - corners[landmark].X, y - corners[landmark].Y);

    private void Add(DatasetMap map, Coordinate corner)
    {
        foreach (var landmark in map.Landmarks)
        {
            Add(new BackdropFeature(landmark.Name, landmark.Class, landmark.Type, landmark.Rank, landmark.Geometry),
                corner);
            corners.Add(corner);
            if (landmark.Label?.Envelope is not { } truth)
                continue;
            var box = new Box(corner.X + truth.Centre.X, corner.Y - truth.Centre.Y, truth.Width, truth.Height);
            var label = new FinishedLabel { Text = landmark.Name, Name = landmark.Name, Box = box };
            truths.Add((map.Split, new Match(label, features[^1], features.Count - 1)));
        }
    }

    private void Add(BackdropFeature stored, Coordinate corner)
    {
        var toScene = AffineTransformation.ScaleInstance(1, -1).Translate(corner.X, corner.Y);
        var geometry = toScene.Transform(new WKTReader().Read(stored.Geometry));
        features.Add(new MapFeature
        {
            Layer = "landmarks",
            Id = Names.OfNumber(features.Count),
            Text = Names.IsBlank(stored.Name) ? null : stored.Name,
            Kind = geometry switch { IPuntal => FeatureKind.Point, ILineal => FeatureKind.Line, _ => FeatureKind.Area },
            Class = stored.Class,
            Type = stored.Type,
            Priority = stored.Rank?.Priority,
            Importance = stored.Rank?.Importance,
            Weight = stored.Rank?.Weight ?? 1,
            Geometry = geometry,
        });
    }
}
