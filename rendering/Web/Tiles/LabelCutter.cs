using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text.Bidi;
using MapLabel.Engine.Zooms;
using MapLabel.Formats.Scratch;
using MapLabel.Rendering.Results;
using MapLabel.Rendering.Web.Styling;

namespace MapLabel.Rendering.Web.Tiles;

/// <summary>
/// Puts each active range of a label into the tile of its anchor, at every level in which it is shown.
/// </summary>
internal sealed class LabelCutter(ZoomRange range, Fragments fragments, StyleNeeds needs, Engine.Text.FontLibrary fonts)
{
    public const int Extent = TileId.Side * Pose.GridPerPixel;

    /// <summary>MapLibre puts a line's baseline 10.5 / 24 em below its middle, and a sheet 0.35 em.</summary>
    private const double BaselineDrop = 10.5 / 24 - 0.35;

    /// <summary>In px. MapLibre drops a label whose path is shorter than it at the start of a level.</summary>
    private const double SparePath = 12;

    private readonly ByteWriter body = new();

    public void Add(WebLabel label)
    {
        foreach (var active in label.Label.Ranges)
        {
            var properties = PropertiesOf(label, active.Pose);
            var lastLevel = Math.Min(range.Last, ZoomRange.LevelOf(active.Until - 1));
            for (var level = ZoomRange.LevelOf(active.From); level <= lastLevel; level++)
                Add(label, active, level, properties);
        }
    }

    private void Add(WebLabel label, ActiveRange active, int level, List<(string Key, object? Value)> properties)
    {
        var pose = active.Pose;
        var units = range.ScaleOfLevel(level) * Pose.GridPerPixel;
        var worldSide = (long)(range.WorldSide() * units);
        var x = (long)Math.Round(pose.X * units);
        var y = Math.Clamp(worldSide - (long)Math.Round(pose.Y * units), 0, worldSide - 1);

        // A tile is also shown a level early or late while another loads, so it keeps the steps of the level before.
        var layer = new LabelLayer(
            From: Math.Max(active.From, ZoomRange.StartOf(level - 1)),
            Until: active.Until < ZoomRange.StartOf(level + 1) ? active.Until : null,
            IsCurved: pose.Path is { IsStraight: false },
            Leading: pose.Form.Lines.Count > 1
                ? Math.Floor(pose.Form.Height / pose.Form.Lines.Count / pose.Form.FontSize * 100 + 1e-6) / 100
                : null);
        needs.Layers.Add(layer);

        body.Clear();
        body.Key(label.Label.Slot.Key);
        body.Unsigned((ulong)ZOrder.Of((byte)(x / Extent), (byte)(y / Extent)));
        TileProperties.Write(body, [.. properties, ("show", layer.Name)]);
        var anchor = ((int)(x % Extent), (int)(y % Extent));
        Fragments.WritePaths(body, [layer.IsCurved ? PathOf(pose, anchor, level) : [anchor.Item1, anchor.Item2]]);
        fragments.Add(TileId.Of(level - 1, x / Extent, y / Extent), SourceLayerKind.Labels, rank: 0, body.Written);
    }

    /// <summary>MapLibre centres text at half of its path's length, so both halves are made as long as each other.</summary>
    private int[] PathOf(Pose pose, (int X, int Y) anchor, int level)
    {
        var growth = range.ScaleOfLevel(level) / range.ScaleAt(pose.Path!.Step) * Pose.GridPerPixel;
        var length = (pose.Form.Width / 2 + SparePath) * Pose.GridPerPixel;
        var before = HalfOnGrid(pose.Path.Half(-1, growth), length);
        before.Reverse();
        return [.. before.Concat(HalfOnGrid(pose.Path.Half(1, growth), length))
            .SelectMany(spot => new[] { anchor.X + spot.X, anchor.Y - spot.Y })];
    }

