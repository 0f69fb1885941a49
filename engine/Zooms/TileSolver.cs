using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Solves one level of one tile by rank. Each tier of near equals takes its whole turn before the next, and takes no
/// notice of lesser labels, so those can never delay it. A lesser label whose room is taken steps aside, or is taken
/// back from its first zoom on and waits again. So it never vanishes on screen.
/// </summary>
internal sealed class TileSolver
{
    /// <summary>Bounds the memory of one search, where thousands of names want one spot.</summary>
    private const int MostAtOnce = 6000;

    /// <summary>
    /// A line or an area that waits gets fresh poses after so many steps, when it has grown by a fifth.
    /// </summary>
    private const int StepsPerOffer = 2;

    /// <summary>
    /// On a readable map, one that has its whole name already only gains places near its ends, and so waits longer.
    /// </summary>
    private const int StepsPerWholeOffer = 4;

    private readonly ZoomTile tile;
    private readonly List<TileLabel> labels;
    private readonly LabelField field;
    private readonly LevelView view;
    private readonly PoseMaker maker;
    private readonly Restyling restyling;
    private readonly Relocation relocation;
    private readonly RankedPlaces places;
    private readonly LayerTurns layers;
    private readonly TakenLines takenLines;

    /// <summary>Null unless an earlier result is being revised.</summary>
    private readonly KeptLabels? kept;
    private readonly int firstStep;
    private readonly int lastStep;

    /// <summary>Whether some label has been taken back.</summary>
    private bool hasGaps;

    /// <summary>Whether the tier in hand has more points than take part.</summary>
    private bool isCrowded;

    private TileSolver(ZoomTile tile, FontLibrary fonts)
    {
        this.tile = tile;
        firstStep = ZoomRange.StartOf(tile.Level);
        lastStep = tile.Range.LastStepOf(tile.Level);
        labels = [.. tile.Own.Select(label => new TileLabel(label, tile, isOwn: true))];
        labels.AddRange(tile.Around.Select(label => new TileLabel(label, tile, isOwn: false)));
        labels.Sort(ByRank);
        field = new LabelField(tile);
        labels.ForEach(field.Add);
        view = new LevelView(tile, fonts);
        places = new RankedPlaces(tile, labels);
        maker = new PoseMaker(tile, view, field, places, fonts);
        restyling = new Restyling(tile, view, maker);
        relocation = new Relocation(field, maker);
        layers = new LayerTurns(field);
        takenLines = new TakenLines(tile.Range, view, field);
        if (labels.Exists(label => label.Slot.WasInEarlierResult))
            kept = new KeptLabels(tile, field, maker, new EarlierPoses(tile.Range, view, maker, fonts));
    }

    /// <summary>Returns the tile's own labels, and those round it that have changed.</summary>
    public static ZoomLabel[] Solve(ZoomTile tile, FontLibrary fonts, CancellationToken cancellation)
    {
        var solver = new TileSolver(tile, fonts);
        var tiers = solver.labels.GroupBy(label => label.Tier).OrderByDescending(tier => tier.Key).ToList();
        if (solver.kept is { } kept)
            tiers.SelectMany(tier => tier).ToList().ForEach(kept.Book);
        foreach (var tier in tiers)
            solver.TakeTurn([.. tier], cancellation);
        solver.labels.ForEach(solver.AdmitLate);

        return [.. solver.labels.Where(label => label.IsOwn || label.HasChanged).Select(label => label.ToLabel())];
    }

    private static int ByRank(TileLabel a, TileLabel b) => ZoomSlots.ByRank(a.Slot, b.Slot);

    private void TakeTurn(List<TileLabel> tier, CancellationToken cancellation)
    {
        tier.ForEach(GiveWay);
        if (hasGaps)
            new Backfill(field, firstStep).Fill(tier);

        var surplus = CrowdedTiers.Surplus(tier, view.Scale);
        isCrowded = surplus.Count > 0;
        var takingPart = isCrowded ? [.. tier.Except(surplus)] : tier;
        for (var step = firstStep; step <= lastStep; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var label in takingPart)
                Restyle(label, step);
            Admit(takingPart, step, cancellation);
        }

        if (view.IsLast(lastStep))
            FillGapsWith(surplus, cancellation);

        foreach (var label in tier.Where(label => !label.IsOfLayer))
            label.Poses = null;

