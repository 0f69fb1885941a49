using System.Runtime.CompilerServices;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// The field of a bare conflict graph, in which a position is one of the slot's candidates.
/// </summary>
internal sealed class CandidateField(LabelProblem problem) : LabelField(problem)
{
    private readonly ConflictGraph graph = problem.Graph;
    private readonly Layout layout = new(problem.Graph);
    private int proposed;

    public ReadOnlySpan<int> Choices => layout.Choices;

    public override bool Has(int slot) => layout[slot] != Layout.None;

    public override double Energy(int slot) => EnergyOf(slot, layout[slot]);

    public override void Draw(int slot, ref SplitMix random) =>
        proposed = random.Below(graph.CandidateCount(slot));

    public override double ProposedEnergy(int slot, double limit) => EnergyOf(slot, proposed);

    public override void Accept(int slot) => layout.Set(slot, proposed);

    public override void Remove(int slot) => layout.Set(slot, Layout.None);

    public override bool IsOverlapped(int slot) => (layout.Blocked(slot) >> layout[slot] & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double EnergyOf(int slot, int candidate)
    {
        var worth = Worth(slot, Problem.Cost(slot, candidate));
        var energy = -worth;
        var words = layout.BlockedByEdge(slot);
        for (var i = 0; i < words.Length; i++)
        {
            if ((words[i] >> candidate & 1) == 0)
                continue;
            var other = graph.Neighbour[graph.FirstEdge[slot] + i];
            energy += Overlap(slot, worth, other, Problem.Cost(other, layout[other]));
        }

        return energy;
    }
}
