using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Relations;

/// <summary>
/// How one feature stands to the others of one relation, and so how well each place of its label does.
/// </summary>
internal sealed class Stand
{
    /// <summary>A lesser breach only ranks the places that all keep the relation.</summary>
    public const double LeastBroken = 0.3;

    /// <summary>A label is on a side of its feature if the cosine of its bearing from there is at least this.</summary>
    private const double LeastSidedness = 0.05;

    // In degrees: a label that is turned this little from a line runs along it, and this much is as bad as can be.
    private const double Parallel = 3;
    private const double Askew = 45;

    /// <summary>In px. A feature this near lies on the other one, which is then on neither side of it.</summary>
    private const double OnTop = 0.01;

    private readonly RelatedProbe probe;
    private readonly Slot slot;
    private readonly uint ignored;
    private readonly double gap;

    private Stand(Relation relation, RelatedProbe probe, Slot slot, double scale)
    {
        Relation = relation;
        this.probe = probe;
        this.slot = slot;
        gap = relation.By * scale;
        ignored = CountsItself(relation, slot) ? 0 : ContentHash.OfName(slot.Text);
        AimProbe();
        if (relation.Range() == 0 && relation.Within is null && relation.Beyond is null)
            return;

        IsOnThem = relation.Kind != RelationKind.SameSide && probe.Covers(slot.X, slot.Y);
        Nearest = probe.Nearest(slot.X, slot.Y, relation.Range() * scale);
    }

    public Relation Relation { get; }

    /// <summary>Of their lines and outlines. Null if none is in range.</summary>
    public NearestSpot? Nearest { get; }

    /// <summary>Whether the feature lies on one of their areas.</summary>
    public bool IsOnThem { get; }

    /// <summary>
    /// Null if the relation does not concern the slot, since the others are too far off, or too near.
    /// </summary>
    /// <param name="scale">The px of the slot and the probe for each px on the map.</param>
    public static Stand? Of(Relation relation, RelatedProbe probe, Slot slot, double scale)
    {
        var stand = new Stand(relation, probe, slot, scale);
        var distance = stand.IsOnThem ? 0 : stand.Nearest?.Distance / scale ?? double.PositiveInfinity;
        var isInRange = !(distance > relation.Within) && !(distance <= relation.Beyond);
        return isInRange && (stand.Nearest is not null || !relation.NeedsNearest()) ? stand : null;
    }

    /// <summary>From 0, where the text keeps the relation best, to 1.</summary>
    public double Breach(in Footprint text)
    {
        AimProbe();
        return Relation.Kind switch
        {
            RelationKind.Over => BreachOfOver(text),
            RelationKind.Off => BreachOfOff(text),
            RelationKind.AwayFrom => BreachOfSide(text.Hull, way: IsOnThem ? -1 : 1),
            RelationKind.Towards => IsOnThem ? 0 : BreachOfSide(text.Hull, way: -1),
            RelationKind.SameSide => BreachOfSameSide(text),
            RelationKind.ParallelTo => BreachOfParallel(text.Hull),
            _ => Array.Exists(PartsOf(text), IsAtJunction) ? 1 : 0,
        };
    }

    /// <summary>Where the slot's own line meets the others, which is a junction though it is not among them.</summary>
    private List<(double X, double Y)> OwnJunctions => field ??= slot.Geometry.Dimension == Dimension.Curve
        ? [.. Polyline.PartsOf(slot.Geometry)
            .SelectMany(line => probe.JunctionsWith(line, ContentHash.OfName(slot.Text)))]
        : [];

    private bool IsAtJunction(Box part) => probe.HasJunctionWithin(gap, part)
        || OwnJunctions.Exists(spot => part.SquaredDistanceTo(spot.X, spot.Y) <= gap * gap);

    /// <summary>A label that lies on its own line or area cannot be asked to keep off that.</summary>
    private static bool CountsItself(Relation relation, Slot slot) => relation.Kind switch
    {
        RelationKind.Over or RelationKind.OffJunctions => true,
        RelationKind.Off => slot.Kind == FeatureKind.Point || slot.IsNamedBeside,
        RelationKind.SameSide => slot.Kind == FeatureKind.Point,
        _ => false,
    };