    private static List<(int X, int Y)> HalfOnGrid(Polyline half, double length)
    {
        List<(int X, int Y)> spots = [];
        var (last, travelled) = ((X: 0, Y: 0), 0.0);
        foreach (var (x, y) in half.Between(0, length - SparePath / 2 * Pose.GridPerPixel))
        {
            var spot = (X: (int)Math.Round(x), Y: (int)Math.Round(y));
            travelled += Plane.Length(spot.X - last.X, spot.Y - last.Y);
            spots.Add(last = spot);
        }

        var (endX, endY) = half.At(length);
        var way = BoxGeometry.OfSegment(last.X, last.Y, endX, endY);
        var rest = length - travelled;
        var (aimX, aimY) = (last.X + rest * way.Cos, last.Y + rest * way.Sin);
        (int X, int Y)[] ends =
            [((int)Math.Floor(aimX), (int)Math.Round(aimY)), ((int)Math.Ceiling(aimX), (int)Math.Round(aimY)),
            ((int)Math.Round(aimX), (int)Math.Floor(aimY)), ((int)Math.Round(aimX), (int)Math.Ceiling(aimY))];
        spots.Add(ends.MinBy(end => Math.Abs(Plane.Length(end.X - last.X, end.Y - last.Y) - rest)));
        return spots;
    }

    private List<(string Key, object? Value)> PropertiesOf(WebLabel label, Pose pose)
    {
        var (feature, slot) = (label.Feature, label.Label.Slot);
        var style = slot.Looks[pose.Look].Style;
        var lines = string.Join('\n', WrappedName.Marked(pose.Form.Lines));
        return
        [
            ("feature_id", feature.IdIsNumber ? TileProperties.NumberOrText(feature.Id) : feature.Id),
            ("text", feature.Text),
            ("kind", feature.Kind.Word()),
            ("layer", feature.Layer),
            ("class", slot.Class.Length > 0 ? slot.Class : null),
            ("type", slot.Type.Length > 0 ? slot.Type : null),
            ("lines", lines == feature.Text ? null : lines),
            ("font", needs.FontFor(style, fonts, lines)),
            ("font_size", Math.Round(pose.Form.FontSize, 2, MidpointRounding.ToZero)),
            ("letter_spacing", pose.Form.LetterSpacing == 0 ? null : Math.Round(pose.Form.LetterSpacing / pose.Form.FontSize, 4)),
            ("color", style.Color),
            ("halo_color", style.HaloColor),
            ("halo_width", style.HaloWidth),
            ("role", style.Role.Word()),
            ("symbol", pose.SymbolRoom > 0 ? needs.SymbolFor(slot, style) : ShieldOf(pose, style)),
            .. PlaceOf(pose),
            .. CausesOf(label.Label, pose, style),
        ];
    }

    private string? ShieldOf(Pose pose, LabelStyle style) =>
        style.Role == Role.Shield ? needs.ShieldFor(style, pose.Form.Width, pose.Form.Height) : null;

    /// <summary>Offsets are in em, along the text and down from it.</summary>
    private static List<(string Key, object? Value)> PlaceOf(Pose pose)
    {
        var angle = pose.Path is { Spots: [_, var (cos, sin)] } ? Math.Atan2(sin, cos) : pose.Angle;
        var axes = new Box(0, 0, 0, 0, Math.Cos(angle), Math.Sin(angle));
        var (along, up) = pose.Path is { } path ? (0, path.Lift) : axes.ToLocal(pose.OffsetX, pose.OffsetY);
        var align = pose.Position switch
        {
            Position.TR or Position.R or Position.BR => "left",
            Position.TL or Position.L or Position.BL => "right",
            _ => null,
        };
        return
        [
            ("dx", Math.Round(along / pose.Form.FontSize, 3) + 0.0),
            ("dy", Math.Round(-up / pose.Form.FontSize - BaselineDrop, 3)),
            ("angle", angle == 0 ? null : Math.Round(double.RadiansToDegrees(angle), 2)),
            ("align", pose.Form.Lines.Count > 1 ? align : null),
        ];
    }

    private static List<(string Key, object? Value)> CausesOf(ZoomLabel label, Pose pose, LabelStyle style)
    {
        var first = label.Ranges[0].From;
        var hasWaited = first > label.Slot.Looks[0].From && !label.IsRepeat;
        var hasBlocker = hasWaited && label.Reason is OmissionReason.Conflict or OmissionReason.Duplicate;
        return
        [
            ("first_zoom", ZoomRange.ZoomOf(first)),
            ("priority", label.Slot.Rank.Priority),
            ("repeat", label.IsRepeat ? true : null),
            ("waited", hasWaited ? label.Reason.Code() : null),
            ("waited_for", hasBlocker ? label.Blocker : null),
            ("guideline", style.Guideline),
            ("position", pose.Position?.ToString()),
            ("fitting", pose.Form.Fitting == Fitting.None ? null : string.Join(',', pose.Form.Fitting.Words())),
            ("placed_by", pose.Influence.Word()),
        ];
    }
}
