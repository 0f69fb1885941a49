using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>Positions along a line: straight where the line is nearly so, else curved along a smoothed copy of it.</summary>
internal sealed class LineCandidates(CandidatePool pool, Slot slot, Hint? hint, Sampling sampling, Typesetter typesetter)
{
    /// <summary>How far text may always run past each end of its line, in its heights, or its widths if less.</summary>
    private const double Overhang = 0.4;

    /// <summary>In em.</summary>
    private const double UsualLetter = 0.55;

    // How far the line may stray from the middle of the text, in line heights.
    private const double StraightEnough = 0.14;
    private const double FarthestOff = 0.45;

    /// <summary>In line heights, from the middle of text that stands beside its line.</summary>
    private const double NearestBeside = 0.42;

    private const double WeightOfEnd = 3;

    private readonly Polyline[] lines = [.. Polyline.PartsOf(slot.Geometry)];
    private readonly List<Guide> guides = [];
    private (TextForm? Form, double[] Widths) lastWidths;

    /// <summary>Whether text must run against the line's direction, or with it. Null sets it upright.</summary>
    public bool? ReadsBackwards { get; init; }

    public bool IsTooShortFor(TextForm form) => lines.All(line => Slack(line, form) < 0);

    public void Offer(TextForm form)
    {
        var slack = lines.Sum(line => Math.Max(Slack(line, form), 0));
        var step = Math.Max(sampling.LeastStep, slack * slot.Style.LineSides.Count / sampling.Along);
        var longest = lines.Max(line => line.Length);
        for (var rank = 0; rank < slot.Style.LineSides.Count; rank++)
        {
            pool.Choice = rank;
            foreach (var line in lines)
            {
                if (Slack(line, form) < 0)
                    continue;
                foreach (var centre in Centres(line, Slack(line, form) / 2, step))
                {
                    var penalty = PenaltyOfStation(centre / line.Length)
                        + 0.15 * (1 - line.Length / longest)
                        + 0.25 * rank / slot.Style.LineSides.Count;
                    OfferAt(line, centre, form, slot.Style.LineSides[rank], penalty);
                }
            }
        }
    }

    /// <summary>The last resort for a short or crooked line: straight text that lies on it with only a part of its length.</summary>
    public void OfferOverrunning(TextForm form, double overrun)
    {
        const int Steps = 10;
        const double PenaltyOfLevelOverrun = 0.3;
        var (line, least) = (lines[0], form.Width * (1 - overrun));
        if (line.Length < least || overrun == 0)
            return;
        var play = (line.Length - least) / 2;
        foreach (var centre in Centres(line, play, Math.Max(sampling.LeastStep, play / Steps)))
        {
            if (slot.Style.Orientation == Orientation.Level)
            {
                OfferLevel(line, centre, form, PenaltyOfLevelOverrun + PenaltyOfStation(centre / line.Length));
                continue;
            }

            // The longest stretch about this spot that is straight enough gives the direction.
            var half = Math.Min(form.Width / 2, Math.Min(centre, line.Length - centre));
            for (; 2 * half >= least - 1e-6 && half > 1; half *= 0.7)
            {
                var shortfall = 1 - 2 * half / form.Width;
                var stretch = Stretch.Of(line, centre, half, ReadsBackwards);
                var isColumn = Columns.IsSteep(stretch.Chord) && MayBeColumn(form);
                if (isColumn)
                    stretch = Stretch.Of(line, centre, half, stretch.Rises);
                var set = isColumn ? TextForms.AsColumn(form, typesetter) : form;
                if (OfferStraight(stretch, 2 * half, set, stretch.Facing(slot.Style.LineSides[0]), 0.6 * shortfall))
                    break;
            }
        }
    }

    private double[] WidthsOf(TextForm form, bool isColumn)
    {
        if (isColumn)
            return TextPath.Widths(VerticalText.AdvancesOf(form.Lines[0], typesetter), form);
        if (!ReferenceEquals(form, lastWidths.Form))
            lastWidths = (form, WidthsInRow(form));
        return lastWidths.Widths;
    }

    /// <summary>Text that was measured elsewhere is bent in even pieces, each about as wide as a letter.</summary>
    private double[] WidthsInRow(TextForm form)
    {
        if (!slot.FixedSize)
            return TextPath.Widths(typesetter.Shape(form.Lines[0]).ClusterAdvances, form);

        var letters = (int)Math.Ceiling(form.Width / (UsualLetter * form.FontSize));
        return [.. Enumerable.Repeat(form.Width / letters, letters)];
    }

