using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Zooms;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>Finds the labels of a block that have a bearing on some ground, while they change.</summary>
internal sealed class ShownLabels(WebTiles tiles, int level)
{
    private readonly Dictionary<ulong, (Rect Ground, Rect Claim)> places = [];
    private readonly Dictionary<(long Column, long Row), HashSet<ulong>> bySquare = [];
    private readonly double side = Math.Max(tiles.SideAt(level), 2048 / tiles.Range.ScaleOfLevel(level));
    private readonly double scale = tiles.Range.ScaleOfLevel(level);

    /// <summary>Takes the place of what was known of the label.</summary>
    public void Add(ZoomLabel label)
    {
        var key = label.Slot.Key;
        var ground = LabelField.GroundOf(label, tiles.Range, LabelField.HorizonOf(level));
        if (ground == Rect.Empty)
        {
            places.Remove(key);
            return;
        }

        var claim = ground.Grow(ZoomSlots.GapOf(label.Slot) / scale);
        places[key] = (ground, claim);
        foreach (var square in SquaresOf(claim))
        {
            if (!bySquare.TryGetValue(square, out var keys))
                bySquare[square] = keys = [];
            keys.Add(key);
        }
    }

    /// <param name="gap">The most px that a label on that ground keeps others away.</param>
    public SortedSet<ulong> KeysNear(Rect ground, double gap)
    {
        var claim = ground.Grow(gap / scale);
        bool IsNear(ulong key) => places.TryGetValue(key, out var place) && (place.Claim.Meets(ground) || place.Ground.Meets(claim));
        return [.. SquaresOf(claim).SelectMany(square => bySquare.GetValueOrDefault(square) ?? []).Where(IsNear)];
    }

    private IEnumerable<(long Column, long Row)> SquaresOf(Rect area)
    {
        for (var row = (long)Math.Floor(area.MinY / side); row <= area.MaxY / side; row++)
        {
            for (var column = (long)Math.Floor(area.MinX / side); column <= area.MaxX / side; column++)
                yield return (column, row);
        }
    }
}
