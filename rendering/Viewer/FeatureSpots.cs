using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using NetTopologySuite.Geometries;

namespace MapLabel.Rendering.Viewer;

/// <summary>
/// Finds the place on a feature by which a correction knows it again in new data. Several points in one feature have
/// none, since a label would move along with the wrong one.
/// </summary>
internal sealed class FeatureSpots(Scene scene)
{
    private const Fitting Away = Fitting.Outside | Fitting.Callout | Fitting.Key;

    private Dictionary<ulong, MapFeature>? byKey;

    public (double X, double Y)? Near(Label label)
    {
        var placement = label.Placement;
        var feature = Whole(label.Feature);
        if (feature is null || feature.Kind == FeatureKind.Point)
            return feature?.OnlyPoint();
        if (feature.Kind == FeatureKind.Line)
            return NearestOnLine(feature.Geometry, placement.X, placement.Y);

        var isInside = (placement.Fitting & Away) == 0 && placement is { Influence: not Influence.Pin, Position: null };
        return isInside ? (placement.X, placement.Y) : Inside(feature.Geometry);
    }

    public (double X, double Y)? Of(Omission omission) =>
        omission.Feature.Kind == FeatureKind.Point ? Whole(omission.Feature)?.OnlyPoint() : (omission.X, omission.Y);

    private static (double X, double Y)? NearestOnLine(Geometry geometry, double x, double y)
    {
        var nearest = Polyline.PartsOf(geometry).MinBy(part => part.Locate(x, y).Off);
        return nearest?.At(nearest.Locate(x, y).Along);
    }

    private static (double X, double Y)? Inside(Geometry area) =>
        area.InteriorPoint is { IsEmpty: false } point ? (point.X, point.Y) : null;

    /// <summary>The labels of a line's other roles come with only their cards.</summary>
    private MapFeature? Whole(FeatureCard card)
    {
        if (card is MapFeature feature)
            return feature;

        byKey ??= scene.Features.DistinctBy(each => each.Key).ToDictionary(each => each.Key);
        return byKey.GetValueOrDefault(card.Key);
    }
}
