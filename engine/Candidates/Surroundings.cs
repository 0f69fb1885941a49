using System.Runtime.InteropServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>What a label meets apart from other labels: the frame, symbols, and lines. It looks at one slot at a time.</summary>
internal sealed class Surroundings(WorkArea area)
{
    /// <summary>Another symbol that is less than this much farther off than the label's own makes a reader hesitate.</summary>
    private const double Doubt = 7;

    private const double FrameMargin = 4;
    private const int Crowd = 6;

    /// <summary>Points within this many px of each other show as one, so neither is a rival of the other.</summary>
    private const double SameDot = 1;

    /// <summary>Text lies along a street that is flatter than this sine, and runs through it for this share of its width.</summary>
    private const double FlatStreet = 0.5;
    private const double AlongShare = 0.35;

    /// <summary>In px. A street is drawn at least about this wide, so text that only touches its middle line lies on it.</summary>
    private const double StreetWidth = 4;

    private readonly (KeepOut Zone, Outline Outline)[] allZones = Array.ConvertAll(area.KeepOuts, zone => (zone, Outline.Of(zone.Area)));

    private readonly RectIndex symbolIndex = new([.. area.Symbols.Select(symbol => symbol.Bounds())]);
    private readonly RectIndex barrierIndex = new([.. area.Barriers.Select(barrier => barrier.Bounds())]);
    private readonly bool readable = area.Options.Objective == Objective.Readable;
    private List<int> found = [];
    private List<Symbol> symbols = [];
    private List<Symbol> minorSymbols = [];
    private List<BarrierSegment> barriers = [];
    private List<BarrierSegment> streets = [];
    private List<Outline> zones = [];
    private Slot slot = null!;
    private Rect allowed;

    public Rect Frame { get; } = area.Frame;

    /// <summary>On a web map, a label closes in on its point, so the ground between them counts as its own.</summary>
    public bool IsZoomed { get; init; }

    /// <summary>Whether so many points lie near the slot in view that their labels will compete with it for room.</summary>
    public bool IsCrowded => symbols.Count >= Crowd;

    /// <summary>Nothing outside this has a bearing on the slot's label.</summary>
    public static Rect ViewOf(Slot slot) =>
        slot.Reach.Grow(slot.Elevation is null ? PointRing.DistanceOf(slot.Style) + Doubt : Slope.FarthestContour);

    /// <summary>Another view of the same surroundings, for another thread.</summary>
    public Surroundings Fork()
    {
        var fork = (Surroundings)MemberwiseClone();
        (fork.found, fork.symbols, fork.minorSymbols) = ([], [], []);
        (fork.barriers, fork.streets, fork.zones) = ([], [], []);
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

        if (!Symbol.YieldsIn(point) || area.Options.Objective == Objective.ShowAll)
            return null;
        var own = Symbol.Of(point);
        symbolIndex.Find(own.Bounds(), found);
        return found.Exists(index => area.Symbols[index].Hides(own)) ? OmissionReason.SymbolYields : null;
    }

    public void LookAt(Slot next)
    {
        slot = next;
        allowed = slot.Reach.Intersection(Frame).Grow(BoxGeometry.Tolerance);
        LookAtSymbols();
        LookAtBarriers();

        zones.Clear();
        var reach = new Box((allowed.MinX + allowed.MaxX) / 2, (allowed.MinY + allowed.MaxY) / 2, allowed.Width(), allowed.Height());
        foreach (var (_, outline) in allZones)
        {
            if (Meets(outline, reach))
                zones.Add(outline);
        }
    }