        foreach (var label in tier.Where(label => label.HasChanged))
        {
            foreach (var lesser in field.Under(label))
                lesser.DisplacedBy ??= label;
        }
    }

    private void GiveWay(TileLabel label)
    {
        if (label.DisplacedBy is not { } greater)
            return;

        // One that has only booked its room looks for other room when its level comes.
        var isBooked = label.IsShown && label.First > lastStep;
        if (!isBooked && relocation.RefugesOf(label, stays: _ => true).FirstOrDefault() is { } aside)
        {
            field.Show(label, aside, label.First);
            return;
        }

        if (relocation.FurtherAlong(label, firstStep, view.Scale) is { } further)
        {
            field.Continue(label, further, firstStep);
            return;
        }

        label.Withdraw();
        label.WaitFor(greater);
        hasGaps = true;
    }

    /// <summary>
    /// Sets a shown label again where its style changes, and a line's or an area's once in each level.
    /// </summary>
    private void Restyle(TileLabel label, int step)
    {
        if (!label.IsOwn || !label.IsShown || label.Ranges[^1].From >= step)
            return;

        var look = label.Slot.LookAt(step);
        var mayFitBetter = step == firstStep && label.Slot.Kind != FeatureKind.Point
            && (!label.IsKept || kept!.IsOffItsLine(label, step));
        if (look < 0 || (look == label.Pose.Look && (!mayFitBetter || restyling.IsContent(label, step))))
            return;

        // A look that found no room is tried again at half zooms only, since each such step takes layers in the style.
        if (step == label.Slot.Looks[look].From || step % ZoomRange.HalfZoom == 0)
            SetAgain(label, look, step);
    }

    private void SetAgain(TileLabel label, int look, int step)
    {
        var poses = restyling.PosesOf(label, look, step);
        if (poses.FirstOrDefault(pose => field.IsFree(label, pose, step)) is { } better)
            field.Continue(label, better, step);
        else if (label.IsOfLayer && look != label.Pose.Look)
            layers.MakeRoom(label, poses.Last(), step);
    }

    private void Admit(List<TileLabel> tier, int step, CancellationToken cancellation)
    {
        List<TileLabel> unsettled = [];
        foreach (var label in tier)
        {
            if (label.IsShown || !label.MayBePlaced || step < label.FirstStep || !MayEnter(label, step))
                continue;
            if ((step < label.End && kept?.Restore(label, step) == true) || IsHeldBack(label, step))
                continue;
            if (PosesAt(label, step) is not { Count: > 0 } poses || step < poses.EarliestStep)
                continue;
            if (label.IsOfLayer && layers.PlaceSparingly(label, poses, step))
                continue;
            if (kept?.PlaceSparingly(label, poses, step) == true)
                continue;

            var isContent = Place(label, poses, step) && label.Pose == poses[0];
            if (!isContent && !(step < poses.EarliestStep))
                unsettled.Add(label);
            if (!label.IsShown && poses.EarliestStep > lastStep)
                Forget(label, poses);
            if (unsettled.Count == MostAtOnce)
                Search(unsettled, step, cancellation);
        }

        if (unsettled.Count > 0)
            Search(unsettled, step, cancellation);
    }

    /// <summary>On the last zoom, no name is left out untried.</summary>
    private void FillGapsWith(List<TileLabel> surplus, CancellationToken cancellation)
    {
        foreach (var label in surplus)
        {
            cancellation.ThrowIfCancellationRequested();
            if (lastStep >= label.FirstStep && !IsHeldBack(label, lastStep) && PosesAt(label, lastStep) is { Count: > 0 } poses)
                Place(label, poses, lastStep);
            label.Poses = null;
        }
    }

    /// <summary>A point that must wait out the level has no more use for its poses, which take much memory.</summary>
    private void Forget(TileLabel label, PoseList poses)
    {
        if (label is { Slot.Kind: FeatureKind.Point, IsOfLayer: false } && kept is null)
            label.Poses = new PoseList(poses.Step, poses.Look, [], _ => null);
    }

    /// <summary>
    /// Each step at which names come in takes layers of its own in the style. So a readable map keeps to quarter zooms,
    /// and to the steps at which a style begins or ends a name.
    /// </summary>
    private bool MayEnter(TileLabel label, int step)
    {
        if (step == firstStep || step == label.Slot.Looks[0].From || step + 1 == label.End)
            return true;
        if (LayerTurns.EntersAtWholeZooms(label))
            return false;
        return tile.Area.Options.Objective != Objective.Readable || step % ZoomRange.QuarterZoom == 0;
    }

    /// <summary>When all tiers have had their turn, a line may still come in halfway through the level.</summary>
    private void AdmitLate(TileLabel label)
    {
        var step = firstStep + ZoomRange.HalfZoom;
        if (step > lastStep || !LayerTurns.EntersAtWholeZooms(label) || !label.IsOwn || label.IsShown)
            return;
        if (label.Slot.LookAt(step) >= 0 && PosesAt(label, step) is { Count: > 0 } poses)
            layers.PlaceInLeftOverRoom(label, poses, step);
    }

    private bool IsHeldBack(TileLabel label, int step)
    {
        if (label.Slot.LookAt(step) < 0)
            return true;
        if (places.AwaitedBy(label, step) is not { } greater)
            return false;

        label.WaitFor(greater);
        return true;
    }

    private void Search(List<TileLabel> unsettled, int step, CancellationToken cancellation)
    {
        var changed = new TierSearch(tile, field, relocation, step).Improve(unsettled, cancellation);
        if (changed.Count > 0)
        {
            // Room may have opened for those that the search left out, or took out.
            List<TileLabel> waiting = [.. unsettled.Union(changed).Where(label => !label.IsShown)];
            waiting.Sort(ByRank);
            waiting.ForEach(label => Place(label, label.Poses!, step));
        }

        // Poses take much memory. In a crowd they are rather made again at the next step.
        if (isCrowded || step == lastStep)
        {
            foreach (var label in unsettled.Where(label => !label.IsShown && !label.IsOfLayer))
                label.Poses = null;
        }

        unsettled.Clear();
    }

    /// <summary>
    /// A point's poses are made once in a level, since they keep their px. Null if nothing can fit yet.
    /// </summary>
    private PoseList? PosesAt(TileLabel label, int step)
    {
        var slot = label.Slot;
        var look = slot.LookAt(step);
        var isPoint = slot.Kind == FeatureKind.Point || slot.Pin is not null;
        var isLastChance = view.IsLast(step) || step + 1 == label.End;
        if (label.Poses is { } known && known.Look == look && known.Step <= step)
        {
            var isWhole = known.Count > 0 && known.PriceOf(0).Cost < Candidate.FittedCost;
            var lasts = isWhole && tile.Area.Options.Objective == Objective.Readable ? StepsPerWholeOffer : StepsPerOffer;
            var isFresh = isPoint ? !view.IsLast(step) : step - known.Step < lasts && !isLastChance;
            if (isFresh || known.Step == step)
                return known;
        }

        var scale = tile.Range.ScaleAt(step);
        var mayFit = isPoint || isLastChance
            || ZoomSlots.MayFit(slot, label.Size, scale, slot.Looks[look].Style, tile.Area.Options.Objective);
        if (mayFit && !isPoint && !isLastChance && takenLines.BlockerOf(label, look, step) is { } greater)
        {
            label.WaitFor(greater);
            mayFit = false;
        }

        return label.Poses = mayFit ? maker.PosesOf(label, look, step) : null;
    }

    /// <summary>Shows a label in its cheapest free pose, or else notes why it waits and for how long it must.</summary>
    private bool Place(TileLabel label, PoseList poses, int step)
    {
        if (poses[0] is { } best && field.IsFree(label, best, step))
        {
            field.Show(label, best, step);
            return true;
        }

        var rivals = field.Rivals(label, poses, step);
        if (FirstFree(label, poses, step, rivals) is { } free)
        {
            field.Show(label, free, step);
            return true;
        }

        Explain(label, poses, step, rivals);
        poses.EarliestStep ??= EarliestStep(label, poses, step, rivals.FindAll(other => other.Outranks(label)));
        return false;
    }

    private Pose? FirstFree(TileLabel label, PoseList poses, int step, List<TileLabel> rivals)
    {
        for (var i = 0; i < poses.Count; i++)
        {
            if (poses[i] is { } pose && field.IsFree(label, pose, step, rivals))
                return pose;
        }

        return null;
    }

    private void Explain(TileLabel label, PoseList poses, int step, List<TileLabel> rivals)
    {
        if (poses.All().FirstOrDefault(pose => !field.IsKeptOut(label, pose, step)) is { } wanted)
        {
            label.WaitFor(field.FirstBlocker(rivals, label, wanted, step));
            return;
        }

        label.Reason = label.HasRequirements ? OmissionReason.Relation : OmissionReason.KeepOut;
        label.Blocker = null;
    }

    /// <summary>
    /// The first step at which some pose is clear of the greater labels, which no longer move. A pose that is clear
    /// from one step is clear from every later one, and most labels that wait at all wait out the level.
    /// </summary>
    private int EarliestStep(TileLabel label, PoseList poses, int step, List<TileLabel> greater)
    {
        if (greater.Count == 0)
            return step;

        var blocked = lastStep;
        while (blocked >= step && FirstFree(label, poses, blocked, greater) is not null)
            blocked--;
        return blocked + 1;
    }
}
