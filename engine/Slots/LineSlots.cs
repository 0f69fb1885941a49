using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Slots;

/// <summary>Turns named lines into slots: merged by name, and then one for each repeat interval.</summary>
internal sealed class LineSlots(SlotMaker maker)
{
    /// <summary>Lines of one name within this many line heights are one street.</summary>
    private const double Beside = 2;

    /// <summary>
    /// A line that is labelled once has its label within this much of its middle, so that no band has to see the whole map.
    /// </summary>
    private const double LongestWindow = 1000;

    private IReadOnlyList<MapFeature> Features => maker.Scene.Features;

    public static void Add(SlotMaker maker, IEnumerable<int> lines)
    {
        var slots = new LineSlots(maker);
        foreach (var namesakes in lines.GroupBy(slots.MergeKey))
            slots.Add([.. namesakes]);
    }

    /// <summary>A label is drawn in the style of the piece that it stands on, so only pieces that are set alike may merge.</summary>
    private string MergeKey(int index) => Features[index] is { Style: { MergeLines: true } style } line
        ? string.Join(
            '\n', line.Layer, line.Class, SlotMaker.TextOf(line),
            style.Font, string.Join('|', style.FallbackFonts), style.Bold, style.Italic,
            style.FontSize, style.LineHeight, style.LetterSpacing, style.Padding, string.Join('|', style.LineSides))
        : $"{index}";

    private void Add(int[] namesakes)
    {
        List<Piece> pieces = [];
        foreach (var index in namesakes)
        {
            var before = pieces.Count;
            pieces.AddRange(Polyline.PartsOf(Features[index].Geometry).SelectMany(part => part.Clip(maker.Frame))
                .Where(part => part.Length > 0).Select(part => new Piece(part, index)));
            if (pieces.Count == before)
            {
                var isInFrame = maker.Frame.Contains(Rect.Of(Features[index].Geometry));
                maker.Refuse(index, isInFrame ? OmissionReason.LineTooShort : OmissionReason.OutsideFrame);
            }
        }

        if (pieces.Count == 0)
            return;
        pieces.Sort(ByContent);
        var style = Features[pieces[0].Feature].Style;
        var streets = Streets.Of(LineMerger.Join(pieces), Math.Max(Beside * style.LineHeightAt(style.FontSize), 6));

        // A feature in several distant parts is still one feature, and unless it repeats it has one label.
        var once = style.Repeat <= 0 || namesakes.Any(index => Features[index] is { Hidden: true } or { Pin: not null });
        foreach (var street in once ? JoinedByFeature(streets) : streets)
            Add(street);
    }

    private int ByContent(Piece a, Piece b) =>
        a.Line.Vertices[0].CompareTo(b.Line.Vertices[0]) is not 0 and var start ? start
        : a.Line.Vertices[^1].CompareTo(b.Line.Vertices[^1]) is not 0 and var finish ? finish
        : a.Line.Length != b.Line.Length ? a.Line.Length.CompareTo(b.Line.Length)
        : string.CompareOrdinal(Features[a.Feature].Id, Features[b.Feature].Id);

    private static List<Street> JoinedByFeature(List<Street> streets)
    {
        Dictionary<int, Street> streetOf = [];
        foreach (var street in streets)
        {
            var sharingAFeature = street.Pieces.Select(piece => streetOf.GetValueOrDefault(piece.Feature)).OfType<Street>();
            foreach (var other in sharingAFeature.Distinct().ToList())
            {
                street.Pieces.AddRange(other.Pieces);
                street.Stretches.AddRange(other.Stretches);
                other.Pieces.Clear();
            }

            street.Pieces.ForEach(piece => streetOf[piece.Feature] = street);
        }

        return streets.FindAll(street => street.Pieces.Count > 0);
    }

