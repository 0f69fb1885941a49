using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Relations;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>What a label meets apart from other labels: the frame, symbols, and lines. It looks at one slot at a time.</summary>
internal sealed class Surroundings(WorkArea area)
{
    private const double FrameMargin = 4;
    private const double LeaderWidth = 0.5;
    private const double ConcessionPerWeight = 5;

    /// <summary>Text lies along a street that is flatter than this sine, and runs through it for this share of its width.</summary>
    private const double FlatStreet = 0.5;
    private const double AlongShare = 0.35;

    /// <summary>In px. A street is drawn at least about this wide, so text that only touches its middle line lies on it.</summary>
    private const double StreetWidth = 4;

    private readonly (KeepOut Zone, Outline Outline)[] allZones = Array.ConvertAll(area.KeepOuts, zone => (zone, Outline.Of(zone.Area)));

    private readonly RectIndex barrierIndex = RectIndex.Of<BarrierSegment>(area.Barriers, barrier => barrier.Bounds());
    private readonly bool readable = area.Options.Objective == Objective.Readable;
    private List<int> found = [];
    private NearBarriers barriers = new();
    private List<BarrierSegment> streets = [];
    private List<Outline> zones = [];
    private Slot slot = null!;
    private Rect allowed;
    private bool hasLookedAtBarriers;

    public Rect Frame { get; } = area.Frame;

    public NearSymbols Symbols { get; private set; } = new(
        area.Symbols,
        RectIndex.Of<Symbol>(area.Symbols, symbol => symbol.Bounds()),
        isReadable: area.Options.Objective == Objective.Readable);

    public SlotRelations Relations { get; private set; } = new(area.Related);

    /// <summary>Nothing outside this has a bearing on the slot's label.</summary>
    public static Rect ViewOf(Slot slot) =>
        slot.Reach.Grow(
            slot.Values.Elevation is null
                ? PointRing.DistanceOf(slot.Style) + NearSymbols.Hesitation
                : Slope.FarthestContour);

    /// <summary>Another view of the same surroundings, for another thread.</summary>
    public Surroundings Fork()
    {
        var fork = (Surroundings)MemberwiseClone();
        fork.Symbols = Symbols.Fork();
        fork.Relations = Relations.Fork();
        fork.found = [];
        fork.barriers = new NearBarriers();
        fork.streets = [];
        fork.zones = [];
        return fork;
    }

    /// <summary>Null if the contours round it do not tell.</summary>
    public bool? IsUphillLeftOf(Slot contour) => new Slope(area.Barriers, barrierIndex, found).RisesLeftOf(contour);

    /// <summary>Why a point can have no label at all, or null: something is drawn over its symbol.</summary>
    public OmissionReason? FaultOf(Slot point)
    {
        if (point.Kind != FeatureKind.Point)
            return null;
        foreach (var (zone, outline) in allZones)
        {
            if (zone.HidesPoints && outline.Contains(point.X, point.Y))
                return OmissionReason.KeepOut;
        }

        return point.SymbolYields && Symbols.Hide(point) ? OmissionReason.SymbolYields : null;
    }

    public void LookAt(Slot next)
    {
        slot = next;
        allowed = slot.Reach.Intersection(Frame).Grow(BoxGeometry.Tolerance);
        Symbols.LookAt(slot, readable ? ViewOf(slot) : slot.Reach);
        Relations.LookAt(slot);
        hasLookedAtBarriers = false;

        zones.Clear();
        var reach = new Box((allowed.MinX + allowed.MaxX) / 2, (allowed.MinY + allowed.MaxY) / 2, allowed.Width(), allowed.Height());
        foreach (var (_, outline) in allZones)
        {
            if (Meets(outline, reach))
                zones.Add(outline);
        }
    }

    /// <summary>Why no label may stand here, or null. Then it is priced, and marked if it is a last resort.</summary>
    /// <param name="penalty">What is wrong with the position in itself, from 0 to 1.</param>
    public OmissionReason? Price(ref Candidate candidate, double penalty)
    {
        var bounds = candidate.Footprint.Bounds();
        if (!allowed.Contains(bounds))
            return OmissionReason.OutsideFrame;
        if (!hasLookedAtBarriers)
            LookAtBarriers();
        if (FaultOfGround(candidate) is { } fault)
            return fault;
        if (Symbols.Fault(candidate, out var ambiguity) is { } barred)
            return barred;
        if ((Relations.AreNone ? default(Breach) : Relations.BreachOf(candidate.Text)) is not { } breach)
            return OmissionReason.Relation;

        if (Symbols.HasCoverable)
        {
            candidate.IsLastResort = Symbols.FaultOfLastResort(candidate, out var amongCoverable) is not null;
            ambiguity = Math.Max(ambiguity, amongCoverable);
        }

        // Text that touches the frame looks cut off.
        if (readable && !Frame.Grow(-FrameMargin).Contains(bounds))
            ambiguity = 1;

        var onBarriers = barriers.IsEmpty ? 0 : CostOfBarriers(candidate);
        var terms = new CostTerms(penalty, ambiguity, onBarriers, Symbols.HasLesser ? Symbols.LossUnder(candidate.Footprint) : 0);
        var order = slot.Style.OrderWeight;
        candidate.Cost = terms.Cost(
            breach.Sum + order * CostTerms.BreachOfOrder(candidate.Choice), Relations.Weight + order);
        var givenUp = breach.FirmWeight + (candidate.Choice > 0 && order >= Relation.LeastFirmWeight ? order : 0);
        candidate.Concession = givenUp == 0 ? default : ConcessionFor(givenUp);
        return null;
    }

