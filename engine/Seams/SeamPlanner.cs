using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Seams;

/// <summary>A band as indexes of slots: those that it solves, and those round it.</summary>
/// <param name="Adjoining">How many of the first neighbours touch it.</param>
internal sealed record Band(string Name, List<int> Slots, List<int> Neighbours, int Adjoining)
{
    public int Round { get; set; }

    public List<string> After { get; } = [];

    public IEnumerable<int> Everyone => Slots.Concat(Neighbours);
}

/// <summary>
/// Finds the bands along the seams. Labels of two tiles can only meet if one can leave its tile; that slot is in a band, and the band
/// sees all that it can touch. So whichever band comes last to a pair leaves it without conflict. Bands that share no slot share a round.
/// </summary>
internal sealed class SeamPlanner
{
    private readonly Slot[] slots;
    private readonly TileGrid grid;
    private readonly Effort effort;
    private readonly Rect[] reaches;
    private readonly Lazy<RectIndex> index;
    private readonly int[] seenBy;
    private readonly List<int> found = [];
    private int searches;

    public SeamPlanner(Slot[] slots, TileGrid grid, Effort effort)
    {
        (this.slots, this.grid, this.effort, seenBy, reaches) = (slots, grid, effort, new int[slots.Length], new Rect[slots.Length]);
        var asked = Spacing.MostAskedBy(slots);
        for (var i = 0; i < slots.Length; i++)
            reaches[i] = slots[i].Reach.Grow(asked[i]);
        index = new(() => new(reaches));
    }

    /// <summary>The bands, in the order in which they run.</summary>
    public List<Band> Plan()
    {
        List<Band> bands = [];
        foreach (var (name, members) in SlotsBySeam())
        {
            var band = Surround(name, members);
            var tile = grid.TileOf(slots[members[0]]);
            if (band.Everyone.Any(slot => grid.TileOf(slots[slot]) != tile))
                bands.Add(band);
        }

        var bandsOf = new List<Band>?[slots.Length];
        foreach (var band in bands)
        {
            HashSet<int> taken = [];
            foreach (var slot in band.Everyone)
            {
                foreach (var other in bandsOf[slot] ??= [])
                    taken.Add(other.Round);
                bandsOf[slot]!.Add(band);
            }

            while (taken.Contains(band.Round))
                band.Round++;
        }

        foreach (var band in bands)
        {
            band.After.AddRange(band.Everyone.Select(slot => grid.TileOf(slots[slot])).Distinct().Order().Select(grid.NameOf));
            var before = band.Everyone.SelectMany(slot => bandsOf[slot]!).Where(other => other.Round < band.Round);
            band.After.AddRange(before.DistinctBy(other => other.Name).OrderBy(other => other.Round).Select(other => other.Name));
        }

        return [.. bands.OrderBy(band => band.Round)];
    }

    /// <summary>Each slot that can come near a seam joins the band of the nearest one, on each axis.</summary>
    private SortedDictionary<string, List<int>> SlotsBySeam()
    {
        // A wider band gives the labels at the seam more room to give way into.
        var margin = effort switch { Effort.Fast => 0, Effort.Normal => 144, _ => 256 };
        SortedDictionary<string, List<int>> bySeam = new(StringComparer.Ordinal);
        for (var i = 0; i < slots.Length; i++)
        {
            var reach = reaches[i].Grow(margin);
            var (column, row) = (grid.ColumnOf(slots[i].X), grid.RowOf(slots[i].Y));
            if (NearestSeam(slots[i].X, column, grid.ColumnOf(reach.MinX), grid.ColumnOf(reach.MaxX)) is { } right)
                Join($"left-of-{right}-{row}", i);
            if (NearestSeam(slots[i].Y, row, grid.RowOf(reach.MinY), grid.RowOf(reach.MaxY)) is { } above)
                Join($"under-{column}-{above}", i);
        }

        return bySeam;

        void Join(string seam, int slot) => (bySeam.TryGetValue(seam, out var members) ? members : bySeam[seam] = []).Add(slot);
    }

    private int? NearestSeam(double at, int own, int first, int last) =>
        first < own && (last == own || at < (own + 0.5) * grid.Size) ? own : last > own ? own + 1 : null;

    private Band Surround(string name, List<int> members)
    {
        searches++;
        foreach (var slot in members)
            seenBy[slot] = searches;
        var neighbours = Touching(members);

        // The second ring lets the first be labelled again. Strict priorities need that; otherwise it only wins a few labels.
        var priority = slots[members[0]].Priority;
        if (effort == Effort.Fast && members.Concat(neighbours).All(slot => slots[slot].Priority == priority))
            return new(name, members, neighbours, 0);
        return new(name, members, [.. neighbours, .. Touching(neighbours)], neighbours.Count);
    }

    private List<int> Touching(List<int> members)
    {
        List<int> touching = [];
        foreach (var member in members)
        {
            index.Value.Find(reaches[member], found);
            foreach (var other in found)
            {
                var (a, b) = (slots[member], slots[other]);
                if (seenBy[other] == searches || !a.Reach.Grow(Spacing.Between(a, b)).Meets(b.Reach))
                    continue;
                seenBy[other] = searches;
                touching.Add(other);
            }
        }

        touching.Sort();
        return touching;
    }
}
