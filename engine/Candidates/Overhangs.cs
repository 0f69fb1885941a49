using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>
/// Level positions that lie mostly on an area and partly beyond it, as an atlas names a narrow country. The middle
/// of each is inside, so the name is not taken for a neighbour's.
/// </summary>
internal static class Overhangs
{
    // Positions are tried so many steps to each side: along in shares of the label's width, and up in its heights.
    private const int Steps = 3;
    private const double StepAlong = 1.0 / 8;
    private const double StepUp = 0.5;

    /// <summary>
    /// Added to the penalty of a position with a leader, so that even an overhang across a road is better.
    /// </summary>
    public const double PenaltyOfLeader = 1.8;

    /// <summary>The share inside is measured along these lines, in heights from the label's middle.</summary>
    private static readonly double[] Rows = [-0.3, 0, 0.3];

    public static void Offer(CandidatePool pool, Slot slot, Outline area, TextForm form)
    {
        for (var up = -Steps; up <= Steps; up++)
        {
            var y = slot.Y + up * StepUp * form.Height;
            var spans = Rows.Select(row => y + row * form.Height).SelectMany(row => area.RoomIn(row, row, 0)).ToList();
            for (var along = -Steps; along <= Steps; along++)
            {
                var x = slot.X + along * StepAlong * form.Width;
                var (left, right) = (x - form.Width / 2, x + form.Width / 2);
                var inside = spans.Sum(span => Math.Max(0, Math.Min(right, span.To) - Math.Max(left, span.From)));
                var beyond = 1 - inside / (Rows.Length * form.Width);
                if (beyond > slot.Style.Overhang || !area.Contains(x, y))
                    continue;

                var offMiddle = Plane.Length(along, up) / Plane.Length(Steps, Steps);
                var penalty = (beyond / slot.Style.Overhang + offMiddle) / 2;
                pool.Offer(new Candidate(new Footprint(new Box(x, y, form.Width, form.Height)), form), penalty);
            }
        }
    }
}