    /// <summary>Whether a label meets the border or shore of another named area.</summary>
    public bool MeetsNeighbour(Footprint label)
    {
        if (!hasLookedAtBarriers)
            LookAtBarriers();
        return barriers.Dividers.Exists(barrier => barrier.Name != 0
            && label.IsWithin(1, new(BoxGeometry.OfSegment(barrier.X0, barrier.Y0, barrier.X1, barrier.Y1))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OmissionReason? FaultOfGround(in Candidate candidate)
    {
        if (candidate.HasLeader && slot is { Kind: FeatureKind.Area, Style.Divides: true } && Trespasses(candidate))
            return OmissionReason.AreaTooSmall;
        if (zones.Count > 0 && IsKeptOut(candidate.Footprint))
            return OmissionReason.KeepOut;
        if (streets.Count > 0 && !candidate.Form.Uses(Fitting.Key) && LiesAlongStreet(candidate.Middle))
            return OmissionReason.AlongStreet;
        return null;
    }

    private static byte ConcessionFor(double weight) =>
        (byte)Math.Min(Math.Round(ConcessionPerWeight * weight), Candidate.MostForPreferences);

    private static bool Meets(Outline zone, in Box box) =>
        zone.Bounds.Meets(box.Bounds()) && (zone.Contains(box.X, box.Y) || zone.Cuts(box));

    /// <summary>Put off until a position is offered, since many a line or area is too small for any.</summary>
    private void LookAtBarriers()
    {
        hasLookedAtBarriers = true;
        barriers.Clear();
        streets.Clear();
        barrierIndex.Find(slot.Style.OffStreets ? slot.Reach.Grow(StreetWidth / 2) : slot.Reach, found);
        var ownName = found.Count == 0 ? 0 : ContentHash.OfName(slot.Text);
        var keepsOffStreets = readable && slot is { Kind: FeatureKind.Point, Style.OffStreets: true };
        foreach (var index in found)
        {
            ref readonly var barrier = ref area.Barriers[index];
            if (slot.Kind == FeatureKind.Point || barrier.Name != ownName)
                barriers.Add(barrier, barrierIndex[index]);
            if (keepsOffStreets && barrier.IsStreet
                && Math.Abs(barrier.Y1 - barrier.Y0) < FlatStreet * Plane.Length(barrier.X1 - barrier.X0, barrier.Y1 - barrier.Y0))
                streets.Add(barrier);
        }
    }

    private bool IsKeptOut(in Footprint footprint)
    {
        Box[] parts = footprint.Parts ?? [footprint.Hull];

        // A leader's box has no height, and so no edge could cut it.
        Box Thick(Box part) => part with { Height = Math.Max(part.Height, LeaderWidth) };
        return zones.Exists(zone => Array.Exists(parts, part => Meets(zone, Thick(part))));
    }

    private bool LiesAlongStreet(in Box label)
    {
        var text = label with { Height = label.Height + StreetWidth };
        var bounds = text.Bounds();
        var along = 0.0;
        foreach (ref readonly var street in CollectionsMarshal.AsSpan(streets))
        {
            if (street.Bounds().Meets(bounds))
                along += text.LengthInside(street.X0, street.Y0, street.X1, street.Y1);
        }

        return along > AlongShare * text.Width;
    }

    /// <summary>A country's name may stand in the sea beside it, but on a neighbour it would name the neighbour.</summary>
    private bool Trespasses(in Candidate candidate)
    {
        var text = candidate.Middle;
        var (x, y) = text.NearestSpot(slot.X, slot.Y);
        return MeetsNeighbour(Footprint.WithLeader(text, new Leader(slot.X, slot.Y, x, y)));
    }

    /// <summary>How badly the label lies on roads, coasts and borders, from 0 to 1.</summary>
    private double CostOfBarriers(in Candidate candidate)
    {
        var text = candidate.HasLeader ? candidate.Middle : candidate.Footprint.Hull;

        // The ink is lower than the line of text, so a road may graze the footprint.
        text = text with { Height = Math.Max(text.Height - 0.25 * candidate.Form.FontSize, 0) };
        var (across, astride) = (false, false);
        if (slot.Kind == FeatureKind.Point && !Relations.CrossesOver)
        {
            var bounds = text.Bounds().Union(Rect.At(slot.X, slot.Y));
            foreach (ref readonly var b in CollectionsMarshal.AsSpan(barriers.Dividers))
            {
                if (!b.Bounds().Meets(bounds))
                    continue;
                astride |= text.LengthInside(b.X0, b.Y0, b.X1, b.Y1) > 0;
                across |= Plane.SegmentsCross(slot.X, slot.Y, text.X, text.Y, b.X0, b.Y0, b.X1, b.Y1);
            }
        }

        var crossings = barriers.WeightedLengthIn(text) / candidate.Form.FontSize;
        return across ? 1 : (astride ? 0.2 : 0) + 0.7 * crossings / (crossings + 0.6);
    }
}
