using System.Globalization;
using System.Text.RegularExpressions;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Tiles;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>
/// One pose of a web map's label, as its tiles hold it. Each level's tile has it again, and more exactly, until the
/// label is set anew. Places are in ground units.
/// </summary>
internal sealed partial class TileStage
{
    /// <summary>In em. The first web maps set all text so much higher, to make up for MapLibre's baseline.</summary>
    private const double FormerBaselineDrop = 10.5 / 24 - 0.35;

    /// <summary>In px: the most that rounding makes a pose differ from one level to the next.</summary>
    private const double SameAnchor = 0.15;
    private const double SamePath = 0.35;

    /// <summary>In px or em. Nothing that a map sets is larger.</summary>
    private const double Largest = 5000;

    private static readonly double[] SharesOfPath = [0.1, 0.25, 0.4, 0.6];

    /// <summary>The properties that change when a label is set anew.</summary>
    private static readonly string[] Lettering =
    [
        "lines", "font", "font_size", "letter_spacing", "color", "halo_color", "halo_width", "symbol", "dx", "dy",
        "angle", "position", "fitting",
    ];

    private readonly EarlierStage stage;
    private readonly object?[] lettering;

    /// <summary>From the anchor to each end of the path. Both are empty for level text.</summary>
    private readonly List<Spot> behind = [];
    private readonly List<Spot> ahead = [];

    /// <summary>The px for each ground unit, at the last level that has been read.</summary>
    private double scale;

    /// <exception cref="FormatException">It is not a label of ours.</exception>
    public TileStage(ArchiveTile tile, int extent, TileFeature feature, ZoomRange range)
    {
        var label = feature.Properties;
        var level = tile.Zoom + 1;
        var isOfFirstFormat = !label.ContainsKey("sort_key");
        var (from, until) = StepsOf(Text(label, "show") ?? "", isOfFirstFormat);
        From = Math.Clamp(from ?? 0, ZoomRange.StartOf(level), ZoomRange.StartOf(level + 1) - 1);
        Until = Math.Min(until ?? ZoomRange.Forever, ZoomRange.StartOf(level + 1));
        scale = range.ScaleOfLevel(level);

        var unit = (double)TileId.Side / extent / scale;
        (double, double) OnGround(int[] spot) => (
            ((double)tile.Column * extent + spot[0]) * unit,
            range.WorldSide() - ((double)tile.Row * extent + spot[1]) * unit);
        var path = feature.Paths().FirstOrDefault() ?? throw new FormatException("a label has no place.");
        Anchor = Halve(new Polyline([.. path.Chunk(2).Select(OnGround)]));

        lettering = Array.ConvertAll(Lettering, name => label.GetValueOrDefault(name));
        var setting = SettingOf(label);
        var down = (Number(label, "dy") ?? 0) + (isOfFirstFormat ? FormerBaselineDrop : 0);
        stage = new EarlierStage(
            From, Anchor, double.DegreesToRadians(Number(label, "angle") ?? 0),
            Along: (Number(label, "dx") ?? 0) * setting.FontSize, Up: -down * setting.FontSize, setting)
        {
            Position = Enum.GetValues<Position>().Cast<Position?>()
                .FirstOrDefault(side => side.ToString() == Text(label, "position")),
        };
    }

    public int From { get; }

    public int Until { get; private set; }

    public Spot Anchor { get; private set; }

    public static string? Text(IReadOnlyDictionary<string, object> label, string name) =>
        label.GetValueOrDefault(name) as string;

    public static double? Number(IReadOnlyDictionary<string, object> label, string name) =>
        label.GetValueOrDefault(name) switch
        {
            null => null,
            double number and > -Largest and < Largest => number,
            _ => throw new FormatException($"a label's \"{name}\" is not a number from {-Largest} to {Largest}."),
        };

    public double DistanceTo(TileStage other) => Plane.Length(other.Anchor.X - Anchor.X, other.Anchor.Y - Anchor.Y);

    /// <summary>Takes in what the next level says of the label, if that is this very pose.</summary>
    public bool GoesOnAs(TileStage next)
    {
        var isSame = next.scale > scale && lettering.SequenceEqual(next.lettering)
            && DistanceTo(next) * next.scale <= SameAnchor
            && RunsLike(behind, next.behind, next.scale) && RunsLike(ahead, next.ahead, next.scale);
        if (!isSame)
            return false;

        (Until, Anchor, scale) = (next.Until, next.Anchor, next.scale);
        Refine(behind, next.behind);
        Refine(ahead, next.ahead);
        return true;
    }

    /// <summary>A pose that ends early is known only roughly, so it takes its successor's anchor if it can.</summary>
    public void ShareAnchorOf(TileStage next)
    {
        if (DistanceTo(next) * scale <= SameAnchor / 2)
            Anchor = next.Anchor;
    }

