using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>A label in a search, with the poses that nothing outside the search is in the way of.</summary>
/// <param name="From">The step from which it is shown, or would be.</param>
internal sealed record SearchedLabel(TileLabel Label, int From, Pose[] Poses, Price[] Prices)
{
    public int Present => Label.IsShown ? Array.IndexOf(Poses, Label.Pose) : Layout.None;
}

/// <summary>
/// Conflicts over a range of scales. Two poses conflict if they meet at any zoom at which both are shown.
/// </summary>
internal sealed class ZoomConflicts : ConflictModel
{
    private readonly List<SearchedLabel> labels;
    private readonly LabelField field;

    private readonly Rect[] grounds;
    private readonly PoseRing?[] rings;
    private readonly SharedScales[] scalesByEdge;

    private ZoomConflicts(List<SearchedLabel> labels, LabelField field, ZoomRange range, Rect[] grounds)
        : base(
            labels.ConvertAll(each => each.Label.Slot),
            [.. labels.Select(each => each.Poses.Length)],
            Pairs(labels, range, grounds))
    {
        this.labels = labels;
        this.field = field;
        this.grounds = grounds;
        rings = [.. labels.Select(each => PoseRing.Of(each.Poses))];
        scalesByEdge = new SharedScales[Neighbour.Length];
        for (var slot = 0; slot < labels.Count; slot++)
        {
            for (var edge = FirstEdge[slot]; edge < FirstEdge[slot + 1]; edge++)
                scalesByEdge[edge] = ScalesOf(labels[slot], labels[Neighbour[edge]], range);
        }
    }

    public static ZoomConflicts Of(List<SearchedLabel> labels, LabelField field, ZoomRange range) =>
        new(labels, field, range, [.. labels.Select(each => GroundOf(each, field))]);

    public override Price PriceOf(int slot, int candidate) => labels[slot].Prices[candidate];

    protected override void FillRow(int slot, int candidate, Span<ulong> row)
    {
        var (label, from, poses, _) = labels[slot];
        var pose = poses[candidate];
        var ground = field.GroundOf(label, pose, from);
        for (int i = 0, edge = FirstEdge[slot]; i < row.Length; i++, edge++)
        {
            var neighbour = Neighbour[edge];
            var (gap, low, high, areNamesakes) = scalesByEdge[edge];
            if (low >= high || !(areNamesakes || ground.Meets(grounds[neighbour])))
                row[i] = 0;
            else if (pose.Room.IsLevel && rings[neighbour] is { } ring)
                row[i] = ring.MetBy(pose, gap, low, high);
            else
                row[i] = MetBy(pose, labels[neighbour].Poses, scalesByEdge[edge], isFirst: slot < neighbour);
        }
    }

    private static ulong MetBy(Pose pose, Pose[] others, in SharedScales scales, bool isFirst)
    {
        ulong met = 0;
        for (var i = 0; i < others.Length; i++)
        {
            // Always asked in one order, so that rounding cannot make the graph lopsided.
            var (first, second) = isFirst ? (pose, others[i]) : (others[i], pose);
            if (Room.Meet(first, second, scales.Gap, scales.Low, scales.High))
                met |= 1UL << i;
        }

        return met;
    }

    private static Rect GroundOf(SearchedLabel each, LabelField field) =>
        Rect.Enclosing(each.Poses.Select(pose => field.GroundOf(each.Label, pose, each.From)));

    private static List<(int, int)> Pairs(List<SearchedLabel> labels, ZoomRange range, Rect[] grounds)
    {
        var namesakes = labels.CountBy(each => each.Label.Name).ToDictionary();
        Rect ClaimOf(SearchedLabel each, int i) => namesakes[each.Label.Name] == 1
            ? grounds[i]
            : grounds[i].Grow(ZoomSlots.GapOf(each.Label.Slot) / range.ScaleAt(each.From));

        return PairsOf(
            [.. labels.Select(ClaimOf)],
            (a, b) => labels[a].Label.Name == labels[b].Label.Name || grounds[a].Meets(grounds[b]));
    }

    private SharedScales ScalesOf(SearchedLabel a, SearchedLabel b, ZoomRange range) => new(
        field.Between(a.Label, a.Poses[0], b.Label, b.Poses[0]),
        Low: range.ScaleAt(Math.Max(a.From, b.From)),
        High: range.ScaleAt(Math.Min(a.Label.End, b.Label.End)),
        AreNamesakes: a.Label.Name == b.Label.Name);

    /// <summary>The scales at which two labels are both shown, and the px that they keep between them.</summary>
    private readonly record struct SharedScales(double Gap, double Low, double High, bool AreNamesakes);
}
