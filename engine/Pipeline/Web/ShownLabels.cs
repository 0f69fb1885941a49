using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Zooms;

namespace MapLabel.Engine.Pipeline.Web;

/// <summary>Finds the labels of a block that have a bearing on some ground, while they change.</summary>
internal sealed class ShownLabels(WebTiles tiles, int level)
{
    private readonly Dictionary<ulong, Place> places = [];
    private readonly Dictionary<(long Column, long Row), List<Place>> bySquare = [];
    private readonly double side = Math.Max(tiles.SideAt(level), 2048 / tiles.Range.ScaleOfLevel(level));
    private readonly double scale = tiles.Range.ScaleOfLevel(level);
    private int queries;

    /// <summary>Takes the place of what was known of the label.</summary>
    public void Add(ZoomLabel label)
    {
        if (places.Remove(label.Slot.Key, out var former))
            former.IsOutdated = true;

        var ground = LabelField.GroundOf(label, tiles.Range, LabelField.HorizonOf(level));
        if (ground == Rect.Empty)
            return;

        var place = new Place(label, ground, Claim: ground.Grow(ZoomSlots.GapOf(label.Slot) / scale));
        places[label.Slot.Key] = place;
        foreach (var square in SquaresOf(place.Claim))
        {
            if (!bySquare.TryGetValue(square, out var inSquare))
                bySquare[square] = inSquare = [];
            inSquare.Add(place);
        }
    }

    /// <summary>In the order of their keys.</summary>
    /// <param name="gap">The most px that a label on that ground keeps others away.</param>
    public List<ZoomLabel> Near(Rect ground, double gap)
    {
        var claim = ground.Grow(gap / scale);
        var query = ++queries;
        List<ZoomLabel> near = [];
        foreach (var square in SquaresOf(claim))
        {
            foreach (var place in CollectionsMarshal.AsSpan(bySquare.GetValueOrDefault(square)))
            {
                if (!place.IsOutdated && place.LastQuery != query && (place.Claim.Meets(ground) || place.Ground.Meets(claim)))
                    near.Add(place.Label);
                place.LastQuery = query;
            }
        }

        var keys = near.ConvertAll(label => label.Slot.Key);
        CollectionsMarshal.AsSpan(keys).Sort(CollectionsMarshal.AsSpan(near));
        return near;
    }

    private IEnumerable<(long Column, long Row)> SquaresOf(Rect area)
    {
        for (var row = (long)Math.Floor(area.MinY / side); row <= area.MaxY / side; row++)
        {
            for (var column = (long)Math.Floor(area.MinX / side); column <= area.MaxX / side; column++)
                yield return (column, row);
        }
    }

    private sealed record Place(ZoomLabel Label, Rect Ground, Rect Claim)
    {
        public bool IsOutdated { get; set; }

        public int LastQuery { get; set; }
    }
}