    /// <summary>The middle is only a habit, but an end that was asked for outweighs bends and crossings.</summary>
    private double PenaltyOfStation(double share) => slot.Style.Along switch
    {
        Station.Start => WeightOfEnd * share,
        Station.End => WeightOfEnd * (1 - share),
        _ => 0.2 * Math.Abs(2 * share - 1),
    };

    private static double Slack(Polyline line, TextForm form) =>
        line.Length == 0 ? -1 : line.Length + 2 * Overhang * Math.Min(form.Height, form.Width) - form.Width;

    private IEnumerable<double> Centres(Polyline line, double play, double step)
    {
        var middle = line.Length / 2;
        for (var i = -(int)(play / step); i * step <= play; i++)
            yield return middle + i * step;
        if (hint is not null)
            yield return Math.Clamp(line.Locate(hint.X, hint.Y).Along, middle - play, middle + play);
        if (slot.Earlier is { } earlier)
            yield return Math.Clamp(line.Locate(earlier.X, earlier.Y).Along, middle - play, middle + play);
    }

    private void OfferAt(Polyline line, double centre, TextForm form, LineSide side, double penalty)
    {
        if (slot.Style.Orientation == Orientation.Level)
        {
            OfferLevel(line, centre, form, penalty);
            return;
        }

        var stretch = Stretch.Of(line, centre, form.Width / 2, ReadsBackwards);
        if (Columns.IsSteep(stretch.Chord) && MayBeColumn(form))
            OfferColumn(line, centre, stretch.Rises, TextForms.AsColumn(form, typesetter), side, penalty);
        else
            OfferOn(line, centre, stretch, form, isColumn: false, side, penalty);
    }

    private bool MayBeColumn(TextForm form) => Columns.Suit(slot.Kind, slot.Style, form.Lines[0]);

    /// <summary>A column may be longer than its row, and so may not fit where that does.</summary>
    private void OfferColumn(Polyline line, double centre, bool rises, TextForm column, LineSide side, double penalty)
    {
        var stretch = Stretch.Of(line, centre, column.Width / 2, readsBackwards: rises);
        var fits = Math.Abs(centre - line.Length / 2) <= Slack(line, column) / 2 + BoxGeometry.Tolerance;
        if (!fits || !Columns.RunsDown(stretch.Chord))
            return;

        OfferOn(line, centre, stretch, column, isColumn: true, side, penalty);
    }

    private void OfferOn(Polyline line, double centre, in Stretch stretch, TextForm form, bool isColumn, LineSide side, double penalty)
    {
        side = stretch.Facing(side);
        penalty += 0.05 * Math.Abs(stretch.Chord.Sin);
        var curves = stretch.Stray > StraightEnough * form.Height && slot.Style.MaxTurn > 0;
        if (!curves || !OfferCurved(line, centre, stretch, form, WidthsOf(form, isColumn), Lift(form, side), penalty))
            OfferStraight(stretch, form.Width, form, side, penalty);
    }

    private void OfferLevel(Polyline line, double centre, TextForm form, double penalty)
    {
        var (x, y) = line.At(centre);
        pool.Offer(new(new(new Box(x, y, form.Width, form.Height)), form), penalty);
    }

    private double Lift(TextForm form, LineSide side) =>
        side == LineSide.On ? 0 : (form.Height / 2 + slot.Style.LineOffset) * (side == LineSide.Above ? 1 : -1);

    private bool OfferStraight(in Stretch stretch, double length, TextForm form, LineSide side, double penalty)
    {
        var (chord, stray) = (stretch.Chord, stretch.Stray / form.Height);
        if (stray > FarthestOff || chord.Width < 0.85 * length)
            return false;
        var baseline = side switch
        {
            LineSide.Above => stretch.Highest,
            LineSide.Below => stretch.Lowest,
            _ => (stretch.Lowest + stretch.Highest) / 2,
        };
        var lift = Lift(form, side) + baseline;
        var box = chord with { X = chord.X - lift * chord.Sin, Y = chord.Y + lift * chord.Cos, Width = form.Width, Height = form.Height };
        pool.Offer(new(new(box), form), penalty + 0.35 * stray / FarthestOff);
        return true;
    }

