using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using Point = NetTopologySuite.Geometries.Point;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Makes the poses that a label had on an earlier web map, in today's words and type. They are not sought among
/// candidates, which depend on how its line was cut and on who was in its way.
/// </summary>
internal sealed class EarlierPoses(ZoomRange range, LevelView view, PoseMaker maker, FontLibrary fonts)
{
    /// <summary>In px. An anchor that is farther from its line has been left behind by new data.</summary>
    public const double OnItsLine = 2;

    /// <summary>In px. A name stays put if today's style would move it no more than this.</summary>
    private const double SlightChange = 1;

    /// <summary>What the tiles' rounding does to an offset, in px, and to an angle, in radians.</summary>
    private const double SameOffset = 0.05;
    private const double SameAngle = 0.01;

    /// <summary>In its heights: text that is lifted less stands on its line, and not beside it.</summary>
    private const double LeastLift = 0.25;

    /// <summary>In the text's heights: a line that strays farther from its chord under the text is crooked.</summary>
    private const double LeastCrooked = 0.1;

    /// <summary>The cosine of the most that a line may slant, for a level name to count as following it.</summary>
    private const double AlongItsLine = 0.85;

    /// <summary>From a step on. Empty if its feature or its style no longer allows them.</summary>
    public List<ActiveRange> RangesOf(TileLabel label, int step)
    {
        var slot = label.Slot;
        var stages = StagesOf(slot).FindAll(stage => stage.From < label.End);
        var present = stages.FindLastIndex(stage => stage.From <= step);
        List<ActiveRange> ranges = [];
        foreach (var stage in present < 0 ? [] : stages.Skip(present))
        {
            var from = Math.Max(step, stage.From);
            var pose = PoseOf(slot, stage, slot.LookAt(from));
            if (pose is null || !IsAllowed(slot, pose, from, ranges.LastOrDefault()?.Pose))
                break;

            if (ranges.Count > 0)
                ranges[^1] = ranges[^1] with { Until = from };
            ranges.Add(new ActiveRange(from, label.End, pose));
        }

        return ranges;
    }

    private static List<EarlierStage> StagesOf(Slot slot)
    {
        if (slot.Earlier is not { Life.Stages: [.., var last] stages } earlier)
            return [];
        if (slot.Pin is not { } pin)
            return earlier.WasPinned ? [] : [.. stages];

        // A pin without an angle runs along its line, which bends otherwise at another place.
        if (slot.Kind == FeatureKind.Point || (slot.Kind == FeatureKind.Line && pin.Angle is null))
            return [];

        var turn = pin.Angle is { } degrees ? double.DegreesToRadians(degrees) - last.Angle : 0;
        var (right, up) = last.Turned(turn).Offset();
        var (shiftX, shiftY) = (pin.X - right - last.Anchor.X, pin.Y - up - last.Anchor.Y);
        return [.. stages.Select(stage => stage.Turned(turn).Shifted(shiftX, shiftY))];
    }

    /// <summary>The name keeps its very place if it still fits round its symbol there, and else its side.</summary>
    private static EarlierStage RoundPoint(EarlierStage stage, Position side, LabelStyle style, TextForm form)
    {
        var ring = stage.Angle == 0
            ? PointRing.Round(style, 0, 0, form)
            : new PointRing(0, 0, form.Width, form.Height, PointRing.DistanceOf(style));
        var nearest = ring.At(ring.BearingTowards(stage.Along, stage.Up));
        var apart = Plane.Length(nearest.X - stage.Along, nearest.Y - stage.Up);

        var isOutside = Plane.Length(stage.Along, stage.Up) > Plane.Length(nearest.X, nearest.Y);
        var play = style.Preferred.Select(position => position.Gap).Append(PointCandidates.PlayOf(style)).Max();
        var clearance = Math.Clamp(PointRing.DistanceOf(style) - style.SymbolRadius, SameOffset, SlightChange);
        if (apart <= (isOutside ? play + SlightChange : clearance))
            return stage;

        var box = ring.At(PointRing.BearingOf(side));
        return stage with { Along = box.X, Up = box.Y };
    }

    /// <summary>Null if its style now centres the name, or turns it otherwise.</summary>
    private static EarlierStage? AtPoint(EarlierStage stage, Slot slot, TextForm form)
    {
        var angle = double.DegreesToRadians(slot.Values.Angle);
        var hasItsAngle = Math.Abs(Math.IEEERemainder(stage.Angle - angle, Math.Tau)) < SameAngle;
        if (!hasItsAngle && !slot.Style.HasRelation(RelationKind.ParallelTo))
            return null;

        stage = stage with
        {
            Anchor = new Spot(slot.X, slot.Y),
            Angle = hasItsAngle ? Math.IEEERemainder(angle, Math.Tau) : stage.Angle,
        };
        return stage.Position switch
        {
            Position.C => slot.Style.SymbolRadius == 0 ? stage : null,
            { } side => RoundPoint(stage, side, slot.Style, form),
            null => null,
        };
    }

    private static (double X, double Y) OffsetOf(EarlierStage stage, Slot slot, TextForm form)
    {
        var kept = stage.Offset();
        if (!slot.IsNamedBeside || slot.Pin is not null || stage.Position is not { } side)
            return kept;

        var (right, up) = BesideArea.OffsetOf(form, side, slot.Style.Distance, stage.Angle);
        return Plane.Length(right - kept.X, up - kept.Y) <= SlightChange ? kept : (right, up);
    }