    private void Add(Street street)
    {
        int[] members = [.. street.Pieces.Select(piece => piece.Feature).Distinct()];
        int[] pinned = [.. members.Where(index => Features[index] is { Pin: not null, Hidden: false })];
        var lead = Features[street.Pieces.MaxBy(piece => (PriorityOf(Features[piece.Feature]), piece.Line.Length))!.Feature];
        if (maker.Draft(lead, lead.Geometry, 0, 0) is not { } draft)
        {
            Array.ForEach(members, index => maker.Refuse(index, OmissionReason.MissingGlyph));
        }
        else if (pinned.Length > 0 || members.Any(index => Features[index].Hidden))
        {
            // The user has spoken for this street, so its other pieces stay silent.
            foreach (var index in pinned)
                maker.KeepPinned(draft with { Geometry = Features[index].Geometry }, Features[index].Pin!, index);
            foreach (var index in members.Except(pinned))
                maker.Refuse(index, pinned.Length > 0 && !Features[index].Hidden ? OmissionReason.Merged : OmissionReason.Hidden);
        }
        else
        {
            AddIntervals(draft with { WasInEarlierResult = members.Any(index => Features[index].Earlier is not null) }, street, members);
        }
    }

    private void AddIntervals(Slot draft, Street street, int[] members)
    {
        var longest = street.Stretches.MaxBy(stretch => stretch.Length)!;
        var worthLabelling = street.Stretches.Where(stretch => stretch == longest || stretch.Length >= draft.Width);
        var repeat = Math.Max(draft.Style.Repeat, 1.5 * draft.Width);
        List<Polyline[]> intervals = draft.Style.Repeat > 0
            ? [.. worthLabelling.SelectMany(stretch => Intervals(stretch, repeat)).Select(interval => new[] { interval })]
            : [Window(longest, worthLabelling, Math.Max(LongestWindow, 4 * draft.Width))];

        // Each piece belongs to the intervals that it lies near, and each earlier label to the one that it stood on.
        var bounds = intervals.ConvertAll(lines => lines.Aggregate(Rect.Empty, (all, line) => all.Union(line.Bounds())));
        var index = new RectIndex([.. street.Pieces.Select(piece => piece.Line.Bounds())]);
        List<int> found = [];
        var owners = bounds.ConvertAll(area =>
        {
            index.Find(area.Grow(1), found);
            return found.Count == 0 ? [members[0]] : found.Order().Select(piece => street.Pieces[piece].Feature).Distinct().ToList();
        });
        owners[0].AddRange(members.Except(owners.SelectMany(near => near)).ToList());

        var earlier = new EarlierLabel?[intervals.Count];
        foreach (var label in members.SelectMany(member => Features[member].Earlier ?? []))
            earlier[Enumerable.Range(0, intervals.Count).MinBy(i => intervals[i].Min(line => line.Locate(label.X, label.Y).Off))] ??= label;

        for (var i = 0; i < intervals.Count; i++)
        {
            var (x, y) = intervals[i][0].At(intervals[i][0].Length / 2);
            Geometry geometry = intervals[i] is [var only]
                ? only.ToLineString()
                : new MultiLineString(Array.ConvertAll(intervals[i], line => line.ToLineString()));
            maker.Keep(draft with { Geometry = geometry, X = x, Y = y, Earlier = earlier[i] }, [.. owners[i]]);
        }
    }

    private static double PriorityOf(MapFeature feature) => feature.Priority ?? feature.Style.Priority;

    private static IEnumerable<Polyline> Intervals(Polyline line, double repeat)
    {
        var count = Math.Max(1, (int)Math.Round(line.Length / repeat));
        if (count == 1)
            return [line];
        return Enumerable.Range(0, count).Select(i => line.Slice(i * line.Length / count, (i + 1) * line.Length / count));
    }

    /// <summary>What lies in a square about the middle of the longest stretch, longest first.</summary>
    private static Polyline[] Window(Polyline longest, IEnumerable<Polyline> stretches, double side)
    {
        var (x, y) = longest.At(longest.Length / 2);
        var square = Rect.Around(x, y, side / 2, side / 2);
        return [.. stretches.SelectMany(stretch => stretch.Clip(square)).OrderByDescending(line => line.Length)];
    }
}
