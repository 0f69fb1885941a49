using System.Runtime.CompilerServices;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers.Search;

namespace MapLabel.Engine.Solvers.Prl;

/// <summary>
/// The cost of conflict plus position where labels may be left out. Leaving one out costs its
/// worth, and an overlap costs a little more than leaving out the lesser of the two, so that a
/// search can pass through it to swap them.
/// </summary>
internal sealed class OmissionLayout(LabelProblem problem) : ScoredLayout(problem.Graph)
{
    private const float OverlapPrice = 1.01f;

    private readonly int[] firstEdge = problem.Graph.FirstEdge;
    private readonly int[] neighbour = problem.Graph.Neighbour;
    private readonly float[] worths = new float[problem.Graph.SlotCount];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Change(int slot, int candidate)
    {
        var words = Layout.BlockedByEdge(slot);
        var now = BitOf(Layout[slot]);
        var then = BitOf(candidate);
        var before = worths[slot];
        var after = problem.Worth(slot, candidate);
        var overlaps = 0.0;
        for (var i = 0; i < words.Length; i++)
        {
            if ((words[i] & (now | then)) == 0)
                continue;
            var other = worths[neighbour[firstEdge[slot] + i]];
            overlaps += (words[i] & then) != 0 ? float.MinNative(after, other) : 0;
            overlaps -= (words[i] & now) != 0 ? float.MinNative(before, other) : 0;
        }

        return (double)before - after + OverlapPrice * overlaps;
    }

    public override void Set(int slot, int candidate)
    {
        worths[slot] = problem.Worth(slot, candidate);
        Layout.Set(slot, candidate);
    }
}
