using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Projection;

/// <summary>
/// Brings all layers into the projection that the user chose. They go by way of degrees, in which they can be cut to fit it.
/// </summary>
internal static class ChosenPlane
{
    public const string BeyondProjection = "it lies beyond the part of the globe that the projection can show";

    public static void Project(List<SourceLayer> layers, DrawnProjection plane, ReadContext context)
    {
        var foreign = layers.FindAll(layer => layer.System != plane.System);
        if (foreign.Find(layer => layer.System.Datum is null) is { } adrift)
        {
            throw new InputException(
                $"{adrift.File}: --projection needs data with a place on the globe, and this is in {adrift.System.Title}. Name its system with --crs.");
        }

        if (foreign.Count == 0)
            return;
        Reprojection.Unite(foreign, CoordinateSystem.Wgs84, context);
        var middle = (plane.Domain.MinX + plane.Domain.MaxX) / 2;
        Antimeridian.Arrange(foreign, [middle - 180, -90, middle + 180, 90]);
        foreach (var layer in foreign)
        {
            layer.Reshape(feature => Project(feature, plane));
            if (layer.Frame is { } frame)
                layer.Frame = layer.FrameNeedsMargin ? plane.BoxOf(frame) : plane.BoxWithin(frame);
        }
    }

    private static void Project(SourceFeature feature, DrawnProjection plane)
    {
        if (feature.Pin is { } pin)
            plane.Project(pin);
        if (feature.Shape.IsEmpty)
            return;

        var (kind, parts) = Within(plane.Domain.Grow(Antimeridian.Tolerance), feature.Shape);
        if (kind == FeatureKind.Point)
            Array.ForEach(parts, part => Array.ForEach(part, plane.Project));
        else
            parts = Array.ConvertAll(parts, part => Array.ConvertAll(part, plane.Traced));

        // Straight steps between projected vertices may cross where the user's own did not.
        feature.MeetsAntimeridian = true;
        feature.Shape = new Shape(kind, parts);
        if (feature.Shape.IsEmpty)
            feature.Problem = BeyondProjection;
    }

    private static Shape Within(in Rect domain, Shape shape)
    {
        var bounds = shape.Bounds();
        if (domain.Contains(bounds))
            return shape;
        if (!domain.Meets(bounds) || shape.Tidy() is not { IsEmpty: false } tidy)
            return new Shape(shape.Kind, []);

        var (whole, soundness) = shape.Kind == FeatureKind.Area
            ? GeometryRepair.Check(tidy.ToGeometry())
            : (tidy.ToGeometry(), Soundness.Valid);
        if (soundness is not (Soundness.Valid or Soundness.Repaired))
            return shape;
        var inside = GeometryRepair.Only(whole.Dimension, whole.Intersection(GeometryRepair.Factory.ToGeometry(domain.ToEnvelope())));
        return inside is null ? new Shape(shape.Kind, []) : Shape.From(inside);
    }
}
