using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Candidates;

/// <summary>Makes the one label of a pinned slot.</summary>
internal static class PinnedLabels
{
    /// <summary>A pinned label farther than this from its point, in line heights, gets a leader.</summary>
    private const double FarPin = 1.2;

    /// <summary>One that had a leader keeps it beyond so many px.</summary>
    private const double ShortestLeader = 2;

    /// <param name="slot">With its lettering settled, if its pin has any.</param>
    public static Placement Place(Slot slot, Typesetter typesetter, Surroundings surroundings)
    {
        var pin = slot.Pin!;
        var form = pin.Setting is { } kept
            ? new TextForm(kept.Lines, kept.FontSize, kept.LetterSpacing, slot.Width, slot.Height, kept.Fitting)
            : new TextForms(slot, typesetter).All()[0];
        var (sin, cos) = Math.SinCos(RadiansOf(slot, pin));
        var box = new Box(pin.X, pin.Y, form.Width, form.Height, cos, sin);
        var isColumn = Columns.RunsDown(box) && Columns.Suit(slot.Kind, slot.Style, form.Lines[0]);
        if (isColumn)
            box = box with { Width = TextForms.AsColumn(form, typesetter).Width };
        var clusters = pin.Setting is { Curve: { Count: > 0 } curve } && !slot.FixedSize
            ? KeptCurves.Set(curve, box, WidthsOf(form, isColumn, typesetter), form.Height)
            : null;

        return new Placement
        {
            Lines = form.Lines,
            FontSize = form.FontSize,
            LetterSpacing = form.LetterSpacing,
            X = pin.X,
            Y = pin.Y,
            Angle = box.Degrees(),
            Boxes = clusters ?? [box],
            Curved = clusters is not null,
            Align = pin.Setting?.Align ?? TextAlign.Center,
            Leader = clusters is null ? LeaderOf(slot, box, form, surroundings) : null,
            Fitting = form.Fitting,
            Influence = Influence.Pin,
        };
    }

    /// <summary>A pin without an angle runs along its line, and is otherwise turned as its style says.</summary>
    public static double RadiansOf(Slot slot, Pin pin)
    {
        if (pin.Angle is { } degrees)
            return double.DegreesToRadians(degrees);
        if (slot.Kind != FeatureKind.Line || slot.Style.Orientation == Orientation.Level)
            return double.DegreesToRadians(slot.Values.Angle);

        var line = Polyline.PartsOf(slot.Geometry).MinBy(part => part.Locate(pin.X, pin.Y).Off)!;
        var at = line.Locate(pin.X, pin.Y).Along;
        var (from, to) = (line.At(at - slot.Width / 2), line.At(at + slot.Width / 2));
        var runsBackwards = Columns.Suit(slot.Kind, slot.Style, slot.Text)
            ? Columns.RunsBackwards(BoxGeometry.OfSegment(from.X, from.Y, to.X, to.Y))
            : Plane.RunsBackwards(to.X - from.X, to.Y - from.Y);
        if (runsBackwards && slot.Style.Orientation != Orientation.Forward)
            (from, to) = (to, from);
        return Math.Atan2(to.Y - from.Y, to.X - from.X);
    }

    private static double[] WidthsOf(TextForm form, bool isColumn, Typesetter typesetter)
    {
        var line = form.Lines[0];
        var advances = isColumn ? VerticalText.AdvancesOf(line, typesetter) : typesetter.Shape(line).ClusterAdvances;
        return TextPath.Widths(advances, form);
    }

    private static Leader? LeaderOf(Slot slot, Box box, TextForm form, Surroundings surroundings)
    {
        var hadLeader = slot.Pin!.Setting?.HasLeader == true;
        if (slot.Geometry is Point point)
        {
            var beyond = hadLeader ? ShortestLeader : FarPin * slot.Style.LineHeightAt(slot.Style.FontSize);
            var gap = Math.Sqrt(box.SquaredDistanceTo(point.X, point.Y));
            var isFar = gap > PointRing.DistanceOf(slot.Style) + beyond;
            return isFar ? PointCandidates.WithLeader(slot, point.X, point.Y, box, form).ToPlacement().Leader : null;
        }

        if (!hadLeader || slot.Geometry is not Polygon polygon)
            return null;

        var area = new AreaShape(polygon);
        if (area.Rough.Contains(box.X, box.Y) || area.Rough.Cuts(box))
            return null;

        var (x, y) = area.Middle();
        surroundings.LookAt(slot);
        return surroundings.Symbols.ShortOf(AreaCandidates.LeaderTo(box, area, x, y));
    }
}