    public EarlierStage Finished(ZoomRange range)
    {
        if (ahead.Count == 0)
            return stage with { Anchor = Anchor };

        var angle = Math.Atan2(ahead[0].Y - behind[0].Y, ahead[0].X - behind[0].X);
        var count = Math.Max(ahead.Count, behind.Count);
        var spots = count == 1 ? [] : Padded(behind, count).Reverse().Concat(Padded(ahead, count));
        var growth = range.ScaleAt(From);
        return stage with
        {
            Anchor = Anchor,
            Angle = angle,
            Curve = [.. spots.Select(spot => new Spot(growth * spot.X, growth * spot.Y))],
        };
    }

    /// <summary>The steps in a layer's name: "labels from 8.25 until 8.5", or at first "9.25-9.5".</summary>
    private static (int? From, int? Until) StepsOf(string layer, bool isOfFirstFormat)
    {
        // Today's names count in MapLibre's zooms.
        int? StepOf(Group zoom) => zoom.Success
            ? ZoomRange.StepAt(double.Parse(zoom.Value, CultureInfo.InvariantCulture) + (isOfFirstFormat ? 0 : 1))
            : null;

        var zooms = (isOfFirstFormat ? FirstLayerName() : LayerName()).Match(layer).Groups;
        return (StepOf(zooms["from"]), StepOf(zooms["until"]));
    }

    private static TypeSetting SettingOf(IReadOnlyDictionary<string, object> label)
    {
        var size = Number(label, "font_size") is > 0 and var given
            ? given
            : throw new FormatException("a label has no \"font_size\".");
        var lines = (Text(label, "lines") ?? Text(label, "text") ?? "").Split('\n');

        // Each line of a wrapped name may begin with the mark of its direction.
        var unmarked = Array.ConvertAll(lines, line => lines.Length > 1 ? line.TrimStart('\u200e', '\u200f') : line);
        var fitting = StoredLabels.FittingOf((Text(label, "fitting") ?? "").Split(','));
        return new TypeSetting(unmarked, size, (Number(label, "letter_spacing") ?? 0) * size, fitting)
        {
            Align = StoredLabels.AlignOf(Text(label, "align") ?? ""),
        };
    }

    private static Polyline LineOf(List<Spot> half) => new([(0, 0), .. half.Select(spot => (spot.X, spot.Y))]);

    private static bool RunsLike(List<Spot> known, List<Spot> next, double scale)
    {
        if (known.Count == 0 || next.Count == 0)
            return known.Count == next.Count;

        var (one, other) = (LineOf(known), LineOf(next));
        return Array.TrueForAll(SharesOfPath, share =>
        {
            var (here, there) = (one.At(share * other.Length), other.At(share * other.Length));
            return Plane.Length(here.X - there.X, here.Y - there.Y) * scale <= SamePath;
        });
    }

    /// <summary>A later level has less of a curve, more exactly. A half's last spot only says where it heads.</summary>
    private static void Refine(List<Spot> known, List<Spot> next)
    {
        for (var i = 0; i + 1 < Math.Min(known.Count, next.Count); i++)
            known[i] = next[i];
        if (known is [var first, _, ..] && next is [var end])
        {
            var share = Plane.Length(first.X, first.Y) / Plane.Length(end.X, end.Y);
            known[0] = new Spot(share * end.X, share * end.Y);
        }
    }

    /// <summary>Both halves of a path need as many spots, so the shorter runs straight on.</summary>
    private static IEnumerable<Spot> Padded(List<Spot> half, int count)
    {
        var line = LineOf(half);
        var beyond = Enumerable.Range(2, count - half.Count).Select(times => line.At(times * line.Length));
        return half.Concat(beyond.Select(spot => new Spot(spot.X, spot.Y)));
    }

    [GeneratedRegex(@"( from (?<from>[0-9]{1,2}(\.[0-9]+)?))?( until (?<until>[0-9]{1,2}(\.[0-9]+)?))?$")]
    private static partial Regex LayerName();

    [GeneratedRegex(@"^(?<from>[0-9]{1,2}(\.[0-9]+)?)(-(?<until>[0-9]{1,2}(\.[0-9]+)?))?")]
    private static partial Regex FirstLayerName();

    /// <summary>Returns the anchor, which is the middle of the segment at half of the path's length.</summary>
    private Spot Halve(Polyline path)
    {
        var spots = path.Vertices.ToArray();
        if (spots is [var only])
            return new Spot(only.X, only.Y);

        var next = path.Between(0, path.Length / 2).Length + 1;
        var anchor = new Spot((spots[next - 1].X + spots[next].X) / 2, (spots[next - 1].Y + spots[next].Y) / 2);
        Spot FromAnchor((double X, double Y) spot) => new(spot.X - anchor.X, spot.Y - anchor.Y);
        behind.AddRange(spots.Take(next).Reverse().Select(FromAnchor));
        ahead.AddRange(spots.Skip(next).Select(FromAnchor));
        return anchor;
    }
}
