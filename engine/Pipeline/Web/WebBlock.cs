using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Relations;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using MapLabel.Engine.Zooms;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>Labels one block of one level, tile after tile. Each tile sees what those before it have decided.</summary>
internal sealed class WebBlock
{
    private readonly WebWork work;
    private readonly WebTiles tiles;
    private readonly Block block;
    private readonly int level;
    private readonly double scale;
    private readonly Dictionary<ulong, OwnedLabel> labels;
    private readonly Dictionary<ulong, ZoomLabel?> changed = [];
    private readonly ShownLabels shown;

    private WebBlock(WebWork work, Block block, Dictionary<ulong, OwnedLabel> labels)
    {
        this.work = work;
        this.block = block;
        this.labels = labels;
        tiles = work.Tiles;
        level = LabelExchange.LevelOf(block);
        scale = tiles.Range.ScaleOfLevel(level);
        shown = new ShownLabels(tiles, level);
    }

    public static async Task<SolveWork> SolveAsync(
        WebWork work, int index, IEnumerable<Hint> hints, CancellationToken cancellation)
    {
        var block = (await work.GetPlanAsync(cancellation)).Blocks[index];
        var labels = await LabelExchange.ReceiveAsync(work, index, sender => sender.Round < block.Round, cancellation);
        var advice = hints.ToLookup(hint => hint.Slot);
        foreach (var (slot, owners) in await BlockSlots.GetAsync(work, index, cancellation))
        {
            var newcomer = new ZoomLabel(slot)
            {
                Root = slot.Root ?? slot.Key,
                Hint = advice[slot.Key].FirstOrDefault(),
                Reason = UntriedReason(slot),
            };
            labels[slot.Key] = new OwnedLabel(EarlierTurns.WithItsPast(newcomer), owners, Level: 0, Round: 0);
        }

        var solver = new WebBlock(work, block, labels);
        var reused = await solver.SolveTilesAsync(cancellation);
        await LabelExchange.SendAsync(
            work, index, solver.changed.Select(change => (change.Value, labels[change.Key])), cancellation);
        return new SolveWork(Bands: 0, BandSlots: 0, Math.Min(reused, block.Tiles));
    }

    /// <summary>Why a slot did not come in at an earlier level, if its style would have let it.</summary>
    private static OmissionReason UntriedReason(Slot slot) => slot.Kind switch
    {
        FeatureKind.Point => OmissionReason.Conflict,
        FeatureKind.Line => OmissionReason.LineTooShort,
        _ => OmissionReason.AreaTooSmall,
    };

    /// <summary>A point keeps the reason of its last turn.</summary>
    private OmissionReason ReasonToRest(Slot slot) =>
        slot.Kind == FeatureKind.Point ? labels[slot.Key].Label.Reason : Heaps.ReasonFor(slot, scale);

    private async Task<int> SolveTilesAsync(CancellationToken cancellation)
    {
        List<Slot> own = [.. labels.Values.Where(owned => owned.Level < level).Select(owned => owned.Label.Slot)];
        own.RemoveAll(slot => !LabelExchange.Holds(work, block, slot));
        own.Sort((a, b) => a.Key.CompareTo(b.Key));
        foreach (var owned in labels.Values)
            shown.Add(owned.Label);

        var held = Crowds.HeldBack(own, tiles.Range, level, work.Options.TileSize);
        held.UnionWith(Heaps.Surplus(own, slot => tiles.KeyAt(level, slot), scale));
        bool SitsOut(Slot slot) => held.Contains(slot.Key) && labels[slot.Key].Label.Ranges.Length == 0;
        var resting = own.FindAll(SitsOut);
        own.RemoveAll(SitsOut);
        resting.ForEach(slot => HandOn(labels[slot.Key].Label with { Reason = ReasonToRest(slot) }));

        var keepOuts = own.Count == 0 ? [] : await KeepOutGatherer.GatherAsync(work, block.Zone, cancellation);
        var reused = 0;
        foreach (var edition in own.GroupBy(slot => slot.Edition))
            reused += await SolveEditionAsync([.. edition], keepOuts, cancellation);
        return reused;
    }

