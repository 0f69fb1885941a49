using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Meanings;

/// <summary>Makes one layer's shapes valid, cuts them far beyond the frame, and keeps count of what the user should know.</summary>
internal sealed class ShapeMender(SourceLayer layer, MapView view)
{
    private readonly Rect reach = view.OnPlane(GeometryRepair.Overhang);
    private readonly Tally repaired = new();
    private readonly Tally unexamined = new();
    private readonly SkippedNote skipped = new(layer);
    private readonly PileNote piles = new(layer, view);

    public IEnumerable<string> Notes()
    {
        if (!skipped.IsEmpty)
            yield return skipped.ToString();
        if (piles.Describe() is { } pile)
            yield return pile;
        if (repaired.Count > 0)
            yield return $"{layer.File}: repaired the invalid geometry of these features: {repaired}.";
        if (unexamined.Count > 0)
            yield return $"{layer.File}: these areas are too jagged to check, and are used as they are: {unexamined}.";
    }

    /// <summary>Null if nothing usable is left, and then the feature's <see cref="SourceFeature.Problem"/> says why.</summary>
    public Shape? Mend(SourceFeature feature)
    {
        if (feature.Shape.IsEmpty)
            return Skip(feature, "it has no geometry");

        piles.Count(feature);
        var shape = feature.Shape.Tidy();
        return shape switch
        {
            { Kind: FeatureKind.Point } => shape,
            { Kind: FeatureKind.Line, Parts: [] } => Skip(feature, "its line has no length"),
            { Kind: FeatureKind.Line } => Trim(shape),
            _ when shape.Parts is [] || IsSliver(shape.Bounds()) => Skip(feature, "its area is empty"),
            { Parts: [[var ring]] } when SimpleRing.IsSurelyValid(ring) => Trim(shape),
            _ => MendArea(feature, shape),
        };
    }

    private Shape? Skip(SourceFeature feature, string problem)
    {
        feature.Problem ??= problem;
        skipped.Add(feature);
        return null;
    }

    /// <summary>An area this thin, in px, may have no width left once it is in pixels.</summary>
    private bool IsSliver(Rect bounds) => Math.Min(bounds.Width(), bounds.Height()) < 1e-9 * view.UnitsPerPixel;

    private Shape? MendArea(SourceFeature feature, Shape shape)
    {
        var (area, soundness) = GeometryRepair.Check(shape.ToGeometry());
        switch (soundness)
        {
            case Soundness.Valid:
                return Trim(shape);
            case Soundness.TooJaggedToCheck:
                unexamined.Add(feature.Id!);
                return shape;
            case Soundness.Repaired:
                // What was put together here, from ways or across the antimeridian, is not the user's to mend.
                if (!layer.IsTagged && !feature.MeetsAntimeridian)
                    repaired.Add(feature.Id!);
                return Trim(Shape.From(area));
            case Soundness.TooTangledToRepair:
                return Skip(feature, "its outline crosses itself too often to tell what is meant");
            default:
                return Skip(feature, "its area is empty");
        }
    }

    private Shape Trim(Shape shape)
    {
        var bounds = shape.Bounds();
        var isCut = reach.Meets(bounds) && !reach.Contains(bounds);
        return isCut ? Shape.From(GeometryRepair.Trim(shape.ToGeometry(), reach.ToEnvelope())) : shape;
    }

    /// <summary>How many ids there were, and the first of them.</summary>
    private sealed class Tally
    {
        private readonly List<string> first = [];

        public long Count { get; private set; }

        public void Add(string id)
        {
            if (Count++ < ReadContext.FewItems)
                first.Add(id);
        }

        public override string ToString() => ReadContext.Some(first, Count);
    }
}