    private static AnchoredPath? PathOf(EarlierStage stage, Slot slot, TextForm form)
    {
        var lift = LiftOf(stage, slot, form);
        if (stage.Curve.Count > 0)
            return new AnchoredPath([.. stage.Curve.Select(spot => (spot.X, spot.Y))], stage.From, lift);
        if (slot.Kind != FeatureKind.Line || slot.Style.Orientation == Orientation.Level)
            return null;

        var (sin, cos) = Math.SinCos(stage.Angle);
        return AnchoredPath.Straight(cos, sin, stage.From, lift);
    }

    /// <summary>Text beside its line grows away from it.</summary>
    private static double LiftOf(EarlierStage stage, Slot slot, TextForm form)
    {
        var formerHeight = form.Height * stage.Setting.FontSize / form.FontSize;
        var growth = (form.Height - formerHeight) / 2;
        var isBeside = slot.Kind == FeatureKind.Line && !IsOnSide(LineSide.On, stage.Up / formerHeight);
        return isBeside && Math.Abs(growth) > SameOffset ? stage.Up + Math.Sign(stage.Up) * growth : stage.Up;
    }

    private static bool HasSide(LabelStyle style, Position? side) => style.Preferred.Count > 0
        ? style.Preferred.Any(preferred => preferred.Position == side)
        : style.Positions.Count == 0 || style.Positions.Any(position => position == side);

    /// <param name="lift">In the text's heights.</param>
    private static bool IsOnSide(LineSide side, double lift) => side switch
    {
        LineSide.On => Math.Abs(lift) < 2 * LeastLift,
        LineSide.Above => lift > LeastLift,
        LineSide.Below => lift < -LeastLift,
        _ => Math.Abs(lift) > LeastLift,
    };

    private static bool IsOnArea(Slot slot, Pose pose, double scale)
    {
        var reach = pose.Form.Height / scale;
        if (!slot.IsNamedBeside)
            return slot.Geometry.IsWithinDistance(new Point(pose.X, pose.Y), reach);

        // Such a name is anchored on the area's bounds, which may be turned.
        var bounds = Rect.Of(slot.Geometry);
        var diagonal = Plane.Length(bounds.Width(), bounds.Height());
        return pose.Position is not null && bounds.Grow(diagonal / 2 + reach).Contains(pose.X, pose.Y);
    }

    private static bool IsOnLine(Slot slot, Pose pose, double scale, bool isFirst)
    {
        var style = slot.Looks[pose.Look].Style;
        var line = Polyline.Of(slot.Geometry);
        var (along, off) = line.Locate(pose.X, pose.Y);
        if (pose.Path is not { } path)
            return pose.Angle == 0 && off * scale <= pose.Form.Width + pose.Form.Height + Math.Abs(style.LineOffset);
        if (off * scale > OnItsLine || !isFirst)
            return off * scale <= OnItsLine;

        var half = pose.Form.Width / 2 / scale;
        var stretch = line.Slice(Math.Max(0, along - half), Math.Min(line.Length, along + half));
        var (from, to) = (stretch.Vertices[0], stretch.Vertices[^1]);
        var chord = BoxGeometry.OfSegment(from.X, from.Y, to.X, to.Y);
        if (path.Spots is [_, (_, 0)] && Math.Abs(chord.Cos) < AlongItsLine)
            return false;

        // Text beside a crooked line may be anchored on any of its bends, so its lift does not tell its side.
        var strays = stretch.Vertices.ToArray().Max(spot => Math.Abs(chord.ToLocal(spot.X, spot.Y).Up));
        var isCrooked = strays * scale > LeastCrooked * pose.Form.Height;
        return isCrooked || style.LineSides.Any(side => IsOnSide(side, path.Lift / pose.Form.Height));
    }

    private Pose? PoseOf(Slot given, EarlierStage earlier, int look)
    {
        var slot = view.InLook(given, look);
        var form = KeptForms.Like(earlier.Setting, slot, fonts.For(slot.Style));
        var isPoint = slot.Kind == FeatureKind.Point;
        if ((isPoint ? AtPoint(earlier, slot, form) : earlier) is not { } stage)
            return null;

        var path = isPoint ? null : PathOf(stage, slot, form);
        var (right, up) = path is null ? OffsetOf(stage, slot, form) : default;
        return new Pose
        {
            X = stage.Anchor.X,
            Y = stage.Anchor.Y,
            Look = look,
            Form = form,
            OffsetX = right,
            OffsetY = up,
            Angle = path is null ? stage.Angle : 0,
            Path = path,
            Symbol = isPoint ? maker.SymbolOf(slot.Style) : default,
            Position = stage.Position,
            Influence = slot.Pin is null ? Influence.Earlier : Influence.Pin,
        };
    }

    /// <param name="before">Null if the label begins with this pose.</param>
    private bool IsAllowed(Slot slot, Pose pose, int from, Pose? before)
    {
        var staysPut = before is not null && (before.X, before.Y) == (pose.X, pose.Y);
        return slot.Pin is not null || staysPut || slot.Kind switch
        {
            FeatureKind.Point => !slot.IsOverLimit && HasSide(slot.Looks[pose.Look].Style, pose.Position),
            FeatureKind.Area => !slot.IsOverLimit && IsOnArea(slot, pose, range.ScaleAt(from)),
            _ => IsOnLine(slot, pose, range.ScaleAt(from), isFirst: before is null),
        };
    }
}
