using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Slots;

/// <summary>Chains of one name that touch or run side by side, and those of their stretches that need a label.</summary>
internal sealed record Street(List<Piece> Pieces, List<Polyline> Stretches);

/// <summary>
/// Gathers chains into streets. A stretch that runs beside a longer chain, like half of a divided road, needs no label of its own.
/// </summary>
internal sealed class Streets
{
    /// <summary>Spots along a chain are close enough together to stand for it, at so many within the distance that joins.</summary>
    private const int SpotsPerGap = 3;

    /// <summary>So many shadowed spots in a row are only a crossing or a fork, and do not cut the line.</summary>
    private const int Crossing = 8;

    /// <summary>Where hundreds of chains lie on each other, as a timetable's trips do, so many stand for them all.</summary>
    private const int MostInCell = 64;
    private const int MostNeighboursAsked = 64;

    private readonly List<Chain> chains;
    private readonly double beside;
    private readonly double step;
    private readonly DisjointSets joined;
    private readonly RectIndex surroundings;
    private readonly List<int> neighbours = [];

    // The spots of the chains so far. Each grid cell has its last one, and each spot the one before it in its cell.
    private readonly Dictionary<long, int> lastInCell = [];
    private readonly List<(double X, double Y, int Chain, int Before, int InCell)> spots = [];

    private Streets(List<Chain> chains, double beside)
    {
        this.chains = chains;
        this.beside = beside;
        step = beside / SpotsPerGap;
        joined = new DisjointSets(chains.Count);
        surroundings = new RectIndex([.. chains.Select(chain => chain.Line.Bounds.Grow(beside))]);
    }

    /// <param name="chains">Longest first.</param>
    /// <param name="beside">Chains that are nearer than this are one street.</param>
    /// <param name="keepsAll">
    /// Whether each chain is a street of its own, as two that run opposite ways must be if their sides matter.
    /// </param>
    public static List<Street> Of(List<Chain> chains, double beside, bool keepsAll) => chains.Count == 1 || keepsAll
        ? chains.ConvertAll(chain => new Street([.. chain.Pieces], [chain.Line]))
        : new Streets(chains, beside).Gather();

    /// <summary>Makes one street of all those that share a feature.</summary>
    public static List<Street> JoinedByFeature(List<Street> streets)
    {
        Dictionary<int, Street> streetOf = [];
        foreach (var street in streets)
        {
            var sharingAFeature = street.Pieces.Select(piece => streetOf.GetValueOrDefault(piece.Feature)).OfType<Street>();
            foreach (var other in sharingAFeature.Distinct().ToList())
            {
                street.Pieces.AddRange(other.Pieces);
                street.Stretches.AddRange(other.Stretches);
                other.Pieces.Clear();
            }

            street.Pieces.ForEach(piece => streetOf[piece.Feature] = street);
        }

        return streets.FindAll(street => street.Pieces.Count > 0);
    }

    private List<Street> Gather()
    {
        List<Street> streets = [];
        for (var chain = 0; chain < chains.Count; chain++)
            streets.Add(new Street([.. chains[chain].Pieces], Unshadowed(chains[chain].Line, Walk(chain))));

        for (var chain = 0; chain < chains.Count; chain++)
        {
            if (joined.FirstOf(chain) == chain)
                continue;
            streets[joined.FirstOf(chain)].Pieces.AddRange(streets[chain].Pieces);
            streets[joined.FirstOf(chain)].Stretches.AddRange(streets[chain].Stretches);
        }

        return [.. streets.Where((_, chain) => joined.FirstOf(chain) == chain)];
    }

    /// <summary>Joins a chain to the earlier ones that it comes near, and returns which of its spots do.</summary>
    private bool[] Walk(int chain)
    {
        var line = chains[chain].Line;
        surroundings.Find(line.Bounds, neighbours);
        neighbours.Remove(chain);

        var shadowed = new bool[neighbours.Count == 0 ? 0 : (int)(line.Length / step) + 2];
        var segment = 0;
        for (var i = 0; i < shadowed.Length; i++)
        {
            var (x, y) = line.At(Math.Min(i * step, line.Length), ref segment);
            var (nearsEarlier, nearsLater) = MayNear(chain, x, y);
            shadowed[i] = nearsEarlier && JoinNear(chain, x, y);
            if (nearsLater)
                Keep(chain, x, y);
        }

        return shadowed;
    }

    /// <summary>Whether a spot lies in the surroundings of an earlier chain, and of a later one. This only saves work.</summary>
    private (bool Earlier, bool Later) MayNear(int chain, double x, double y)
    {
        if (neighbours.Count > MostNeighboursAsked)
            return (true, true);

        var (earlier, later) = (false, false);
        foreach (var other in neighbours)
        {
            var isNear = surroundings[other].Contains(x, y);
            earlier |= isNear && other < chain;
            later |= isNear && other > chain;
        }

        return (earlier, later);
    }

    private long CellOf(double x, double y) => ZOrder.Of((int)(x / beside) + 1, (int)(y / beside) + 1);

    private void Keep(int chain, double x, double y)
    {
        var cell = CellOf(x, y);
        var before = lastInCell.GetValueOrDefault(cell, -1);
        var inCell = before < 0 ? 1 : spots[before].InCell + 1;
        if (inCell > MostInCell)
            return;

        spots.Add((x, y, chain, before, inCell));
        lastInCell[cell] = spots.Count - 1;
    }

    private bool JoinNear(int chain, double x, double y)
    {
        var isNear = false;
        for (var around = 0; around < 9; around++)
        {
            var cell = CellOf(x + (around % 3 - 1) * beside, y + (around / 3 - 1) * beside);
            for (var at = lastInCell.GetValueOrDefault(cell, -1); at >= 0; at = spots[at].Before)
            {
                var other = spots[at];
                if (other.Chain == chain || Plane.Length(other.X - x, other.Y - y) >= beside)
                    continue;
                joined.Join(chain, other.Chain);
                isNear = true;
            }
        }

        return isNear;
    }

    private List<Polyline> Unshadowed(Polyline line, bool[] shadowed)
    {
        List<Polyline> stretches = [];
        var from = 0.0;
        for (int i = 0, run = 0; i <= shadowed.Length; i++)
        {
            if (i < shadowed.Length && shadowed[i])
            {
                run++;
                continue;
            }

            if (run > Crossing || (run > 0 && run == shadowed.Length))
            {
                var shadowStart = (i - run) * step;
                if (shadowStart > from)
                    stretches.Add(line.Slice(from, Math.Min(shadowStart, line.Length)));
                from = i * step;
            }

            run = 0;
        }

        if (from < line.Length)
            stretches.Add(from == 0 ? line : line.Slice(from, line.Length));
        return stretches;
    }
}
