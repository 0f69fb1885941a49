using MapLabel.Engine.Candidates;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Series;

/// <summary>
/// Decides which pins and corrections hold on a page: those whose label lies whole on it. Any other feature is named
/// there as if it had none, since a street that is pinned on one page still needs its name on the next.
/// </summary>
internal sealed class PagePins(SeriesWork series, Rect frame, List<MapFeature> members)
{
    private readonly HashSet<ulong> cutPins = [];
    private readonly HashSet<int> cutCorrections = [];

    public List<MapFeature> Applied() => members.ConvertAll(AsOnPage);

    /// <summary>Only a slot knows the size of its label. Returns whether the frame would cut any.</summary>
    public bool ReleaseThoseCut(List<OwnedSlot> slots)
    {
        var before = cutPins.Count + cutCorrections.Count;
        foreach (var (_, owners) in slots.Where(owned => owned.Slot.Pin is not null && IsCut(owned.Slot)))
        {
            if (owners[0].Feature.Correction is not { } number || !cutCorrections.Add(number))
                cutPins.UnionWith(owners.Select(owner => owner.Feature.Key));
        }

        return cutPins.Count + cutCorrections.Count > before;
    }

    /// <summary>Of the pins for whole features. Corrections have an account of their own.</summary>
    public List<PagePin> Outcomes(List<OwnedSlot> slots)
    {
        var pinned = slots.Where(owned => owned.Slot.Pin is not null).SelectMany(owned => owned.Owners);
        var followed = pinned.Select(owner => owner.Feature.Key).ToHashSet();
        return
        [
            .. from feature in members
               where feature is { Pin: not null, Hidden: false }
               orderby feature.Key
               select new PagePin(feature.Key, feature.Text ?? feature.Id, followed.Contains(feature.Key)),
        ];
    }

    private bool IsCut(Slot slot)
    {
        var nothing = new WorkArea
        {
            Name = "pin",
            Frame = frame,
            Options = series.Options,
            Slots = [slot],
            Symbols = [],
            Barriers = [],
        };
        var label = PinnedLabels.Place(slot, series.Fonts.For(slot.Style), new Surroundings(nothing));
        return !frame.Contains(Footprint.Of(label).Bounds());
    }

    private MapFeature AsOnPage(MapFeature feature)
    {
        if (feature is { Pin: null, Corrections.Count: 0 })
            return feature;

        var holdsPin = feature.Pin is { } pin && frame.Contains(pin.X, pin.Y) && !cutPins.Contains(feature.Key);
        var corrections = feature.Corrections.Select(each => AsOnPage(each, feature.Kind)).OfType<Correction>();
        return feature with { Pin = holdsPin ? feature.Pin : null, Corrections = [.. corrections] };
    }

    /// <summary>A point in the overlap has one name on both pages, so new words or a new style hold on both.</summary>
    private Correction? AsOnPage(Correction correction, FeatureKind kind)
    {
        var isCut = cutCorrections.Contains(correction.Number);
        if (kind != FeatureKind.Point || correction is not { MovedTo: null, TurnedTo: null, Was: { } was })
            return isCut ? null : correction;

        return isCut || !frame.Contains(was.Centre.X, was.Centre.Y) ? correction with { Was = null } : correction;
    }
}