    /// <summary>Returns how many tiles were taken from an earlier job.</summary>
    private async Task<int> SolveEditionAsync(
        List<Slot> own, List<ZoomKeepOut> keepOuts, CancellationToken cancellation)
    {
        using var obstacles = await GatherBarriersAsync(WaitingAmong(own), own[0].Edition, cancellation);
        var styles = work.Zooms.At(ZoomRange.StartOf(level));
        var related = new RelatedGatherer(work.Features, styles, WithRelations(own), scale);
        var others = await work.GatherRelatedAsync(related, cancellation);
        var reused = 0;
        foreach (var slots in own.GroupBy(slot => tiles.KeyAt(level, slot)).OrderBy(slots => slots.Key))
        {
            var tile = TileOf(slots.Key, [.. slots], obstacles, keepOuts);
            tile = tile with { Area = tile.Area with { Related = RelatedGatherer.Near(others, WithRelations(slots)) } };
            var (solved, isReused) = await work.Store.ReuseAsync(
                () => [tile], () => Task.FromResult(TileSolver.Solve(tile, work.Fonts, cancellation)), keep: _ => true, cancellation);
            reused += isReused ? 1 : 0;

            var isOwn = slots.Select(slot => slot.Key).ToHashSet();
            foreach (var label in solved)
            {
                if (isOwn.Contains(label.Slot.Key))
                    HandOn(label);
                else
                    Keep(labels[label.Slot.Key] with { Label = label });
            }
        }

        return reused;
    }

    /// <summary>The slots that need candidates, each with the px of the level that those can reach.</summary>
    private Slot[] WaitingAmong(List<Slot> slots) => [.. slots.Where(IsWaiting).Select(WithReachInLevel)];

    /// <summary>The same for those with relations, which also hold for a label that steps aside or is set again.</summary>
    private IEnumerable<Slot> WithRelations(IEnumerable<Slot> slots)
    {
        bool MayMove(Slot slot) =>
            labels[slot.Key].Label.Ranges is not [var first, ..] || first.From >= LabelField.HorizonOf(level);

        return slots
            .Where(slot => Neighbourhood.RelationsOf(slot).Count > 0 && (MayMove(slot) || RequiredRelations.AreAmong(slot)))
            .Select(WithReachInLevel)
            .Select(slot => slot with { Reach = slot.Reach.Grow(ZoomSlots.RadiusOf(slot)) });
    }

    /// <summary>A pin has its place, and a publisher's layer gives a point its few places whatever lies there.</summary>
    private bool IsWaiting(Slot slot) =>
        slot is { Pin: null } and not { Kind: FeatureKind.Point, Style.Layer: not null }
        && labels[slot.Key].Label.Ranges.Length == 0;

    private Slot WithReachInLevel(Slot slot)
    {
        var ground = Rect.Of(slot.Geometry).Intersection(Rect.At(slot.X, slot.Y).Grow(WebPlanner.Roaming / scale));
        var reach = new Rect(ground.MinX * scale, ground.MinY * scale, ground.MaxX * scale, ground.MaxY * scale);
        var standsBeside = slot.Kind == FeatureKind.Point || slot.Style.Overhang > 0 || slot.IsNamedBeside;
        return slot with { Reach = reach.Grow(standsBeside ? slot.Width + slot.Height : 2 * slot.Height) };
    }

    /// <summary>A symbol comes with its name, so only lines stand in the way, and only those that the level draws.</summary>
    private async Task<Obstacles> GatherBarriersAsync(Slot[] waiting, int edition, CancellationToken cancellation)
    {
        var styles = work.Zooms.At(ZoomRange.StartOf(level));
        var frame = work.Features.Frame.Scaled(scale, zoom: level);
        var gatherer = new ObstacleGatherer(frame, work.Options.Objective, styles, waiting)
        {
            Scale = scale,
            Admits = features => features.Kind != FeatureKind.Point && work.Zooms.FirstDrawn(features) <= level,
        };

        // A line is no barrier to its own name, so it must be known by its name in this edition.
        void Add(MapFeature stored)
        {
            if (work.InEdition(stored, edition) is { } feature)
                gatherer.Add(feature);
        }

        await work.ReadAsync(gatherer, Add, cancellation);
        return gatherer.Finish(work.Reserved);
    }

