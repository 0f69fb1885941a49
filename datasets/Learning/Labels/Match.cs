using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>A finished label and the feature that it names.</summary>
/// <param name="Index">The feature's place in its scene.</param>
internal sealed record Match(FinishedLabel Label, MapFeature Feature, int Index)
{
    /// <summary>The feature as the guidelines and the rules learnt so far would set it.</summary>
    public MapFeature Styled { get; init; } = Feature;

    public LabelStyle Style => Styled.Style;

    public FeatureKind Kind => Feature.Kind;

    public Box Box => Label.Box;

    public bool IsName => Label.Role == Role.Name;

    /// <summary>
    /// For slow questions: up to so many of each class and colour, spread over the map by a hash of their texts.
    /// </summary>
    public static List<Match> SomeOf(IEnumerable<Match> matches, int most) =>
    [
        .. matches.GroupBy(match => (match.Feature.Layer, match.Feature.Class, match.Style.Color))
            .SelectMany(sort => sort.OrderBy(match => ContentHash.OfName(match.Label.Text)).Take(most)),
    ];

    /// <summary>Whether the middle of an area's label lies beyond the area.</summary>
    public bool IsOutside() =>
        SimplePointInAreaLocator.Locate(new Coordinate(Box.X, Box.Y), Feature.Geometry) == Location.Exterior;
}
