using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;

namespace MapLabel.Engine.Candidates;

/// <summary>Positions along a line: straight where the line is nearly so, else curved along a smoothed copy of it.</summary>
internal sealed class LineCandidates(CandidatePool pool, Slot slot, Hint? hint, int samples, Typesetter typesetter)
{
    /// <summary>How far text may run past each end of its line, in line heights.</summary>
    public const double Overrun = 0.4;

    // How far the line may stray from the middle of the text, in line heights.
    private const double StraightEnough = 0.14;
    private const double FarthestOff = 0.45;

    private const double LeastStep = 1.5;

    private readonly Polyline[] lines = [.. Polyline.PartsOf(slot.Geometry)];
    private readonly Dictionary<(Polyline, double), Guide> guides = [];

    public bool IsTooShortFor(TextForm form) => lines.All(line => Slack(line, form) < 0);

    public void Offer(TextForm form)
    {
        var slack = lines.Sum(line => Math.Max(Slack(line, form), 0));
        var step = Math.Max(LeastStep, slack * slot.Style.LineSides.Count / samples);
        var longest = lines.Max(line => line.Length);
        var widths = new Lazy<double[]>(() => TextPath.Widths(typesetter.Shape(form.Lines[0]).ClusterAdvances, form), isThreadSafe: false);
        for (var rank = 0; rank < slot.Style.LineSides.Count; rank++)
        {
            foreach (var line in lines.Where(line => Slack(line, form) >= 0))
            {
                foreach (var centre in Centres(line, Slack(line, form) / 2, step))
                {
                    var offMiddle = Math.Abs(2 * centre / line.Length - 1);
                    var flaw = 0.2 * offMiddle + 0.15 * (1 - line.Length / longest) + 0.25 * rank / slot.Style.LineSides.Count;
                    OfferAt(line, centre, form, widths, slot.Style.LineSides[rank], flaw);
                }
            }
        }
    }

    private static double Slack(Polyline line, TextForm form) => line.Length == 0 ? -1 : line.Length + 2 * Overrun * form.Height - form.Width;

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

    private void OfferAt(Polyline line, double centre, TextForm form, Lazy<double[]> widths, LineSide side, double flaw)
    {
        var (from, to) = (line.At(centre - form.Width / 2), line.At(centre + form.Width / 2));
        var backwards = Plane.RunsBackwards(to.X - from.X, to.Y - from.Y);
        var chord = backwards ? BoxGeometry.OfSegment(to.X, to.Y, from.X, from.Y) : BoxGeometry.OfSegment(from.X, from.Y, to.X, to.Y);
        double lowest = 0, highest = 0;
        foreach (var (x, y) in line.Between(centre - form.Width / 2, centre + form.Width / 2))
        {
            var up = chord.ToLocal(x, y).Up;
            (lowest, highest) = (Math.Min(lowest, up), Math.Max(highest, up));
        }

        var stray = (highest - lowest) / 2 / form.Height;
        var lift = side == LineSide.On ? 0 : (form.Height / 2 + slot.Style.LineOffset) * (side == LineSide.Above ? 1 : -1);
        flaw += 0.05 * Math.Abs(chord.Sin);
        if (stray > StraightEnough && slot.Style.MaxTurn > 0 && OfferCurved(line, centre, backwards, form, widths.Value, lift, flaw))
            return;
        if (stray > FarthestOff || chord.Width < 0.85 * form.Width)
            return;

        lift += side switch { LineSide.Above => highest, LineSide.Below => lowest, _ => (lowest + highest) / 2 };
        var box = chord with { X = chord.X - lift * chord.Sin, Y = chord.Y + lift * chord.Cos, Width = form.Width, Height = form.Height };
        pool.Offer(new(new(box), form), flaw + 0.35 * stray / FarthestOff);
    }

    private bool OfferCurved(Polyline line, double centre, bool backwards, TextForm form, double[] widths, double lift, double flaw)
    {
        var guide = GuideOf(line, backwards ? -lift : lift);
        var boxes = TextPath.Set(guide.Path, guide.Along(centre), backwards, widths, form.Height, slot.Style.MaxTurn, out var bend);
        if (boxes is null || boxes.Length < 2)
            return false;

        // Smoothing and lifting must not have taken the text off its line, or a meander through it.
        var near = line.Slice(Math.Max(centre - form.Width, 0), Math.Min(centre + form.Width, line.Length));
        foreach (var box in boxes)
        {
            var off = near.Locate(box.X, box.Y).Off;
            if (lift == 0 ? off > FarthestOff * form.Height : off < 0.42 * form.Height || off > Math.Abs(lift) + form.Height)
                return false;
        }

        pool.Offer(new(Footprint.OfGlyphs(boxes), form), flaw + 0.1 + 0.25 * Math.Min(bend / 1.5, 1));
        return true;
    }

    private Guide GuideOf(Polyline line, double offset)
    {
        if (guides.TryGetValue((line, offset), out var guide))
            return guide;

        // Text beside a line may sweep past small meanders; text on it must follow more closely.
        var step = line.Length / Math.Ceiling(line.Length / (slot.Height / 5));
        return guides[(line, offset)] = new(TextPath.Smoothed(line, step, slot.Height * (offset == 0 ? 1.2 : 2.2), offset), step);
    }

    /// <summary>The path that curved text follows, and where on it each distance along the line falls.</summary>
    private sealed class Guide
    {
        private readonly double[] along;
        private readonly double step;

        public Guide((double X, double Y)[] spots, double step)
        {
            (Path, along, this.step) = (new(spots), new double[spots.Length], step);
            for (var i = 1; i < spots.Length; i++)
                along[i] = along[i - 1] + Plane.Length(spots[i].X - spots[i - 1].X, spots[i].Y - spots[i - 1].Y);
        }

        public Polyline Path { get; }

        public double Along(double distance)
        {
            var i = Math.Clamp((int)(distance / step), 0, along.Length - 2);
            return along[i] + (distance / step - i) * (along[i + 1] - along[i]);
        }
    }
}
