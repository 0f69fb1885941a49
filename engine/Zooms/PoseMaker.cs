using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>Makes a sheet's candidates for a label at some step, and anchors each to the ground as a pose.</summary>
internal sealed class PoseMaker(
    ZoomTile tile, LevelView view, LabelField labels, RankedPlaces places, FontLibrary fonts)
{
    /// <summary>In px. A vector tile's coordinates reach only so far beyond it.</summary>
    private const double LongestPath = 900;

    /// <summary>
    /// In px, how far above a tiny country's middle its name may stand. Its capital's may be in between.
    /// </summary>
    private static readonly double[] Lifts = [0, -8, 8, -14, 14, -22, 22];

    /// <summary>
    /// A name that overflows its area costs more than any that fits, and a little more for each further try.
    /// </summary>
    private const float OverflowCost = 0.9f;
    private const float CostOfNextTry = 0.004f;

    private static readonly double[] SharesOfGround = [1, 0.7, 0.5, 0.35, 0.2];

    private readonly Surroundings surroundings = new(tile.Area);
    private readonly Foresight foresight = new(tile.Range, view, places);

    private CandidateMaker Maker => field ??= MakerAmong([]);

    /// <summary>On a readable map, no other name comes nearer to a symbol than its own.</summary>
    public Rect SymbolOf(LabelStyle style)
    {
        var half = style.IconBox is { } icon ? Math.Max(icon.Width, icon.Height) / 2 : style.SymbolRadius;
        if (tile.Area.Options.Objective == Objective.Readable && half > 0)
            half = Math.Max(half, style.Distance - style.Padding);
        return Rect.Around(0, 0, half, half);
    }

    /// <summary>Without any, the label's reason says why.</summary>
    public PoseList PosesOf(TileLabel label, int look, int step)
    {
        if (label.Slot.Pin is { } pin)
            return new PoseList(step, look, [default], _ => Pinned(label.Slot, pin, look, step));
        if (label.Slot is { Kind: FeatureKind.Point, Style.Layer: not null })
            return LayerPoses.RoundPoint(label.Slot, look, step);

        var slot = view.At(label, look, step);
        var made = MakerFor(label, slot, step).For(slot, HintInLevel(label), current: null);
        var candidates = view.IsLast(step) ? made.Items : WithoutNeedlessTurns(made.Items, slot);
        candidates = foresight.Weigh(candidates, label, slot, look, step);
        if (candidates.Length == 0 && made.Reason is not (OmissionReason.OverLimit or OmissionReason.KeepOut))
            candidates = foresight.Weigh(Overflowing(label, slot, look, step), label, slot, look, step);
        if (candidates.Length == 0)
            label.Reason = made.Items.Length == 0 ? made.Reason : OmissionReason.AreaTooSmall;
        return InOrder(candidates, slot, look, step);
    }

    /// <param name="slot">As <see cref="LevelView"/> presents it.</param>
    public PoseList PosesOf(Slot slot, int look, int step) =>
        InOrder(Maker.For(slot, hint: null, current: null).Items, slot, look, step);

    /// <summary>A plump area will soon hold its name level, so the name does not stand on end in it meanwhile.</summary>
    private static Candidate[] WithoutNeedlessTurns(Candidate[] candidates, Slot slot)
    {
        const double TallArea = 1.6;
        const double SteepSine = 0.6;
        var bounds = slot.Geometry.EnvelopeInternal;
        var isPlump = slot.Kind == FeatureKind.Area && bounds.Height < TallArea * bounds.Width;
        return isPlump ? Array.FindAll(candidates, candidate => Math.Abs(candidate.Footprint.Hull.Sin) < SteepSine) : candidates;
    }

    /// <summary>
    /// An area has far more positions than are kept, so those under greater labels are ruled out before the thinning.
    /// </summary>
    private CandidateMaker MakerFor(TileLabel label, Slot slot, int step)
    {
        if (slot.Kind != FeatureKind.Area)
            return Maker;

        var greater = labels.GreaterOn(label, view.InGroundUnits(slot.Reach), step);
        return greater.Count == 0 ? Maker : MakerAmong(greater.ConvertAll(other => view.Standing(other, step)));
    }

    private CandidateMaker MakerAmong(List<StandingLabel> standing) =>
        new(tile.Area, surroundings, new StandingLabels(standing), fonts) { DrawsLeaders = false };

    private PoseList InOrder(Candidate[] candidates, Slot slot, int look, int step)
    {
        // An insertion sort keeps equals in their order, and there are only a few dozen.
        var order = new byte[candidates.Length];
        var prices = new Price[candidates.Length];
        for (var next = 0; next < candidates.Length; next++)
        {
            var price = new Price(candidates[next].Cost, candidates[next].Concession);
            var at = next;
            for (; at > 0 && price.IsBelow(prices[at - 1]); at--)
                (prices[at], order[at]) = (prices[at - 1], order[at - 1]);
            (prices[at], order[at]) = (price, (byte)next);
        }

        var line = slot.Kind == FeatureKind.Line && candidates.Length > 0 ? Polyline.Of(slot.Geometry) : null;
        return new PoseList(step, look, prices, index => Anchored(candidates[order[index]], slot, line, look, step));
    }

    /// <summary>A point's advice is a side, and any other is a place on the ground.</summary>
    private Hint? HintInLevel(TileLabel label)
    {
        if (label.Given.Hint is not { } hint)
            return null;
        var (slot, scale) = (label.Slot, view.Scale);
        return slot.Kind == FeatureKind.Point
            ? hint with { X = slot.X * scale + hint.X - slot.X, Y = slot.Y * scale + hint.Y - slot.Y }
            : hint with { X = hint.X * scale, Y = hint.Y * scale };
    }

    /// <summary>Where a sheet would put a name outside its small area, a web map centres it there. Further in, it will fit.</summary>
    private Candidate[] Overflowing(TileLabel label, Slot slot, int look, int step)
    {
        if (slot.Kind != FeatureKind.Area || slot.IsNamedBeside || !ZoomSlots.MayOverflow(label.Slot.Looks[look].Style))
            return [];
        if (!view.IsLast(step) && !ZoomSlots.IsWorthOverflowing(slot.Geometry.Area, slot.Height, slot, slot.Style))
            return [];

        // An area that its name may overhang has neighbours, which the name must not seem to claim.
        var hasNeighbours = slot.Style.Overhang > 0;
        List<Candidate> overflowing = [];
        foreach (var form in view.FormsOf(slot).Where(form => (form.Fitting & ~Fitting.Wrap) == 0))
        {
            foreach (var lift in hasNeighbours ? Lifts : [0])
            {
                Position? side = lift switch { > 0 => Position.T, < 0 => Position.B, _ => null };
                var box = new Box(slot.X, slot.Y + lift + Math.Sign(lift) * form.Height / 2, form.Width, form.Height);
                if (!tile.Area.Frame.Contains(box.Bounds()) || (hasNeighbours && EverMeetsNeighbour(box, slot)))
                    continue;

                var outside = form with { Fitting = form.Fitting | Fitting.Outside };
                var cost = Math.Min(1, OverflowCost + CostOfNextTry * overflowing.Count);
                overflowing.Add(new Candidate(new Footprint(box), outside) { Cost = cost, Position = side });
            }
        }

        return [.. overflowing];
    }

    /// <summary>On the way in, the ground under a name shrinks towards its anchor.</summary>
    private bool EverMeetsNeighbour(Box name, Slot slot) => Array.Exists(SharesOfGround, share =>
    {
        var x = double.Lerp(slot.X, name.X, share);
        var y = double.Lerp(slot.Y, name.Y, share);
        var ground = new Box(x, y, share * name.Width, share * name.Height);
        return surroundings.MeetsNeighbour(Footprint.WithLeader(ground, new Leader(slot.X, slot.Y, x, y)));
    });

    /// <summary>The curve that a sheet gave a pinned name. Null if it is straight.</summary>
    private static AnchoredPath? CurveOf(Slot slot, Pin pin, TextForm form, double angle, int step)
    {
        var mayBend = slot.Kind != FeatureKind.Point && form.Lines.Count == 1;
        if (!mayBend || pin.Setting is not { Curve: { Count: > 1 } curve })
            return null;

        var (sin, cos) = Math.SinCos(angle);
        var text = new Polyline(
            [.. curve.Select(bend => (bend.Along * cos - bend.Up * sin, bend.Along * sin + bend.Up * cos))]);
        return text.Length is > 0 and <= LongestPath ? AnchoredPath.Under(text, step, lift: 0) : null;
    }

    /// <summary>The lines of a web map's label are aligned by its side.</summary>
    private static Position? SideOf(Pin pin, TextForm form) => (pin.Setting?.Align, form.Lines.Count) switch
    {
        (TextAlign.Left, > 1) => Position.R,
        (TextAlign.Right, > 1) => Position.L,
        _ => null,
    };

    /// <summary>A name that was a key number on a sheet is set in full.</summary>
    private TextForm FormOf(Slot slot, Pin pin) => pin.Setting is { } kept && !kept.Fitting.HasFlag(Fitting.Key)
        ? KeptForms.Like(kept with { Fitting = kept.Fitting & ~Fitting.Callout }, slot, fonts.For(slot.Style))
        : view.FormsOf(slot)[0];

    private Pose Pinned(Slot given, Pin pin, int look, int step)
    {
        var slot = view.InLook(given, look);
        var form = FormOf(slot, pin);
        var angle = Math.IEEERemainder(PinnedLabels.RadiansOf(slot, pin), Math.Tau);
        var path = CurveOf(slot, pin, form, angle, step);
        var spot = slot.Geometry.Coordinate;
        var isBesidePoint = slot.Kind == FeatureKind.Point && Plane.Length(pin.X - spot.X, pin.Y - spot.Y) < ZoomSlots.RadiusOf(given) / 2;
        var (x, y) = isBesidePoint ? (spot.X, spot.Y) : (pin.X, pin.Y);
        return new Pose
        {
            X = x,
            Y = y,
            Look = look,
            Form = form,
            OffsetX = pin.X - x,
            OffsetY = pin.Y - y,
            Angle = path is null ? angle : 0,
            Path = path,
            Position = SideOf(pin, form),
            Symbol = isBesidePoint ? SymbolOf(slot.Style) : default,
            Influence = Influence.Pin,
        };
    }

    private Pose? Anchored(in Candidate candidate, Slot slot, Polyline? line, int look, int step)
    {
        var growth = LevelView.GrowthOf(slot.Kind, step);
        var form = Magnified(candidate.Form, growth);
        var box = candidate.Middle;
        var isCurved = candidate.Footprint.Parts is not null;
        if (candidate.HasLeader || (isCurved && form.Width > LongestPath))
            return null;

        var isBeside = slot.Kind == FeatureKind.Point || candidate.Position is not null;
        var (x, y) = isBeside ? (slot.X, slot.Y) : (box.X, box.Y);
        if (slot.IsNamedBeside && candidate.Position is { } side)
        {
            // Anchored at the area's middle, the name would come to lie on it as it grows.
            var offset = BesideArea.OffsetOf(candidate.Form, side, slot.Style.Distance, Math.Atan2(box.Sin, box.Cos));
            (x, y) = (box.X - offset.X, box.Y - offset.Y);
        }

        AnchoredPath? path = null;
        if (isCurved)
            (x, y, path) = Curved(candidate.Footprint.Parts!, line, growth, step);
        else if (line is not null && slot.Style.Orientation != Orientation.Level)
            (x, y, path) = Straight(box, line, growth, step);

        return LayerPoses.OnLine(slot, new Pose
        {
            X = x / view.Scale,
            Y = y / view.Scale,
            Look = look,
            Form = form,
            OffsetX = isBeside ? growth * (box.X - x) : 0,
            OffsetY = isBeside ? growth * (box.Y - y) : 0,
            Angle = path is null ? Math.Atan2(box.Sin, box.Cos) : 0,
            Path = path,
            Symbol = slot.Kind == FeatureKind.Point ? SymbolOf(slot.Style) : default,
            Position = candidate.Position,
            Influence = candidate.Influence,
        });
    }

    public static TextForm Magnified(TextForm form, double growth) => growth == 1 ? form : form with
    {
        FontSize = Math.Round(form.FontSize * growth, 6),
        LetterSpacing = Math.Round(form.LetterSpacing * growth, 6),
        Width = form.Width * growth,
        Height = form.Height * growth,
    };

    /// <summary>The anchor is on the line itself, or else the name would leave it on the way in.</summary>
    private static (double X, double Y, AnchoredPath Path) Straight(in Box box, Polyline line, double growth, int step)
    {
        var (x, y) = line.At(line.Locate(box.X, box.Y).Along);
        return (x, y, AnchoredPath.Straight(box.Cos, box.Sin, step, lift: -box.ToLocal(x, y).Up * growth));
    }

    private static (double X, double Y, AnchoredPath Path) Curved(Box[] glyphs, Polyline? line, double growth, int step)
    {
        (double X, double Y) OnScreen(in Box glyph, double along) =>
            (growth * (glyph.X + along * glyph.Cos), growth * (glyph.Y + along * glyph.Sin));

        var spots = new (double X, double Y)[glyphs.Length + 2];
        spots[0] = OnScreen(glyphs[0], -glyphs[0].Width / 2);
        for (var i = 0; i < glyphs.Length; i++)
            spots[i + 1] = OnScreen(glyphs[i], 0);
        spots[^1] = OnScreen(glyphs[^1], glyphs[^1].Width / 2);

        var text = new Polyline(spots);
        var middle = AnchoredPath.DirectionAt(text, text.Length / 2);
        var (x, y) = (middle.X / growth, middle.Y / growth);
        if (line is not null)
            (x, y) = line.At(line.Locate(x, y).Along);
        return (x, y, AnchoredPath.Under(text, step, lift: -middle.ToLocal(x * growth, y * growth).Up));
    }
}
