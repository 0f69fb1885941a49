using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>Makes each slot's candidates, by its kind.</summary>
internal sealed class CandidateMaker(WorkArea area, Surroundings surroundings, StandingLabels standing, FontLibrary fonts)
{
    private const int KeyCandidates = 24;

    private readonly CandidatePool pool = new(surroundings, standing, area.Options.Objective);
    private readonly Dictionary<LabelStyle, Typesetter> typesetters = new(ReferenceEqualityComparer.Instance);
    private readonly Sampling sampling = Sampling.Of(area.Options);

    /// <summary>Whether an area may be named from outside.</summary>
    public bool DrawsLeaders { get; init; } = true;

    /// <summary>If they are given, its candidates last only until those are retired.</summary>
    public CandidateArrays? Arrays { get; init; }

    /// <param name="current">The slot's label from its tile, if it is now solved again in a band.</param>
    public CandidateSet For(Slot slot, Hint? hint, Placement? current)
    {
        if (slot.IsDeepInHeap)
            return new CandidateSet([], Start: -1, Heaps.ReasonFor(slot), Wanted: null);
        if ((slot.IsOverLimit ? OmissionReason.OverLimit : surroundings.FaultOf(slot)) is { } barred)
            return new CandidateSet([], Start: -1, barred, Wanted: null);

        var typesetter = TypesetterOf(slot.Style);
        var forms = new TextForms(slot, typesetter);
        if (slot.Kind == FeatureKind.Point)
            OfferRoundPoint(slot, forms.All(), hint, current);
        else if (slot.Kind == FeatureKind.Line)
            OfferAlongLine(slot, forms, hint, current, typesetter);
        else if (slot.IsNamedBeside)
            OfferBesideArea(slot, forms.All(), current);
        else
            OfferForArea(slot, forms.All(), hint, current, typesetter);

        var made = pool.Finish(Arrays);
        var mustBeShown = area.Options.Objective == Objective.ShowAll || slot.IsDemanded;
        return made.Items.Length == 0 && mustBeShown ? LastResort(slot, forms.All()[0], made) : made;
    }

    /// <summary>Where everything must be labelled: a position that covers a symbol, or else a level label on the feature.</summary>
    private CandidateSet LastResort(Slot slot, TextForm form, CandidateSet made)
    {
        var room = surroundings.Frame.Intersection(slot.Reach);
        bool IsTooSmall() => room.Width() < form.Width || room.Height() < form.Height;
        room = IsTooSmall() ? surroundings.Frame : room;
        if (IsTooSmall())
            return made;

        // A name that the user asked for stands beside its own symbol, on the side that has more room.
        var isBeside = slot is { IsDemanded: true, Kind: FeatureKind.Point };
        var aside = isBeside ? PointRing.DistanceOf(slot.Style) + form.Width / 2 : 0;
        var x = slot.X - room.MinX < room.MaxX - slot.X ? slot.X + aside : slot.X - aside;
        var level = new Box(
            Math.Min(Math.Max(x, room.MinX + form.Width / 2), room.MaxX - form.Width / 2),
            Math.Min(Math.Max(slot.Y, room.MinY + form.Height / 2), room.MaxY - form.Height / 2), form.Width, form.Height);
        var onFeature = new Candidate(new Footprint(level), form) { IsLastResort = true };
        Candidate[] resorts = pool.OverSymbols() is { Length: > 0 } covering ? covering : [onFeature];
        return made with { Items = Array.FindAll(resorts, resort => standing.Fault(resort.Footprint) is null) };
    }

    private void OfferRoundPoint(Slot slot, List<TextForm> forms, Hint? hint, Placement? current)
    {
        pool.Begin(slot, forms.Count, OmissionReason.OutsideFrame, hint, current);
        var round = new PointCandidates(pool, slot, hint, sampling.Round);
        var turned = TurnedByRelation(slot);
        for (var i = 0; i < forms.Count; i++)
        {
            pool.Reserved = forms[^1].Uses(Fitting.Key) && !forms[i].Uses(Fitting.Key) ? KeyCandidates : 0;
            if (turned is not null)
                new PointCandidates(pool, turned, hint, sampling.Round).Offer(forms[i], isFirst: i == 0);
            round.Offer(forms[i], isFirst: i == 0);
            pool.EndForm();
        }
    }

    /// <summary>The slot as it would run along another feature. Null if it need not, or does so already.</summary>
    private Slot? TurnedByRelation(Slot slot) =>
        !surroundings.Relations.AreNone && surroundings.Relations.Turn() is { } turn
            && turn != slot.Values.Angle
            ? slot with { Values = slot.Values with { Angle = turn } }
            : null;