    /// <summary>Why no label may stand here, or null. Then <paramref name="doubt"/> says, from 0 to 1, how easily it is misread.</summary>
    public OmissionReason? Fault(in Candidate candidate, out double doubt)
    {
        doubt = 0;
        ref readonly var footprint = ref candidate.Footprint;
        var bounds = footprint.Bounds();
        if (!allowed.Contains(bounds))
            return OmissionReason.OutsideFrame;

        // Text that touches the frame looks cut off.
        if (readable && !Frame.Grow(-FrameMargin).Contains(bounds))
            doubt = 1;

        if (candidate.HasLeader && slot is { Kind: FeatureKind.Area, Style.Divides: true } && !candidate.Form.Uses(Fitting.Key)
            && Trespasses(footprint))
            return OmissionReason.AreaTooSmall;
        if (zones.Count > 0 && IsKeptOut(footprint))
            return OmissionReason.KeepOut;
        if (streets.Count > 0 && !candidate.Form.Uses(Fitting.Key) && LiesAlongStreet(candidate.Middle))
            return OmissionReason.AlongStreet;

        // Burying a minor point is allowed, but no better than standing where one may be misread.
        foreach (ref readonly var minor in CollectionsMarshal.AsSpan(minorSymbols))
            doubt = doubt < 1 && minor.IsBuriedBy(slot, footprint) ? 1 : doubt;

        var nearest = double.MaxValue;
        foreach (ref readonly var symbol in CollectionsMarshal.AsSpan(symbols))
        {
            var squared = footprint.Hull.SquaredDistanceTo(symbol.X, symbol.Y);
            if (footprint.Parts is not null && squared < (symbol.Radius + 3 * Doubt) * (symbol.Radius + 3 * Doubt))
                squared = footprint.SquaredDistanceTo(symbol.X, symbol.Y);
            if (squared < symbol.Radius * symbol.Radius - BoxGeometry.Tolerance && symbol.IsCoveredBy(footprint))
                return OmissionReason.CoversSymbol;
            if (symbol.Named && squared < nearest)
                nearest = squared;
        }

        if (!readable || nearest == double.MaxValue || slot.Kind == FeatureKind.Line)
            return null;

        // A leader says whose label it is, and so does the area that it lies in.
        var beside = slot.Kind == FeatureKind.Point && !candidate.HasLeader;
        var lead = Math.Sqrt(nearest) - (beside ? Math.Sqrt(footprint.Hull.SquaredDistanceTo(slot.X, slot.Y)) : 0);
        doubt = Math.Clamp(1 - lead / Doubt, doubt, 1);
        return lead < -1e-6 ? OmissionReason.Ambiguous : null;
    }

    private static bool Meets(Outline zone, in Box box) =>
        zone.Bounds.Meets(box.Bounds()) && (zone.Contains(box.X, box.Y) || zone.Cuts(box));

    private void LookAtSymbols()
    {
        symbols.Clear();
        minorSymbols.Clear();
        symbolIndex.Find(readable ? ViewOf(slot) : slot.Reach, found);
        foreach (var index in found)
        {
            var symbol = area.Symbols[index];
            var apart = slot.Kind == FeatureKind.Point ? Plane.Length(symbol.X - slot.X, symbol.Y - slot.Y) : double.MaxValue;

            // A point's ring already clears its own symbol, which leaves only a larger one on the same spot.
            if (symbol.Yields && symbol.Priority < slot.Priority)
                minorSymbols.Add(symbol);
            else if (apart > SameDot)
                symbols.Add(symbol);
            else if (apart > 0 || symbol.Radius > slot.Style.SymbolRadius
                || (slot.Style.Icon is not null && symbol.Width != slot.Style.IconBox!.Width))
                symbols.Add(symbol with { Named = false });
        }
    }

    private void LookAtBarriers()
    {
        barriers.Clear();
        streets.Clear();
        barrierIndex.Find(slot.Style.OffStreets ? slot.Reach.Grow(StreetWidth / 2) : slot.Reach, found);
        var ownName = found.Count == 0 ? 0 : ContentHash.OfName(slot.Text);
        var keepsOffStreets = readable && slot is { Kind: FeatureKind.Point, Style.OffStreets: true };
        foreach (var index in found)
        {
            ref readonly var barrier = ref area.Barriers[index];
            if ((barrier.Weight > 0 || barrier.Divides) && (slot.Kind == FeatureKind.Point || barrier.Name != ownName))
                barriers.Add(barrier);
            if (keepsOffStreets && barrier.IsStreet
                && Math.Abs(barrier.Y1 - barrier.Y0) < FlatStreet * Plane.Length(barrier.X1 - barrier.X0, barrier.Y1 - barrier.Y0))
                streets.Add(barrier);
        }
    }