    private ZoomTile TileOf(long key, List<Slot> slots, Obstacles obstacles, List<ZoomKeepOut> keepOuts)
    {
        var known = tiles.GroundOf(key, key).Grow((WebPlanner.Roaming + slots.Max(ZoomSlots.RadiusOf)) / scale);
        var isOwn = slots.Select(slot => slot.Key).ToHashSet();
        var around = shown.Near(known, slots.Max(ZoomSlots.GapOf));
        around.RemoveAll(other => isOwn.Contains(other.Slot.Key) || other.Slot.Edition != slots[0].Edition);
        var name = $"{level}-{TileGrid.NameOf(WebTiles.TileOf(key))}";
        var area = obstacles.AreaOf(name, WaitingAmong(slots), Limits(known), work.Options) with { Slots = [] };
        var own = slots.ConvertAll(slot => labels[slot.Key].Label);
        return new ZoomTile(tiles.Range, level, area, known, own, around)
        {
            KeepOuts = keepOuts.FindAll(zone => known.Meets(Rect.Of(zone.Area))),
        };
    }

    /// <summary>In the level's px. Labels may run over the frame, but not so far as to meet those of the world's next copy.</summary>
    private Rect Limits(in Rect known)
    {
        var frame = work.Features.Frame.Bounds();
        var spare = Math.Max(0, tiles.Range.WorldSide() - frame.Width()) / 2;
        var (west, east) = (Math.Max(known.MinX, frame.MinX - spare), Math.Min(known.MaxX, frame.MaxX + spare));
        return new Rect(west * scale, known.MinY * scale, east * scale, known.MaxY * scale);
    }

    /// <summary>Readies a label that has had its turn for the next level.</summary>
    private void HandOn(ZoomLabel label)
    {
        var owned = new OwnedSlot(label.Slot, labels[label.Slot.Key].Owners);
        (double X, double Y)? anchor = label.Ranges is [.., var active] ? (active.Pose.X, active.Pose.Y) : null;
        var goesOn = level < tiles.Range.Last && label.Slot.End() > ZoomRange.StartOf(level + 1);
        var parts = goesOn ? Repeats.Cut(owned, anchor, 2 * scale) : [Finished(owned, anchor)];

        var first = parts[0].Slot;
        if (anchor is var (x, y) && first.Kind != FeatureKind.Point)
            first = first with { X = x, Y = y };
        Keep(new OwnedLabel(label with { Slot = InFrame(first) }, parts[0].Owners, level, Round: 0));
        foreach (var (slot, owners) in parts.Skip(1))
        {
            var isRepeat = label.IsRepeat || anchor is not null;
            var part = label with { Slot = InFrame(slot), Ranges = [], IsRepeat = isRepeat };
            Keep(new OwnedLabel(part, owners, level, Round: 0));
        }
    }

    /// <summary>No level needs its geometry any more. The feature that bears its label comes first.</summary>
    private static OwnedSlot Finished(OwnedSlot owned, (double X, double Y)? anchor)
    {
        var slot = owned.Slot;
        if (slot.Kind == FeatureKind.Point)
            return owned;

        IEnumerable<Owner> owners = owned.Owners.Count > 1 && anchor is var (x, y)
            ? owned.Owners.OrderBy(owner => owner.DistanceTo(x, y))
            : owned.Owners;
        var spot = new NetTopologySuite.Geometries.Point(slot.X, slot.Y);
        return new OwnedSlot(slot with { Geometry = spot }, [.. owners.Select(owner => owner with { Pieces = [] })]);
    }

    private Slot InFrame(Slot slot)
    {
        var frame = work.Features.Frame.Bounds();
        return frame.Contains(slot.X, slot.Y)
            ? slot
            : slot with { X = Math.Clamp(slot.X, frame.MinX, frame.MaxX), Y = Math.Clamp(slot.Y, frame.MinY, frame.MaxY) };
    }

    private void Keep(OwnedLabel owned)
    {
        var key = owned.Label.Slot.Key;
        changed.TryAdd(key, labels.GetValueOrDefault(key)?.Label);
        labels[key] = owned with { Round = block.Round!.Value };
        shown.Add(owned.Label);
    }
}
