using System.Runtime.CompilerServices;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>Positions round a point: ranked, preferred by a reader, sliding, or at the end of a leader.</summary>
internal readonly struct PointCandidates(CandidatePool pool, Slot slot, Hint? hint, int samples)
{
    private const int SamplesOfLaterForms = 32;
    private const double LeaderGap = 1;

    /// <summary>An earlier label stays put for a change of its dot, or of its distance, of up to so many px.</summary>
    private const double SlightChange = 1;

    /// <summary>A stored label's centre is rounded by less than this, in px.</summary>
    private const double Rounding = 0.05;

    private const double PenaltyOfPlay = 0.3;

    private double Distance => PointRing.DistanceOf(slot.Style);

    /// <summary>The px beyond its distance that a label may go, to reach the area that it should lie on.</summary>
    public static double PlayOf(LabelStyle style) =>
        style.Relations.Count > 0
            && style.Relations.Any(relation => relation is { Kind: RelationKind.Over, IsFallback: false })
            ? style.FontSize
            : 0;

    /// <summary>The label with a leader from the symbol's edge, if there is room for one.</summary>
    public static Candidate WithLeader(Slot slot, double x, double y, in Box box, TextForm form)
    {
        var (toX, toY) = box.NearestSpot(x, y);
        var share = (slot.Style.SymbolRadius + LeaderGap) / Plane.Length(toX - x, toY - y);
        return share >= 1
            ? new(new(box), form)
            : new(Footprint.WithLeader(box, new(x + share * (toX - x), y + share * (toY - y), toX, toY)), form) { HasLeader = true };
    }

    public void Offer(TextForm form, bool isFirst)
    {
        var style = slot.Style;
        if (form.Uses(Fitting.Callout))
        {
            Slide(form, style.CalloutDistance / 2, SamplesOfLaterForms, 0);
            Slide(form, style.CalloutDistance, SamplesOfLaterForms, 0.5);
        }
        else if (style.Preferred.Count > 0)
        {
            foreach (var preferred in style.Preferred)
                OfferAt(form, preferred.Position, preferred.Gap, preferred.Cost, preferred.Leader);
        }
        else
        {
            OfferRing(form, beyond: 0, isFirst ? samples : SamplesOfLaterForms, leastPenalty: 0);
            if (pool.Surroundings.Relations.CrossesOver && pool.Surroundings.Relations.WayOver() is > 0 and var way)
                OfferRing(form, Math.Min(way, PlayOf(style)), SamplesOfLaterForms, PenaltyOfPlay);
        }
    }

    private void OfferRing(TextForm form, double beyond, int count, double leastPenalty)
    {
        var positions = slot.Style.Positions;
        for (var rank = 0; rank < positions.Count; rank++)
        {
            pool.Choice = rank;
            OfferAt(form, positions[rank], beyond, leastPenalty + (double)rank / positions.Count, leader: false);
        }

        if (positions.Count > 0)
            return;

        var mayBeCentred = Distance + beyond == 0;
        if (mayBeCentred)
            OfferAt(form, Position.C, 0, 0, leader: false);
        Slide(form, beyond, count, mayBeCentred ? 0.3 : leastPenalty);
    }

    private void OfferAt(TextForm form, Position position, double beyond, double penalty, bool leader)
    {
        if (position != Position.C)
            OfferAt(form, RingOf(form, beyond), PointRing.BearingOf(position), penalty, leader);
        else if (slot.Style.SymbolRadius == 0)
            pool.Offer(
                new(new(Turned(new Box(slot.X, slot.Y, form.Width, form.Height))), form) { Position = Position.C },
                penalty);
        else
            pool.Blame(OmissionReason.CoversSymbol);
    }

    /// <summary>A turned label goes round the circle that holds its icon.</summary>
    private PointRing RingOf(TextForm form, double beyond) => slot.Values.Angle == 0
        ? PointRing.Round(slot.Style, slot.X, slot.Y, form, beyond)
        : new PointRing(slot.X, slot.Y, form.Width, form.Height, Distance + beyond);

    private Box Turned(in Box level) =>
        slot.Values.Angle == 0 ? level : level.TurnedAbout(slot.X, slot.Y, double.DegreesToRadians(slot.Values.Angle));

    private void Slide(TextForm form, double beyond, int count, double leastPenalty)
    {
        var ring = RingOf(form, beyond);
        var step = 4 * (ring.LengthOf(0) + ring.LengthOf(1)) / count;
        var isPlain = slot is { Values.Angle: 0, Earlier: null } && !form.Uses(Fitting.Callout);
        for (var eighth = 0; eighth < 8; eighth++)
        {
            var parts = Math.Clamp((int)(ring.LengthOf(eighth) / step + 0.5), 1, count);
            for (var part = 0; part < parts; part++)
            {
                var bearing = eighth + (double)part / parts;
                if (isPlain)
                    SlideLevel(form, ring, bearing, leastPenalty);
                else
                    SlideTo(form, ring, bearing, leastPenalty);
            }
        }

        if (hint is not null)
            SlideTo(form, ring, ring.BearingTowards(hint.X, hint.Y), leastPenalty);
        if (slot.Earlier is { } earlier && earlier.Fitting == form.Fitting)
            SlideTo(form, ring, ring.BearingTowards(earlier.X, earlier.Y), leastPenalty);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SlideLevel(TextForm form, in PointRing ring, double bearing, double leastPenalty)
    {
        var (x, y) = ring.CentreAt(bearing);
        pool.OfferLevel(x, y, form, PointRing.PositionAt(bearing), PenaltyAt(bearing, leastPenalty));
    }

    private void SlideTo(TextForm form, in PointRing ring, double bearing, double leastPenalty) =>
        OfferAt(form, ring, bearing, PenaltyAt(bearing, leastPenalty), form.Uses(Fitting.Callout));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PenaltyAt(double bearing, double least) =>
        least + (1 - least) * PointRing.PenaltyAt(bearing, slot.Style.Icon is not null);

    private void OfferAt(TextForm form, in PointRing ring, double bearing, double penalty, bool leader)
    {
        var box = AsEarlier(Turned(ring.At(bearing)), form);
        var candidate = leader ? WithLeader(slot, slot.X, slot.Y, box, form) : new(new(box), form);
        candidate.Position = PointRing.PositionAt(bearing);
        pool.Offer(candidate, penalty);
    }

    private Box AsEarlier(in Box box, TextForm form)
    {
        if (slot.Earlier is not { } earlier || slot.Values.Angle != 0)
            return box;
        if (earlier.FontSize != form.FontSize || earlier.Fitting != form.Fitting)
            return box;

        var offset = Plane.Length(box.X - earlier.X, box.Y - earlier.Y);
        var keepsClear = offset < Distance - slot.Style.SymbolRadius;
        var stays = offset is > Rounding and <= SlightChange && keepsClear;
        return stays ? new Box(earlier.X, earlier.Y, form.Width, form.Height) : box;
    }
}
