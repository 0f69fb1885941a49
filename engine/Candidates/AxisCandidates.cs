using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>An area's name spread out: level across a plump area, and on a gentle arc along the main axis of a long one.</summary>
internal sealed class AxisCandidates(CandidatePool pool, Slot slot, AreaCandidates area, Typesetter typesetter)
{
    private const double LongArea = 2.4;
    private const double Steep = 0.9;
    private const double WidestSpacing = 0.9;
    private const double MostTurn = 12;
    private const int Sections = 17;

    private static readonly double[] Spreads = [1, 0.6, 0.3, 0];

    private Outline? across;

    /// <summary>Steep or unspaced text is harder to read than level text, so it is used only where that has no room.</summary>
    private bool FollowsAxis => area.Shape.Elongation > LongArea
        && (!slot.HasRoomToChoose || (Math.Abs(area.Shape.Axis) < Steep && typesetter.Measure(slot.Text).CanSpread));

    private double AxisLength => area.Shape.Rough.Along(Math.Cos(area.Shape.Axis), Math.Sin(area.Shape.Axis)).Bounds.Width();

    private double Length => FollowsAxis ? AxisLength : area.Shape.Rough.Bounds.Width();

    /// <summary>Numbers are never spread, and neither is a name that nearly fills its area.</summary>
    public bool Suits() => slot.Text.Any(char.IsLetter) && Length > (FollowsAxis ? 1.8 : 2.5) * slot.Width;

    public void OfferSpread(TextForm plain)
    {
        var shaped = typesetter.Shape(plain.Lines[0]);
        var gaps = shaped.Metrics.CanSpread ? shaped.ClusterAdvances.Length - 1 : 0;

        // Small letters fall apart sooner than capitals do.
        var widest = WidestSpacing * plain.FontSize * (slot.Text.Any(char.IsLower) ? 0.4 : 1);
        var extra = gaps == 0 ? 0 : Math.Clamp((0.5 * Length - plain.Width) / gaps, 0, widest);
        foreach (var share in extra == 0 ? [0] : Spreads)
        {
            var form = plain with { LetterSpacing = plain.LetterSpacing + share * extra, Width = plain.Width + share * extra * gaps };
            if (FollowsAxis)
                OfferAlong(form, shaped.ClusterAdvances, extra == 0 ? 0 : 0.4 * (1 - share));
            else
                OfferLevel(form, 0.4 * (1 - share));
        }
    }

    /// <summary>A bent area may hold a name on an arc that it cannot hold straight.</summary>
    public void OfferBent(TextForm form)
    {
        if (form.Lines.Count == 1 && area.Shape.Elongation > 1.3 && AxisLength > 0.8 * form.Width)
            OfferAlong(form, typesetter.Shape(form.Lines[0]).ClusterAdvances, 0.4);
    }

    private void OfferLevel(TextForm form, double flaw)
    {
        foreach (var (along, up, astray) in Shifts(form))
        {
            var box = new Box(area.Ideal.X + along, area.Ideal.Y + up, form.Width, form.Height);
            if (area.Holds(box with { Width = box.Width + form.FontSize }))
                pool.Offer(new(new(box), form), flaw + 0.6 * astray);
        }
    }

    private void OfferAlong(TextForm form, double[] advances, double flaw)
    {
        var widths = TextPath.Widths(advances, form);
        foreach (var (along, up, astray) in Shifts(form))
        {
            if (Arc(along, up, form.Width) is { } arc
                && TextPath.Set(arc, arc.Length / 2, backwards: false, widths, form.Height, MostTurn, out _) is { Length: > 1 } boxes
                && Array.TrueForAll(boxes, box => area.Holds(box)))
                pool.Offer(new(Footprint.OfGlyphs(boxes), form), flaw + 0.6 * astray);
        }
    }

    private static IEnumerable<(double Along, double Up, double Astray)> Shifts(TextForm form) =>
        from up in Enumerable.Range(-3, 7)
        from along in Enumerable.Range(-2, 5)
        select (along * form.Width / 6, up * form.Height * 0.7, Plane.Length(along / 2.0, up / 3.0) / Math.Sqrt(2));

    /// <summary>The parabola that best fits the middles of the area's cross-sections under the label.</summary>
    private Polyline? Arc(double shift, double lift, double width)
    {
        var (sin, cos) = Math.SinCos(area.Shape.Axis);

        // In these axes y runs along the area, so a level strip is a cross-section.
        var (idealAcross, idealAlong) = new Box(0, 0, 0, 0, sin, -cos).ToLocal(area.Ideal.X, area.Ideal.Y);
        across ??= area.Shape.Rough.Along(sin, -cos);
        var middles = new double[Sections];
        const int Half = Sections / 2;
        for (var i = 0; i < Sections; i++)
        {
            // Outwards from the middle, each section following the one before it.
            var section = i <= Half ? Half + i : Sections - 1 - i;
            var previous = i <= Half ? section - 1 : section + 1;
            var guide = i == 0 ? idealAcross : middles[previous];
            var y = idealAlong + shift + (section - Half) * width / (Sections - 1);
            var rooms = across.RoomIn(y, y, 0);
            if (rooms.Count == 0)
                return null;
            var room = rooms.MinBy(r => Math.Max(r.From - guide, guide - r.To));
            middles[section] = (room.From + room.To) / 2;
        }

        // Least squares over orthogonal polynomials, with t from -1 to 1.
        var ts = Enumerable.Range(0, Sections).Select(i => (i - Half) / (double)Half).ToArray();
        var meanSquare = ts.Average(t => t * t);
        var slope = ts.Zip(middles, (t, m) => t * m).Average() / meanSquare;
        var bow = ts.Zip(middles, (t, m) => (t * t - meanSquare) * m).Average() / ts.Average(t => Math.Pow(t * t - meanSquare, 2));

        // With room to spare, the arc only hints at the bend.
        var deepest = width / (slot.HasRoomToChoose ? 16 : 6);
        (bow, var mean) = (Math.Clamp(bow, -deepest, deepest), middles.Average());
        var arc = new Polyline(Enumerable.Range(-32, 65).Select(i => i / 32.0).Select(t =>
        {
            var (x, y) = (mean + slope * t + bow * (t * t - meanSquare) - lift, idealAlong + shift + t * width / 2);
            return (x * sin + y * cos, y * sin - x * cos);
        }).ToArray());
        var (first, last) = (arc.Vertices[0], arc.Vertices[^1]);
        return Plane.RunsBackwards(last.X - first.X, last.Y - first.Y) ? arc.Reversed() : arc;
    }
}
