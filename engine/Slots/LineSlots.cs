using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.Slots;

/// <summary>Turns the lines of one name into slots: joined into streets, and then one for each repeat interval.</summary>
internal sealed class LineSlots
{
    /// <summary>Lines of one name within this many line heights, or at least this many px, are one street.</summary>
    private const double Beside = 2;
    private const double LeastBeside = 6;

    /// <summary>A piece this near to an interval, in px, may be the one that its label stands on.</summary>
    private const double OwnersMargin = 64;

    private readonly SlotMaker maker;
    private readonly List<MapFeature> lines;
    private readonly List<StreetSlot> made = [];
    private readonly OmissionReason?[] refusals;
    private readonly List<Street> streets;

    private LineSlots(SlotMaker maker, List<MapFeature> lines)
    {
        this.maker = maker;
        this.lines = lines;
        refusals = new OmissionReason?[lines.Count];
        streets = FindStreets();
    }

    /// <summary>By line. One in several distant parts has several.</summary>
    private ILookup<int, Street> StreetsOf => field ??= streets
        .SelectMany(street => street.Pieces.Select(piece => piece.Feature).Distinct().Select(line => (line, street)))
        .ToLookup(each => each.line, each => each.street);

    public static void Add(SlotMaker maker, List<MapFeature> namesakes)
    {
        var slots = new LineSlots(maker, namesakes);
        foreach (var street in slots.streets)
            slots.Add(street);
        slots.HandOver();
    }

    private static double PriorityOf(MapFeature feature) => feature.Priority ?? feature.Style.Priority;

    private List<Street> FindStreets()
    {
        var pieces = PiecesInFrame();
        if (pieces.Count == 0)
            return [];

        pieces.Sort(ByContent);
        var style = lines[pieces[0].Feature].Style;
        var beside = Math.Max(Beside * style.LineHeightAt(style.FontSize), LeastBeside);
        var found = Streets.Of(
            LineMerger.Join(pieces, style.KeepsDirection()), beside, keepsAll: style.FollowsDirection());

        // A feature in several distant parts is still one feature, and unless it repeats it has one label.
        var isLabelledOnce = style.Repeat <= 0 || lines.Exists(line => line.Hidden || line.Pin is not null);
        return isLabelledOnce ? Streets.JoinedByFeature(found) : found;
    }

    private List<Piece> PiecesInFrame()
    {
        List<Piece> pieces = [];
        var areInMargin = lines.TrueForAll(maker.IsInMargin);
        for (var index = 0; index < lines.Count; index++)
        {
            var geometry = lines[index].Geometry;
            var before = pieces.Count;
            foreach (var part in areInMargin ? [] : Polyline.PartsOf(geometry))
            {
                foreach (var run in part.Clip(maker.Frame))
                {
                    if (run.Length > 0)
                        pieces.Add(new Piece(run, index));
                }
            }

            if (pieces.Count > before)
                continue;

            var isInFrame = !areInMargin && maker.Frame.Contains(Rect.Of(geometry));
            refusals[index] = isInFrame ? OmissionReason.LineTooShort : OmissionReason.OutsideFrame;
        }

        return pieces;
    }

    private int ByContent(Piece a, Piece b)
    {
        var order = a.Line.Vertices[0].CompareTo(b.Line.Vertices[0]);
        if (order == 0)
            order = a.Line.Vertices[^1].CompareTo(b.Line.Vertices[^1]);
        if (order == 0)
            order = a.Line.Length.CompareTo(b.Line.Length);
        return order != 0 ? order : string.CompareOrdinal(lines[a.Feature].Id, lines[b.Feature].Id);
    }

    private void Add(Street street)
    {
        int[] members = [.. street.Pieces.Select(piece => piece.Feature).Distinct()];
        var lead = LeadOf(street);
        lead = lead with { Importance = ImportanceOf(members) };
        var hasLimit = lead.Style.MinLength > 0 || lead.Looks.Any(look => look.Style.MinLength > 0);
        var named = hasLimit ? maker.Rules.WhileLongEnough(lead, LengthOf(members)) : lead;
        if (named is null || maker.Draft(named, named.Geometry) is not { } draft)
        {
            foreach (var member in members)
                refusals[member] ??= named is null ? OmissionReason.BelowMinLength : OmissionReason.MissingGlyph;
        }
        else if (Array.Exists(members, member => lines[member].Hidden || lines[member].Pin is not null))
        {
            AddAsTold(draft, street, named, members);
        }
        else
        {
            var wasInEarlierResult = Array.Exists(members, member => lines[member].WasInEarlierResult());
            AddIntervals(draft with { WasInEarlierResult = wasInEarlierResult }, street, named, members);
        }
    }