    private void OfferBesideArea(Slot slot, List<TextForm> forms, Placement? current)
    {
        forms.RemoveAll(form => form.Uses(Fitting.Rotate | Fitting.Outside | Fitting.Callout));
        pool.Begin(slot, forms.Count, OmissionReason.OutsideFrame, advice: null, current);
        var beside = new BesideArea(pool, slot, slot.Values.Angle);
        var turned = TurnedByRelation(slot) is { } along ? new BesideArea(pool, slot, along.Values.Angle) : null;
        foreach (var form in forms)
        {
            turned?.Offer(form);
            beside.Offer(form);
            pool.EndForm();
        }
    }

    /// <summary>Whether a line's text must run against its direction, or with it. Null sets it upright.</summary>
    private bool? DirectionOf(Slot line)
    {
        // Text has its top to the left of the way that it runs.
        if (line.Values.Elevation is not null && surroundings.IsUphillLeftOf(line) is { } isLeft)
            return !isLeft;
        return line.Style.Orientation == Orientation.Forward ? false : null;
    }

    /// <summary>Most lines have plenty of room for their plain name, so its other forms are only set when that is not so.</summary>
    private void OfferAlongLine(Slot slot, TextForms text, Hint? hint, Placement? current, Typesetter typesetter)
    {
        var along = new LineCandidates(pool, slot, hint, sampling, typesetter) { ReadsBackwards = DirectionOf(slot) };
        pool.Begin(slot, formCount: 2, OmissionReason.LineTooShort, hint, current);
        var plenty = (surroundings.Symbols.AreCrowded ? sampling.InACrowd() : sampling).PlentyAlong;
        along.Offer(text.Plain());
        if (pool.WouldHave(plenty))
        {
            pool.EndForm();
            return;
        }

        var forms = text.All();
        pool.Expect(forms.Count + 1);
        pool.EndForm();
        if (!forms.TrueForAll(along.IsTooShortFor))
            pool.Blame(OmissionReason.LineTooCurved);

        foreach (var form in forms.Skip(1).TakeWhile(_ => pool.Wants(plenty)))
        {
            along.Offer(form);
            pool.EndForm();
        }

        // A level label overruns only where the style asks for it.
        var mayOverrun = slot.Style.Orientation != Orientation.Level || slot.Style.Overrun > 0;
        if (pool.Wants(plenty / 2) && mayOverrun)
        {
            var isReadable = area.Options.Objective == Objective.Readable;
            var usual = isReadable ? LabelStyle.ReadableOverrun : LabelStyle.CrowdedOverrun;
            along.OfferOverrunning(forms[^1], slot.Style.Overrun ?? usual);
        }
        pool.EndForm();
    }

    private void OfferForArea(Slot slot, List<TextForm> forms, Hint? hint, Placement? current, Typesetter typesetter)
    {
        var isReadable = area.Options.Objective == Objective.Readable;
        var straight = new AreaCandidates(pool, slot, hint, sampling.Round, isReadable) { DrawsLeaders = DrawsLeaders };
        var axis = new AxisCandidates(pool, slot, straight, typesetter);
        var styleSpreads = slot.Style is { Spread: true, AreaPlacement: not AreaPlacement.UpperLeft };
        if (slot.Style.AlongParallels)
            forms.RemoveAll(form => form.Uses(Fitting.Rotate));
        var isPlain = (slot.Values.Angle == 0 || slot.Style.AlongParallels) && !slot.Text.Contains('\n');
        var spread = styleSpreads && isPlain && hint?.Source != Influence.Proposal && axis.Suits();
        pool.Begin(slot, forms.Count + (spread ? axis.Forms : 0), OmissionReason.AreaTooSmall, hint, current);
        if (spread)
            axis.OfferSpread(new TextForms(slot, typesetter).Plain());

        var turned = TurnedByRelation(slot) is { } along
            ? new AreaCandidates(pool, along, hint, sampling.Round, isReadable) { DrawsLeaders = false }
            : null;

        // A small area's other forms may all be blocked, however many they are, so its key number always gets its turn.
        var needsKey = !slot.HasRoomToChoose && forms[^1].Uses(Fitting.Key);
        foreach (var form in forms.Where(form => pool.Wants(sampling.PlentyInside) || (needsKey && form.Uses(Fitting.Key))))
        {
            pool.Reserved = needsKey && !form.Uses(Fitting.Key) ? KeyCandidates : 0;
            if (!form.Uses(Fitting.Rotate))
                turned?.Offer(form);
            straight.Offer(form);
            var mayBend = !straight.HasFitted || slot.Earlier is not null;
            if (form.Uses(Fitting.Rotate) && mayBend && slot.Style.MaxTurn > 0)
                axis.OfferBent(form);
            pool.EndForm();
        }
    }

    private Typesetter TypesetterOf(LabelStyle style) =>
        typesetters.TryGetValue(style, out var typesetter) ? typesetter : typesetters[style] = fonts.For(style);
}
