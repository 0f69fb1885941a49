using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>An area's name spread out: level across a plump area, and on a gentle arc along the main axis of a long one.</summary>
internal sealed class AxisCandidates(CandidatePool pool, Slot slot, AreaCandidates area, Typesetter typesetter)
{
    /// <summary>In px. A wider name would leave the ground that its tile knows.</summary>
    public const double WidestSpan = 1000;

    // Length over breadth: of an area whose name follows its axis, and of one that may hold a bent name at all.
    private const double LongArea = 2.4;
    private const double BendableArea = 1.3;

    /// <summary>In radians.</summary>
    private const double Steep = 0.9;
    private const double MostTurnDegrees = 12;

    // A name is spread if its area is this many times as long as it, along the axis or level.
    private const double RoomAlongAxis = 1.8;
    private const double RoomLevel = 2.5;

    /// <summary>A bent name is tried if the axis is this share of its length, since an arc is longer than its chord.</summary>
    private const double RoomForBent = 0.8;

    /// <summary>A spread name aims to span this share of its area.</summary>
    private const double Span = 0.5;

    // The widest space between letters, in em. Small letters fall apart sooner than capitals do.
    private const double WidestForCapitals = 0.9;
    private const double WidestForSmallLetters = 0.36;

    // The penalty of a name that is not spread at all, and of the one farthest from the ideal spot.
    private const double PenaltyOfNarrowness = 0.4;
    private const double PenaltyOfStraying = 0.6;

    // Positions are tried so many steps to each side: along in shares of the label's width, and up in its heights.
    private const int StepsAlong = 2;
    private const int StepsUp = 3;
    private const int RowsOfSpan = 16;
    private const double StepAlong = 1.0 / 6;
    private const double StepUp = 0.7;

    private static readonly double[] Spreads = [1, 0.6, 0.3, 0];

    /// <summary>A span that was asked for is given up in these steps, each a form of its own.</summary>
    private static readonly double[] StepsOfSpan = [1, 0.8, 0.55, 0.25];

    private AxisArcs Arcs => field ??= new AxisArcs(area.Shape, area.Ideal, slot.HasRoomToChoose);

    /// <summary>Steep or unspaced text is harder to read than level text, so it is used only where that has no room.</summary>
    private bool FollowsAxis =>
        !slot.Style.AlongParallels && area.Shape.Elongation > LongArea && (!slot.HasRoomToChoose || ReadsWellAlongAxis);

    private bool ReadsWellAlongAxis => Math.Abs(area.Shape.Axis) < Steep && typesetter.Measure(slot.Text).CanSpread;

    private double AxisLength => area.Shape.Rough.Along(Math.Cos(area.Shape.Axis), Math.Sin(area.Shape.Axis)).Bounds.Width();

    private double Length => FollowsAxis ? AxisLength : area.Shape.Rough.Bounds.Width();

    /// <summary>Numbers are never spread, and neither is a name that nearly fills its area.</summary>
    public bool Suits() => slot.Text.Any(char.IsLetter)
        && Length > slot.Width * (1 / slot.Style.Span ?? (FollowsAxis ? RoomAlongAxis : RoomLevel));

    /// <summary>How many forms <see cref="OfferSpread"/> ends.</summary>
    public int Forms => slot.Style.Span is null ? 1 : StepsOfSpan.Length;

    public void OfferSpread(TextForm plain)
    {
        var shaped = typesetter.Shape(plain.Lines[0]);
        var gaps = shaped.Metrics.CanSpread ? shaped.ClusterAdvances.Length - 1 : 0;
        var widest = plain.FontSize * (slot.Text.Any(char.IsLower) ? WidestForSmallLetters : WidestForCapitals);
        var wanted = slot.Style.Span is { } span
            ? Math.Min(span * Length, WidestSpan) - plain.Width
            : Math.Min(Span * Length - plain.Width, widest * gaps);
        var extra = gaps == 0 ? 0 : Math.Max(wanted / gaps, 0);
        void Offer(double share, double penalty)
        {
            var form = plain with { LetterSpacing = plain.LetterSpacing + share * extra, Width = plain.Width + share * extra * gaps };
            if (FollowsAxis)
                OfferAlong(form, shaped.ClusterAdvances, extra == 0 ? 0 : penalty);
            else
                OfferLevel(form, penalty);
        }

        if (slot.Style.Span is null)
        {
            foreach (var share in extra == 0 ? [0] : Spreads)
                Offer(share, PenaltyOfNarrowness * (1 - share));
            pool.EndForm();
            return;
        }

        foreach (var share in StepsOfSpan)
        {
            Offer(share, penalty: 0);
            pool.EndForm();
            pool.Concede();
        }
    }

    /// <summary>A bent area may hold a name on an arc that it cannot hold straight.</summary>
    public void OfferBent(TextForm form)
    {
        if (form.Lines.Count == 1 && area.Shape.Elongation > BendableArea && AxisLength > RoomForBent * form.Width)
            OfferAlong(form, typesetter.Shape(form.Lines[0]).ClusterAdvances, PenaltyOfNarrowness);
    }

    private static double PenaltyOf(int along, double up) =>
        PenaltyOfStraying * Plane.Length((double)along / StepsAlong, up / StepsUp) / Math.Sqrt(2);

    private void OfferLevel(TextForm form, double penalty)
    {
        // A name that must be wide needs a long gap between the towns, which may lie far from the middle.
        var rows = slot.Style.Span is null ? StepsUp : RowsOfSpan;
        var leastStep = slot.Style.Span is null ? 0 : area.Shape.Rough.Bounds.Height() / (3 * rows);
        for (var up = -rows; up <= rows; up++)
        {
            for (var along = -StepsAlong; along <= StepsAlong; along++)
            {
                var x = area.Ideal.X + along * StepAlong * form.Width;
                var y = area.Ideal.Y + up * Math.Max(StepUp * form.Height * StepsUp / rows, leastStep);
                var level = new Box(x, y, form.Width, form.Height);
                var box = level.TurnedAbout(x, y, double.DegreesToRadians(slot.Values.Angle));
                if (area.Holds(box with { Width = box.Width + form.FontSize }))
                    pool.Offer(new(new(box), form), penalty + PenaltyOf(along, (double)up * StepsUp / rows));
            }
        }
    }

    private void OfferAlong(TextForm form, double[] advances, double penalty)
    {
        var widths = TextPath.Widths(advances, form);
        for (var along = -StepsAlong; along <= StepsAlong; along++)
        {
            if (Arcs.Fit(along * StepAlong * form.Width, form.Width) is not { } fitted)
                continue;

            for (var up = -StepsUp; up <= StepsUp; up++)
            {
                var arc = Arcs.Trace(fitted, up * StepUp * form.Height);
                var boxes = TextPath.Set(arc, arc.Length / 2, backwards: false, widths, form.Height, MostTurnDegrees, out _);
                if (boxes is { Length: > 1 } && Array.TrueForAll(boxes, box => area.Holds(box)))
                    pool.Offer(new(Footprint.OfGlyphs(boxes), form), penalty + PenaltyOf(along, up));
            }
        }
    }
}