    /// <summary>Of the pieces of the highest priority, the longest gives the street its style.</summary>
    private MapFeature LeadOf(Street street)
    {
        var lead = street.Pieces[0];
        foreach (var piece in street.Pieces)
        {
            var order = PriorityOf(lines[piece.Feature]).CompareTo(PriorityOf(lines[lead.Feature]));
            if (order > 0 || (order == 0 && piece.Line.Length > lead.Line.Length))
                lead = piece;
        }

        return lines[lead.Feature];
    }

    /// <summary>
    /// That of its most important piece. Where the data gives none, a river or street ranks by its length.
    /// </summary>
    private double? ImportanceOf(int[] members)
    {
        var given = members.Max(member => lines[member].Importance);
        if (given is not null || lines[0].Class is not ("waterway" or "highway"))
            return given;

        return ImportanceScale.OfLine(LengthOf(members), maker.Zoom);
    }

    /// <summary>Sorted, so that the sum does not depend on the order of the rows.</summary>
    private double LengthOf(int[] members) => members.Select(member => lines[member].Geometry.Length).Order().Sum();

    /// <summary>The user has pinned or hidden a piece of this street, so its other pieces stay silent.</summary>
    private void AddAsTold(Slot draft, Street street, MapFeature lead, int[] members)
    {
        if (!maker.Rules.HasOneScale)
            draft = EarlierLives.ForWholeStreet(draft, LivesOn(street, members, draft));

        var isPinned = Array.Exists(members, member => lines[member] is { Pin: not null, Hidden: false });
        foreach (var member in members)
        {
            var line = lines[member];
            if (line.Hidden || line.Pin is null)
                refusals[member] ??= isPinned && !line.Hidden ? OmissionReason.Merged : OmissionReason.Hidden;
            else if (maker.AtPin(draft with { Geometry = CourseAt(line, street, draft) }, line.Pin) is { } pinned)
                made.Add(new StreetSlot(pinned, [new LineShare(member, [])], lead, members));
            else
                refusals[member] ??= OmissionReason.OutsideFrame;
        }
    }

    /// <summary>
    /// A pinned name that is to find its curve again needs the street's course, and not just one piece's.
    /// </summary>
    private static Geometry CourseAt(MapFeature line, Street street, Slot draft)
    {
        if (line.Pin is not { SeeksSetting: true } pin || street.Stretches.Count == 0)
            return line.Geometry;

        var stretch = street.Stretches.MinBy(each => each.Locate(pin.X, pin.Y).Off)!;
        var at = stretch.Locate(pin.X, pin.Y).Along;
        return stretch.Slice(Math.Max(0, at - draft.Width), Math.Min(stretch.Length, at + draft.Width)).ToLineString();
    }

    private void AddIntervals(Slot draft, Street street, MapFeature lead, int[] members)
    {
        var mouths = members.SelectMany(member => lines[member].Values.Confluences).Distinct().Order();
        if (mouths.Any())
            draft = draft with { Values = draft.Values with { Confluences = [.. mouths] } };
        var intervals = LineIntervals.Of(street, draft, keepsWhole: !maker.Rules.HasOneScale);
        if (!maker.Rules.HasOneScale && draft.WasInEarlierResult)
        {
            AddAsEarlier(draft, intervals.ConvertAll(parts => parts[0]), street, lead, members);
            return;
        }

        var shares = SharesOf(intervals, street, members);
        var earlier = EarlierLabelsOn(intervals, members, draft);
        for (var i = 0; i < intervals.Count; i++)
        {
            var parts = intervals[i];
            var (x, y) = parts[0].At(parts[0].Length / 2);
            Geometry geometry = parts.Length == 1
                ? parts[0].ToLineString()
                : new MultiLineString(Array.ConvertAll(parts, part => part.ToLineString()));
            var slot = draft with { Geometry = geometry, X = x, Y = y, Earlier = earlier[i] };
            made.Add(new StreetSlot(slot, shares[i], lead, members));
        }
    }

    private void AddAsEarlier(Slot draft, List<Polyline> stretches, Street street, MapFeature lead, int[] members)
    {
        var slots = EarlierLives.OnStreet(maker.Rules, draft, stretches, LivesOn(street, members, draft));
        var shares = SharesOf(slots.ConvertAll(slot => Polyline.PartsOf(slot.Geometry).ToArray()), street, members);
        made.AddRange(slots.Select((slot, index) => new StreetSlot(slot, shares[index], lead, members)));
    }

    /// <summary>The street's labels on an earlier web map.</summary>
    private List<EarlierLabel> LivesOn(Street street, int[] members, Slot draft)
    {
        Street? NearestOf(int line, EarlierLabel label) => StreetsOf[line].Count() == 1
            ? street
            : StreetsOf[line].MinBy(each => each.Pieces.Min(piece => piece.Line.Locate(label.X, label.Y).Off));

        return
        [
            .. from member in members
               from label in lines[member].Earlier ?? []
               where label.Role == draft.Style.Role && ReferenceEquals(NearestOf(member, label), street)
               select label,
        ];
    }

