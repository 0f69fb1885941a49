using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Slots;

/// <summary>A piece of a line, and the feature that it is part of.</summary>
internal sealed record Piece(Polyline Line, int Feature);

/// <summary>Pieces joined end to end.</summary>
internal sealed record Chain(Polyline Line, List<Piece> Pieces);

/// <summary>Joins the pieces of one name into chains, across tiny gaps, and goes straight on at a fork.</summary>
internal static class LineMerger
{
    private const double WidestGap = 4;

    /// <summary>The cosine of the sharpest turn at a joint. Past it, the two halves of a divided road would join into a hairpin.</summary>
    private const double SharpestJoint = -0.3;

    private const double LookBack = 10;

    /// <summary>The chains, longest first.</summary>
    /// <param name="keepsDirection">Whether no piece may be turned round.</param>
    public static List<Chain> Join(List<Piece> pieces, bool keepsDirection)
    {
        if (pieces.Count == 1)
            return [new Chain(pieces[0].Line, pieces)];

        // End 2i is the start of piece i, and end 2i + 1 its finish.
        var ends = new Box[2 * pieces.Count];
        for (var i = 0; i < pieces.Count; i++)
        {
            var (line, back) = (pieces[i].Line, Math.Min(LookBack, pieces[i].Line.Length));
            ends[2 * i] = Outwards(line.At(back), line.At(0));
            ends[2 * i + 1] = Outwards(line.At(line.Length - back), line.At(line.Length));
        }

        var partner = new int[ends.Length];
        Array.Fill(partner, -1);
        foreach (var (_, a, b) in Joints(ends))
        {
            if (partner[a] < 0 && partner[b] < 0 && !(keepsDirection && a % 2 == b % 2))
                (partner[a], partner[b]) = (b, a);
        }

        // Open chains are walked from a loose end. What is left then are rings.
        List<Chain> chains = [];
        var used = new bool[pieces.Count];
        var all = Enumerable.Range(0, ends.Length).Where(end => end % 2 == 0 || !keepsDirection);
        foreach (var first in all.Where(end => partner[end] < 0).Concat(all).Where(end => !used[end / 2]))
        {
            List<(double, double)> spots = [];
            List<Piece> members = [];
            for (var end = first; end >= 0 && !used[end / 2]; end = partner[end ^ 1])
            {
                used[end / 2] = true;
                members.Add(pieces[end / 2]);
                var line = members[^1].Line;
                spots.AddRange((end % 2 == 0 ? line : line.Reversed()).Vertices);
            }

            chains.Add(new(new([.. spots]), members));
        }

        return [.. chains.OrderByDescending(chain => chain.Line.Length)];
    }

    private static Box Outwards((double X, double Y) inner, (double X, double Y) end) =>
        BoxGeometry.OfSegment(inner.X, inner.Y, end.X, end.Y) with { X = end.X, Y = end.Y, Width = 0 };

    /// <summary>The ends that could join, the straightest and closest first.</summary>
    private static List<(double Penalty, int A, int B)> Joints(Box[] ends)
    {
        const int MostPerEnd = 16;
        var index = new RectIndex(Array.ConvertAll(ends, end => end.Bounds()));
        List<(double, int, int)> joints = [];
        List<int> found = [];
        for (var a = 0; a < ends.Length; a++)
        {
            index.Find(ends[a].Bounds().Grow(WidestGap), found);
            foreach (var b in found.Where(b => b / 2 > a / 2).Take(MostPerEnd))
            {
                var gap = Plane.Length(ends[a].X - ends[b].X, ends[a].Y - ends[b].Y);
                var straightness = -(ends[a].Cos * ends[b].Cos + ends[a].Sin * ends[b].Sin);
                if (gap <= WidestGap && straightness > SharpestJoint)
                    joints.Add(((gap < 1e-3 ? 0 : 2) + gap / WidestGap - straightness, a, b));
            }
        }

        joints.Sort();
        return joints;
    }
}