    private bool OfferCurved(
        Polyline line, double centre, in Stretch stretch, TextForm form, double[] widths, double lift, double penalty)
    {
        var backwards = stretch.Backwards;
        var mayBeColumn = MayBeColumn(form);
        var isColumn = mayBeColumn && Columns.RunsDown(stretch.Chord);
        var guide = GuideOf(line, backwards ? -lift : lift);
        var boxes = TextPath.Set(
            guide.Path, guide.Along(centre), backwards, widths, form.Height, slot.Style.MaxTurn, out var bend,
            mayBeInverted: isColumn || ReadsBackwards is not null);
        if (boxes is null || boxes.Length < 2)
            return false;

        // Smoothing and lifting must not have taken the text off its line, or a meander through it.
        var near = line.Around(centre - form.Width, centre + form.Width);
        if (!(lift == 0 ? LieOn(near, boxes, backwards) : LieBeside(near, boxes, lift)))
            return false;

        // Its angle says how it is drawn, which must be as it was measured.
        var footprint = Footprint.OfGlyphs(boxes);
        if (mayBeColumn && Columns.RunsDown(footprint.Hull) != isColumn)
            return false;

        pool.Offer(new(footprint, form), penalty + 0.1 + 0.25 * Math.Min(bend / 1.5, 1));
        return true;
    }

    private static bool LieOn(ReadOnlySpan<(double X, double Y)> line, Box[] clusters, bool backwards)
    {
        var segment = 0;
        for (var i = 0; i < clusters.Length; i++)
        {
            ref readonly var box = ref clusters[backwards ? clusters.Length - 1 - i : i];
            if (!Plane.IsNearPath(box.X, box.Y, line, FarthestOff * box.Height, ref segment))
                return false;
        }

        return true;
    }

    private static bool LieBeside(ReadOnlySpan<(double X, double Y)> line, Box[] clusters, double lift)
    {
        foreach (ref readonly var box in clusters.AsSpan())
        {
            var off = Plane.DistanceToPath(box.X, box.Y, line);
            if (off < NearestBeside * box.Height || off > Math.Abs(lift) + box.Height)
                return false;
        }

        return true;
    }

    private Guide GuideOf(Polyline line, double offset)
    {
        foreach (var known in guides)
        {
            if (known.Line == line && known.Offset == offset)
                return known;
        }

        // Text beside a line may sweep past small meanders; text on it must follow more closely.
        var step = line.Length / Math.Ceiling(line.Length / (slot.Height / 5));
        var smoothed = TextPath.Smoothed(line, step, slot.Height * (offset == 0 ? 1.2 : 2.2), offset);
        var path = new Polyline(smoothed);
        guides.Add(new Guide(line, offset, path, step, path.DistancesOf(smoothed)));
        return guides[^1];
    }

    /// <summary>A part of the line: its chord in reading direction, and how far the line strays below and above that.</summary>
    private readonly record struct Stretch(Box Chord, bool Backwards, double Lowest, double Highest)
    {
        public double Stray => (Highest - Lowest) / 2;

        /// <summary>Whether the line, in its own direction, runs upwards here.</summary>
        public bool Rises => Chord.Sin > 0 != Backwards;

        /// <summary>A side of the line as a side of its text.</summary>
        public LineSide Facing(LineSide side) =>
            side is LineSide.Left or LineSide.Right ? (side == LineSide.Left == Backwards ? LineSide.Below : LineSide.Above) : side;

        public static Stretch Of(Polyline line, double centre, double half, bool? readsBackwards)
        {
            var inner = line.Between(centre - half, centre + half, out var from, out var to);
            var backwards = readsBackwards ?? Plane.RunsBackwards(to.X - from.X, to.Y - from.Y);
            var chord = backwards ? BoxGeometry.OfSegment(to.X, to.Y, from.X, from.Y) : BoxGeometry.OfSegment(from.X, from.Y, to.X, to.Y);
            double lowest = 0, highest = 0;
            foreach (var (x, y) in inner)
            {
                var up = chord.ToLocal(x, y).Up;
                (lowest, highest) = (double.MinNative(lowest, up), double.MaxNative(highest, up));
            }

            return new(chord, backwards, lowest, highest);
        }
    }

    /// <summary>The path that curved text follows, and where on it each distance along the line falls.</summary>
    /// <param name="Distances">Along the path, for each step along the line.</param>
    private sealed record Guide(Polyline Line, double Offset, Polyline Path, double Step, double[] Distances)
    {
        public double Along(double distance)
        {
            var i = Math.Clamp((int)(distance / Step), 0, Distances.Length - 2);
            return Distances[i] + (distance / Step - i) * (Distances[i + 1] - Distances[i]);
        }
    }
}