    /// <summary>Each piece belongs to the intervals that it lies near. One that is near none belongs to the first.</summary>
    private static List<List<LineShare>> SharesOf(List<Polyline[]> intervals, Street street, int[] members)
    {
        var index = new RectIndex([.. street.Pieces.Select(piece => piece.Line.Bounds)]);
        List<List<LineShare>> all = [];
        List<int> found = [];
        HashSet<int> housed = [];
        foreach (var parts in intervals)
        {
            var bounds = Rect.Enclosing(parts.Select(part => part.Bounds));
            index.Find(bounds.Grow(1), found);
            found.Sort();

            List<LineShare> shares = [];
            foreach (var pieces in found.Select(piece => street.Pieces[piece]).GroupBy(piece => piece.Feature))
            {
                var near = pieces.SelectMany(piece => piece.Line.Clip(bounds.Grow(OwnersMargin)));
                shares.Add(new LineShare(pieces.Key, [.. near]));
            }

            if (shares.Count == 0)
                shares.Add(new LineShare(members[0], []));

            housed.UnionWith(shares.Select(share => share.Line));
            all.Add(shares);
        }

        all[0].AddRange(members.Where(member => !housed.Contains(member)).Select(member => new LineShare(member, [])));
        return all;
    }

    /// <summary>
    /// Each earlier label belongs to the interval that it stood on. Where two overlap, each takes one.
    /// </summary>
    private EarlierLabel?[] EarlierLabelsOn(List<Polyline[]> intervals, int[] members, Slot draft)
    {
        // A label that is still corrected may have been moved onto another interval, which it must not take over.
        var isCorrected = Array.Exists(members, member => lines[member].Corrections.Count > 0);
        var labels = members.SelectMany(member => lines[member].Earlier ?? [])
            .Where(label => label.Role == draft.Style.Role && !(label.WasPinned && isCorrected));
        var pairs =
            from label in labels
            from interval in intervals.Index()
            let near = Rect.At(label.X, label.Y).Grow(draft.Width)
            let parts = interval.Item.Where(part => part.Bounds.Meets(near))
            let distance = parts.Select(part => part.Locate(label.X, label.Y).Off).DefaultIfEmpty(double.MaxValue).Min()
            where distance < draft.Width
            orderby distance
            select (label, interval.Index);

        var earlier = new EarlierLabel?[intervals.Count];
        HashSet<EarlierLabel> housed = [];
        foreach (var (label, interval) in pairs)
        {
            if (earlier[interval] is null && housed.Add(label))
                earlier[interval] = label;
        }

        return earlier;
    }

    /// <summary>Only now is it known how many slots each line has.</summary>
    private void HandOver()
    {
        var isCorrected = lines.Exists(line => line.Corrections.Count > 0);
        var slots = (isCorrected, maker.Rules.HasOneScale) switch
        {
            (false, _) => made,
            (true, true) => LineCorrections.Apply(maker, lines, made),
            (true, false) => WebLineCorrections.Apply(maker, lines, made),
        };
        var slotCounts = new int[lines.Count];
        foreach (var share in slots.SelectMany(slot => slot.Shares))
            slotCounts[share.Line]++;

        foreach (var slot in slots)
        {
            Owner OwnerOf(LineShare share) =>
                new(
                    lines[share.Line],
                    slotCounts[share.Line],
                    slot.Shares.Count > 1 ? Array.ConvertAll(share.Pieces, piece => piece.Spots) : []);

            var owners = slot.Shares.ConvertAll(OwnerOf);
            if (slot.Correction is { } correction)
                owners[0] = owners[0] with { Feature = CorrectedSlots.CardOf(owners[0].Feature, correction) };
            maker.Made.Add(new OwnedSlot(SlotMaker.Finished(slot.Slot, lines[0].Layer), owners));
        }

        for (var index = 0; index < lines.Count; index++)
        {
            if (slotCounts[index] == 0)
                maker.Refused.Add(RefusalOf(lines[index], refusals[index]));
        }
    }

    /// <param name="reason">Null if it had a slot until that was hidden.</param>
    private static Omission RefusalOf(MapFeature line, OmissionReason? reason)
    {
        if (reason is null && line.OwnCorrections().FirstOrDefault(correction => correction.Hides) is { } hiding)
            return SlotMaker.Refusal(line with { Correction = hiding.Number }, OmissionReason.Hidden);
        return SlotMaker.Refusal(line, reason ?? OmissionReason.Merged);
    }
}
