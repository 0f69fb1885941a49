using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Sets a shown label again, on the same anchor and side: in another look, along its line as that now bends, or with less fitting.
/// In one of our own styles its present pose is legal for ever, so the label can always do without.
/// </summary>
internal sealed class Restyling(ZoomTile tile, LevelView view, PoseMaker poses)
{
    /// <summary>
    /// In line heights: text that strays less from its line is left alone, and text that is lifted more stands beside it.
    /// </summary>
    private const double CloseEnough = 0.12;
    private const double LeastLift = 0.46;

    /// <summary>Steep text may tip this far past the vertical, as a cosine.</summary>
    private const double MostTip = -0.2;

    /// <summary>How far an anchor may slip, in px.</summary>
    private const double MostSlip = 2;

    /// <summary>Whether a line's or an area's label has nothing to gain in its present look. Most have not.</summary>
    public bool IsContent(TileLabel label, int step)
    {
        var pose = label.Pose;
        if (label.Slot.Kind == FeatureKind.Area)
            return (pose.Form.Fitting & ~Fitting.Wrap) == 0;
        if (pose.Path is null || pose.Form.Fitting != Fitting.None || label.Slot.Pin is not null)
            return false;

        var scale = tile.Range.ScaleAt(step);
        var line = Polyline.Of(label.Slot.Geometry);
        var along = line.Locate(pose.X, pose.Y).Along;
        var half = pose.Form.Width / 2 / scale;
        return Follows(pose, line.Slice(along - half, along + half), scale);
    }

    /// <summary>The best first. For another look, the last is the present pose in that look.</summary>
    public IEnumerable<Pose> PosesOf(TileLabel label, int look, int step)
    {
        var present = label.Pose;
        var slot = view.InLook(label.Slot, look);
        if (slot.Pin is null && slot.Kind == FeatureKind.Point)
        {
            var isOfLayer = slot.Style.Layer is not null;
            return [isOfLayer ? LayerPoses.InLook(slot, present, look) : BesidePoint(slot, present, look)];
        }

        if (slot is { IsNamedBeside: true, Pin: null } && present.Position is { } side)
            return look == present.Look ? [] : [BesideItsArea(slot, present, side, look)];

        var isLevelOnLine = slot.Kind == FeatureKind.Line && present.Path is null;
        var isSettled = slot.Pin is not null || present.Position is not null || isLevelOnLine;
        var better = isSettled ? [] : slot.Kind == FeatureKind.Line ? AlongLine(slot, present, look, step) : InArea(label, look, step);
        var all = look == present.Look ? better : better.Append(present.With(look, FormLike(present, slot)));
        return all.Select(pose => LayerPoses.OnLine(slot, pose));
    }

    private static double RoundedAngle(Pose pose) => pose.Path is null ? pose.Angle : 0;

    private TextForm FormLike(Pose present, Slot slot)
    {
        var forms = view.FormsOf(slot).FindAll(form => (form.Fitting & ~Fitting.Wrap) == 0);
        return forms.MinBy(form => Math.Abs(form.Lines.Count - present.Form.Lines.Count))!;
    }

    private Pose BesideItsArea(Slot slot, Pose present, Position side, int look)
    {
        var form = FormLike(present, slot);
        var (right, up) = BesideArea.OffsetOf(form, side, slot.Style.Distance, present.Angle);
        return new Pose
        {
            X = present.X,
            Y = present.Y,
            Look = look,
            Form = form,
            OffsetX = right,
            OffsetY = up,
            Angle = present.Angle,
            Position = side,
        };
    }

    /// <summary>It keeps its position if the new look has that, and otherwise moves as little as it can.</summary>
    private Pose BesidePoint(Slot slot, Pose present, int look)
    {
        var (style, form) = (slot.Style, FormLike(present, slot));
        var ring = present.Angle == 0
            ? PointRing.Round(style, 0, 0, form)
            : new PointRing(0, 0, form.Width, form.Height, PointRing.DistanceOf(style));
        var staysCentred = present.Position == Position.C && style.SymbolRadius == 0;
        var bearing = present.Position switch
        {
            Position.C or null => PointRing.BearingOf(Position.T),
            { } side when style.Positions.Contains(side) && slot.Looks[present.Look].Style.Positions.Count > 0 => PointRing.BearingOf(side),
            _ => ring.BearingTowards(present.OffsetX, present.OffsetY),
        };
        var box = staysCentred ? default : ring.At(bearing).TurnedAbout(0, 0, present.Angle);
        return new Pose
        {
            X = present.X,
            Y = present.Y,
            Look = look,
            Form = form,
            OffsetX = box.X,
            OffsetY = box.Y,
            Angle = present.Angle,
            Symbol = poses.SymbolOf(style),
            Position = staysCentred ? Position.C : PointRing.PositionAt(bearing),
            Influence = present.Influence,
        };
    }