    private bool IsKeptOut(in Footprint footprint)
    {
        Box[] parts = footprint.Parts ?? [footprint.Hull];
        if (IsZoomed && slot.Kind == FeatureKind.Point)
            parts = [BoxGeometry.Enclosing([.. parts, new Box(slot.X, slot.Y, 0, 0)], 1, 0)];
        return zones.Exists(zone => Array.Exists(parts, part => Meets(zone, part)));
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
    private bool Trespasses(Footprint footprint)
    {
        var (x, y) = footprint.Parts![0].NearestSpot(slot.X, slot.Y);
        var whole = Footprint.WithLeader(footprint.Parts[0], new Leader(slot.X, slot.Y, x, y));
        return barriers.Exists(barrier => barrier is { Divides: true, Name: not 0 }
            && whole.IsWithin(1, new(BoxGeometry.OfSegment(barrier.X0, barrier.Y0, barrier.X1, barrier.Y1))));
    }

    /// <summary>A tiny country lies under its capital's symbol, so a leader to it ends at that symbol's edge.</summary>
    public Leader ShortOfSymbols(Leader leader)
    {
        const double Gap = 0.5;
        const double Shortest = 2;
        var way = BoxGeometry.OfSegment(leader.FromX, leader.FromY, leader.ToX, leader.ToY) with { X = leader.FromX, Y = leader.FromY };
        var cut = 0.0;
        foreach (ref readonly var symbol in CollectionsMarshal.AsSpan(symbols))
        {
            var (along, beside) = way.ToLocal(symbol.X, symbol.Y);
            var radius = symbol.Radius + Gap;
            if (Math.Abs(beside) < radius && Plane.Length(along, beside) < radius + Shortest)
                cut = Math.Max(cut, along + Math.Sqrt(radius * radius - beside * beside));
        }

        return cut + Shortest > way.Width ? leader : leader with { FromX = way.X + cut * way.Cos, FromY = way.Y + cut * way.Sin };
    }

    /// <summary>How badly the label lies on roads, coasts and borders, from 0 to 1.</summary>
    public double Clutter(in Candidate candidate)
    {
        if (barriers.Count == 0)
            return 0;
        var text = candidate.HasLeader ? candidate.Middle : candidate.Footprint.Hull;

        // The ink is lower than the line of text, so a road may graze the footprint.
        text = text with { Height = Math.Max(text.Height - 0.25 * candidate.Form.FontSize, 0) };
        var bounds = text.Bounds().Union(new Rect(slot.X, slot.Y, slot.X, slot.Y));
        var (covered, across, astride) = (0.0, false, false);
        foreach (ref readonly var b in CollectionsMarshal.AsSpan(barriers))
        {
            if ((b.X0 < bounds.MinX && b.X1 < bounds.MinX) || (b.X0 > bounds.MaxX && b.X1 > bounds.MaxX)
                || (b.Y0 < bounds.MinY && b.Y1 < bounds.MinY) || (b.Y0 > bounds.MaxY && b.Y1 > bounds.MaxY))
                continue;
            var length = text.LengthInside(b.X0, b.Y0, b.X1, b.Y1);
            covered += b.Weight * length;
            if (b.Divides && slot.Kind == FeatureKind.Point)
            {
                astride |= length > 0;
                across |= Plane.SegmentsCross(slot.X, slot.Y, text.X, text.Y, b.X0, b.Y0, b.X1, b.Y1);
            }
        }

        var crossings = covered / candidate.Form.FontSize;
        return across ? 1 : (astride ? 0.2 : 0) + 0.7 * crossings / (crossings + 0.6);
    }
}