    private static Box[] PartsOf(in Footprint text) => text.Parts ?? [text.Hull];

    private static double Broken(double howBadly) => double.Lerp(LeastBroken, 1, howBadly);

    /// <summary>Relations to the same features share their probe.</summary>
    private void AimProbe()
    {
        probe.Ignored = ignored;
        probe.SeesBorders = Relation.Kind == RelationKind.SameSide;
    }

    private double BreachOfOver(in Footprint text)
    {
        var parts = PartsOf(text);
        if (Array.Exists(parts, part => probe.IsCut(part, byOutlines: false)))
            return 0;
        var share = parts.Average(part => probe.ShareCovered(part));
        return share == 1 ? 0 : Broken(1 - share);
    }

    private double BreachOfOff(in Footprint text)
    {
        var parts = Array.ConvertAll(PartsOf(text), Widened);
        if (Array.Exists(parts, part => probe.IsCut(part, byOutlines: false)))
            return 1;
        var share = parts.Average(part => probe.ShareCovered(part));
        return share == 0 ? 0 : Broken(share);
    }

    private Box Widened(Box part) => part with { Width = part.Width + 2 * gap, Height = part.Height + 2 * gap };

    /// <summary>
    /// A long name can have its near end on one side of its feature and its middle on another, so both count.
    /// </summary>
    /// <param name="way">1 for the far side from the nearest spot, and -1 for the near one.</param>
    private double BreachOfSide(in Box text, int way)
    {
        var other = Nearest!.Value;
        if (other.Distance < OnTop)
            return 0;

        var (ownX, ownY) = OwnSpotFor(text);
        var wanted = BoxGeometry.OfSegment(other.X, other.Y, slot.X, slot.Y);
        double Sidedness(double x, double y)
        {
            var bearing = BoxGeometry.OfSegment(ownX, ownY, x, y);
            return bearing.Width < OnTop ? 0 : way * (bearing.Cos * wanted.Cos + bearing.Sin * wanted.Sin);
        }

        var (nearX, nearY) = text.NearestSpot(ownX, ownY);
        var ofMiddle = Sidedness(text.X, text.Y);
        var ofNearEnd = text.SquaredDistanceTo(ownX, ownY) == 0 ? ofMiddle : Sidedness(nearX, nearY);
        var least = Math.Min(ofMiddle, ofNearEnd);
        return least >= LeastSidedness ? LeastBroken * (1 - (ofMiddle + ofNearEnd) / 2) : Broken((1 - least) / 2);
    }

    private double BreachOfSameSide(in Footprint text)
    {
        var (x, y) = OwnSpotFor(text.Hull);
        if (probe.LiesBetween(x, y, text.Hull.X, text.Hull.Y))
            return 1;
        bool IsAstride(Box part) => probe.IsCut(part, byOutlines: false) || probe.IsCut(part, byOutlines: true);
        return Array.Exists(PartsOf(text), IsAstride) ? Broken(0.5) : 0;
    }

    private double BreachOfParallel(in Box text)
    {
        var way = Nearest!.Value.Way;
        var sine = Math.Min(1, Math.Abs(text.Sin * way.Cos - text.Cos * way.Sin));
        var degrees = double.RadiansToDegrees(Math.Asin(sine));
        return degrees <= Parallel ? 0 : Broken(Math.Min(1, degrees / Askew));
    }

    /// <summary>A line's label belongs to the stretch beside it.</summary>
    private (double X, double Y) OwnSpotFor(Box text)
    {
        if (slot.Geometry.Dimension != Dimension.Curve)
            return (slot.X, slot.Y);
        var line = Polyline.PartsOf(slot.Geometry).MinBy(part => part.Locate(text.X, text.Y).Off)!;
        return line.At(line.Locate(text.X, text.Y).Along);
    }
}
