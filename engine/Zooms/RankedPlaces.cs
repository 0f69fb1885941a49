using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>A tile's settlements of known importance, as far as other labels must look out for them.</summary>
internal sealed class RankedPlaces
{
    /// <summary>In px: about a name's width.</summary>
    private const double Reach = 48;

    /// <summary>
    /// In px. So near, a place waits for any greater one, and even at the last zoom, where a name that waits is lost.
    /// </summary>
    private const double SameSpot = 10;

    /// <summary>A place is much greater if it has a higher priority, or this many times the importance.</summary>
    public const double MuchGreater = 4;

    private readonly ZoomTile tile;
    private readonly TileLabel[] places;
    private readonly TileLabel[] capitals;
    private readonly RectIndex index;
    private readonly RectIndex capitalIndex;
    private readonly List<int> found = [];

    /// <param name="labels">By rank.</param>
    public RankedPlaces(ZoomTile tile, IEnumerable<TileLabel> labels)
    {
        this.tile = tile;
        places = [.. labels.Where(IsRankedPlace)];
        capitals = Array.FindAll(places, IsCapital);
        index = IndexOf(places);
        capitalIndex = IndexOf(capitals);
    }

    public static bool IsCapital(TileLabel place) => place.Slot.Type == "capital";

    public List<TileLabel> Capitals(in Rect ground)
    {
        capitalIndex.Find(ground, found);
        return found.ConvertAll(entry => capitals[entry]);
    }

    /// <summary>The places on some ground, by rank.</summary>
    public List<TileLabel> On(in Rect ground)
    {
        index.Find(ground, found);
        found.Sort();
        return found.ConvertAll(entry => places[entry]);
    }

    /// <summary>
    /// A village that is named beside a town that is not would be taken for the main place. So a point's name waits
    /// while a much greater place near it still waits for room.
    /// </summary>
    /// <returns>The greatest such place, or null.</returns>
    public TileLabel? AwaitedBy(TileLabel label, int step)
    {
        if (places.Length == 0 || label.Slot is not { Kind: FeatureKind.Point, Pin: null } slot)
            return null;

        var sameSpot = SameSpot / tile.Range.ScaleAt(step);
        var reach = tile.Level == tile.Range.Last ? sameSpot : Reach / tile.Range.ScaleAt(step);
        var near = Rect.At(slot.X, slot.Y).Grow(reach);
        return index.First(near, before: CountAbove(slot), entry => IsAwaited(places[entry])) is { } greatest
            ? places[greatest]
            : null;

        bool IsAwaited(TileLabel place)
        {
            if (place.Slot.Rank.CompareTo(slot.Rank) <= 0 || (place.IsShown && place.First <= step))
                return false;

            var apart = Plane.Length(place.Slot.X - slot.X, place.Slot.Y - slot.Y);
            var isNear = IsMuchGreater(place.Slot.Rank, slot.Rank)
                ? apart < reach
                : apart < sameSpot && !IsCapital(label);
            return isNear && place.Slot.LookAt(step) >= 0;
        }
    }

    /// <summary>How many places come before a slot by rank.</summary>
    private int CountAbove(Slot slot)
    {
        var (low, high) = (0, places.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = ZoomSlots.ByRank(places[middle].Slot, slot) < 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private static RectIndex IndexOf(TileLabel[] some) =>
        new(Array.ConvertAll(some, place => Rect.At(place.Slot.X, place.Slot.Y)));

    private static bool IsRankedPlace(TileLabel label) =>
        label.Slot is { Kind: FeatureKind.Point, Class: "place", Rank.Importance: > 1, IsOverLimit: false };

    private static bool IsMuchGreater(Rank place, Rank other) => place.Priority == other.Priority
        ? place.Importance >= MuchGreater * other.Importance
        : place.Priority > other.Priority;
}
