using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Slots;

/// <summary>Chains of one name that touch or run side by side, and those of their stretches that need a label.</summary>
internal sealed record Street(List<Piece> Pieces, List<Polyline> Stretches);

/// <summary>
/// Gathers chains into streets. A stretch that runs beside a longer chain, like half of a divided road, needs no label of its own.
/// </summary>
internal static class Streets
{
    /// <param name="chains">Longest first.</param>
    /// <param name="beside">Chains that are nearer than this are one street.</param>
    public static List<Street> Of(List<Chain> chains, double beside)
    {
        // Spots along the chains so far, by grid cell. They are close enough together to stand for the lines.
        var step = beside / 3;
        Dictionary<(int, int), List<(double X, double Y, int Chain)>> taken = [];
        var streets = chains.ConvertAll(chain => new Street([.. chain.Pieces], []));
        var joinedTo = Enumerable.Range(0, chains.Count).ToArray();
        for (var i = 0; i < chains.Count; i++)
        {
            var line = chains[i].Line;
            var spotCount = chains.Count == 1 ? 0 : (int)(line.Length / step) + 2;
            var spots = Enumerable.Range(0, spotCount).Select(n => line.At(Math.Min(n * step, line.Length))).ToArray();
            var shadowed = Array.ConvertAll(spots, spot => JoinNear(i, spot.X, spot.Y));
            streets[i].Stretches.AddRange(Unshadowed(line, shadowed, step));
            foreach (var (x, y) in spots)
            {
                var cell = ((int)(x / beside), (int)(y / beside));
                (taken.TryGetValue(cell, out var others) ? others : taken[cell] = []).Add((x, y, i));
            }
        }

        foreach (var i in Enumerable.Range(0, chains.Count).Where(i => Root(i) != i))
        {
            streets[Root(i)].Pieces.AddRange(streets[i].Pieces);
            streets[Root(i)].Stretches.AddRange(streets[i].Stretches);
        }

        return [.. streets.Where((_, i) => Root(i) == i)];

        int Root(int chain)
        {
            while (joinedTo[chain] != chain)
                chain = joinedTo[chain] = joinedTo[joinedTo[chain]];
            return chain;
        }

        bool JoinNear(int chain, double x, double y)
        {
            var near = false;
            for (var cell = 0; cell < 9; cell++)
            {
                foreach (var other in taken.GetValueOrDefault(((int)(x / beside) + cell % 3 - 1, (int)(y / beside) + cell / 3 - 1)) ?? [])
                {
                    if (Plane.Length(other.X - x, other.Y - y) >= beside)
                        continue;
                    var (a, b) = (Root(chain), Root(other.Chain));
                    joinedTo[Math.Max(a, b)] = Math.Min(a, b);
                    near = true;
                }
            }

            return near;
        }
    }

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

    /// <summary>A few shadowed spots are only a crossing or a fork, and do not cut the line.</summary>
    private static IEnumerable<Polyline> Unshadowed(Polyline line, bool[] shadowed, double step)
    {
        const int Crossing = 8;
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
                if ((i - run) * step > from)
                    yield return line.Slice(from, Math.Min((i - run) * step, line.Length));
                from = i * step;
            }

            run = 0;
        }

        if (from < line.Length)
            yield return from == 0 ? line : line.Slice(from, line.Length);
    }
}
