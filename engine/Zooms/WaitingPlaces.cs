using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// A village that is named beside a town that is not would be taken for the main place. So a point's name waits
/// while a much greater place near it still waits for room. At the last zoom, all that fit are shown.
/// </summary>
internal sealed class WaitingPlaces
{
    /// <summary>In px: about a name's width.</summary>
    private const double Reach = 48;

    /// <summary>A place is much greater if it has a higher priority, or this many times the importance.</summary>
    private const double MuchGreater = 4;

    private readonly ZoomTile tile;
    private readonly TileLabel[] places;
    private readonly RectIndex index;
    private readonly List<int> found = [];

    public WaitingPlaces(ZoomTile tile, IEnumerable<TileLabel> labels)
    {
        this.tile = tile;
        var holdsBack = tile.Area.Options.Objective == Objective.Readable && tile.Level < tile.Range.Last;
        places = holdsBack ? [.. labels.Where(IsRankedPlace)] : [];
        index = new RectIndex(Array.ConvertAll(places, place => Rect.At(place.Slot.X, place.Slot.Y)));
    }

    /// <summary>The greatest place that a label must wait for at a step, or null.</summary>
    public TileLabel? Before(TileLabel label, int step)
    {
        if (places.Length == 0 || label.Slot is not { Kind: FeatureKind.Point, Pin: null } slot)
            return null;

        var reach = Reach / tile.Range.ScaleAt(step);
        index.Find(Rect.At(slot.X, slot.Y).Grow(reach), found);
        found.RemoveAll(entry => !IsWaitedFor(places[entry]));
        return found.Count == 0 ? null : places[found.Min()];

        bool IsWaitedFor(TileLabel place) =>
            IsMuchGreater(place.Slot.Rank, slot.Rank)
            && !(place.IsShown && place.First <= step)
            && place.Slot.LookAt(step) >= 0
            && Plane.Length(place.Slot.X - slot.X, place.Slot.Y - slot.Y) < reach;
    }

    private static bool IsRankedPlace(TileLabel label) =>
        label.Slot is { Kind: FeatureKind.Point, Class: "place", Rank.Importance: > 1, IsOverLimit: false };

    private static bool IsMuchGreater(Rank place, Rank other) => place.Priority == other.Priority
        ? place.Importance >= MuchGreater * other.Importance
        : place.Priority > other.Priority;
}