    /// <summary>The forms that now fit round the anchor and are gentler than the present one.</summary>
    private IEnumerable<Pose> InArea(TileLabel label, int look, int step)
    {
        var present = label.Pose;
        var isRestyled = look != present.Look;
        if (!isRestyled && (present.Form.Fitting & ~Fitting.Wrap) == 0)
            yield break;

        var hasConceded = present.Form.Uses(Placement.Concessions);
        var slot = view.At(label, look, step);
        var outline = Outline.Of((NetTopologySuite.Geometries.Polygon)slot.Geometry);
        foreach (var form in view.FormsOf(slot).Where(form => !form.Uses(Fitting.Outside)))
        {
            if (!isRestyled && form.Fitting == present.Form.Fitting)
                yield break;

            var keepsAngle = form.Uses(Fitting.Rotate) || slot.Style.HasRelation(RelationKind.ParallelTo);
            var angle = keepsAngle ? RoundedAngle(present) : double.DegreesToRadians(slot.Values.Angle);
            var (sin, cos) = Math.SinCos(angle);
            var isWrappedMore = form.Lines.Count > present.Form.Lines.Count && !hasConceded && !isRestyled;
            if (isWrappedMore
                || !outline.Contains(new Box(present.X * view.Scale, present.Y * view.Scale, form.Width, form.Height, cos, sin)))
                continue;

            var onScreen = PoseMaker.Magnified(form, ZoomRange.GrowthAt(step));
            yield return new Pose
            {
                X = present.X,
                Y = present.Y,
                Look = look,
                Form = onScreen,
                Angle = angle,
                Influence = present.Influence
            };
        }
    }

    private IEnumerable<Pose> AlongLine(Slot slot, Pose present, int look, int step)
    {
        var scale = tile.Range.ScaleAt(step);
        var line = Polyline.Of(slot.Geometry);
        var along = line.Locate(present.X, present.Y).Along;
        var half = slot.Width / 2 / scale;
        var isWhole = along >= half && along + half <= line.Length;
        var stretch = line.Slice(along - half, along + half);
        if (look == present.Look && (!isWhole || Follows(present, stretch, scale)))
            yield break;

        var side = SideOf(present, slot.Style);
        var shown = view.At(view.InLevel(slot with { Geometry = stretch.ToLineString() }), look, step);
        var plain = shown with { Style = shown.Style.WholeOn(side) };
        var (x, y) = line.At(along);
        bool StaysPut(Pose pose) =>
            Plane.Length(pose.X - x, pose.Y - y) * scale <= MostSlip && pose.Path!.RunsLike(present.Path!)
                && SideOf(pose, slot.Style) == side;
        yield return poses.PosesOf(plain, look, step).All().FirstOrDefault(StaysPut)
            ?? AcrossBends(slot, stretch, (x, y), present, look, step);
    }

    /// <summary>Where the line has become too crooked to follow, its name lies along its general course.</summary>
    private Pose AcrossBends(Slot slot, Polyline stretch, (double X, double Y) anchor, Pose present, int look, int step)
    {
        var (from, to) = (stretch.Vertices[0], stretch.Vertices[^1]);
        var side = SideOf(present, slot.Style);
        if (!present.Path!.RunsTowards(to.X - from.X, to.Y - from.Y))
            (from, to) = (to, from);
        var chord = BoxGeometry.OfSegment(from.X, from.Y, to.X, to.Y);
        var lift = side == LineSide.On ? 0 : (slot.Height / 2 + slot.Style.LineOffset) * (side == LineSide.Above ? 1 : -1);

        // A meander may have turned it over by now. Upright again, it keeps to the same bank.
        var readsUpright = slot.Style.Orientation == Orientation.Upright && slot.Values.Elevation is null;
        var mayBeColumn = Columns.Suit(slot.Kind, slot.Style, slot.Text);
        var isTurnedOver = mayBeColumn ? Columns.RunsBackwards(chord) : chord.Cos < MostTip;
        var way = readsUpright && isTurnedOver ? -1 : 1;
        return new Pose
        {
            X = anchor.X,
            Y = anchor.Y,
            Look = look,
            Form = view.FormsOf(slot)[0],
            Path = AnchoredPath.Straight(way * chord.Cos, way * chord.Sin, step, way * lift),
        };
    }

    private static LineSide SideOf(Pose pose, LabelStyle style)
    {
        var lift = pose.Path!.Lift / pose.Form.Height;
        var isOn = Math.Abs(lift) < LeastLift && style.LineSides.Contains(LineSide.On);
        return isOn || style.LineSides is [LineSide.On] ? LineSide.On : lift > 0 ? LineSide.Above : LineSide.Below;
    }

    private bool Follows(Pose pose, Polyline stretch, double scale)
    {
        var path = pose.Path!;
        var tolerance = CloseEnough * pose.Form.Height;
        var isOffCentre = Math.Abs(path.Lift) > tolerance && Math.Abs(path.Lift) < LeastLift * pose.Form.Height;
        if (isOffCentre || pose.Form.Fitting != Fitting.None)
            return false;

        foreach (var way in (ReadOnlySpan<int>)[-1, 1])
        {
            var half = path.Half(way, scale / tile.Range.ScaleAt(path.Step));
            foreach (var share in (ReadOnlySpan<double>)[0, 0.15, 0.3, 0.45])
            {
                var (x, y) = half.At(share * pose.Form.Width);
                if (Plane.DistanceToPath(pose.X + x / scale, pose.Y + y / scale, stretch.Vertices) * scale > tolerance)
                    return false;
            }
        }

        return true;
    }
}
