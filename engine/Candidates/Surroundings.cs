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

    private readonly RectIndex symbolIndex = new([.. area.Symbols.Select(symbol => symbol.Bounds())]);
    private readonly RectIndex barrierIndex = new([.. area.Barriers.Select(barrier => barrier.Bounds())]);
    private readonly bool readable = area.Options.Objective == Objective.Readable;
    private List<int> found = [];
    private List<Symbol> symbols = [];
    private List<BarrierSegment> barriers = [];
    private Slot slot = null!;
    private Rect allowed;

    public Rect Frame { get; } = area.Frame;

    /// <summary>Whether so many points lie near the slot in view that their labels will compete with it for room.</summary>
    public bool IsCrowded => symbols.Count >= Crowd;

    /// <summary>Nothing outside this has a bearing on the slot's label.</summary>
    public static Rect ViewOf(Slot slot) => slot.Reach.Grow(PointRing.DistanceOf(slot.Style) + Doubt);

    /// <summary>Another view of the same surroundings, for another thread.</summary>
    public Surroundings Fork()
    {
        var fork = (Surroundings)MemberwiseClone();
        (fork.found, fork.symbols, fork.barriers) = ([], [], []);
        return fork;
    }

    public void LookAt(Slot next)
    {
        slot = next;
        allowed = slot.Reach.Intersection(Frame).Grow(BoxGeometry.Tolerance);
        symbols.Clear();
        symbolIndex.Find(readable ? ViewOf(slot) : slot.Reach, found);
        foreach (var index in found)
        {
            // A point's ring already clears its own symbol, which leaves only a larger one on the same spot.
            var symbol = area.Symbols[index];
            if (slot.Kind != FeatureKind.Point || symbol.X != slot.X || symbol.Y != slot.Y || symbol.Radius > slot.Style.SymbolRadius)
                symbols.Add(symbol);
        }

        barriers.Clear();
        barrierIndex.Find(slot.Reach, found);
        var ownName = found.Count == 0 ? 0 : ContentHash.OfName(slot.Text);
        foreach (var index in found)
        {
            if (slot.Kind == FeatureKind.Point || area.Barriers[index].Name != ownName)
                barriers.Add(area.Barriers[index]);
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

        if (candidate.HasLeader && slot is { Kind: FeatureKind.Area, Style.Divides: true } && Trespasses(footprint))
            return OmissionReason.AreaTooSmall;

        var nearest = double.MaxValue;
        foreach (ref readonly var symbol in CollectionsMarshal.AsSpan(symbols))
        {
            var squared = footprint.Hull.SquaredDistanceTo(symbol.X, symbol.Y);
            if (footprint.Parts is not null && squared < (symbol.Radius + 3 * Doubt) * (symbol.Radius + 3 * Doubt))
                squared = footprint.SquaredDistanceTo(symbol.X, symbol.Y);
            if (squared < symbol.Radius * symbol.Radius - BoxGeometry.Tolerance)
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

    /// <summary>A country's name may stand in the sea beside it, but on a neighbour it would name the neighbour.</summary>
    private bool Trespasses(Footprint footprint) => barriers.Exists(barrier => barrier is { Divides: true, Name: not 0 }
        && footprint.IsWithin(1, new(BoxGeometry.OfSegment(barrier.X0, barrier.Y0, barrier.X1, barrier.Y1))));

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
