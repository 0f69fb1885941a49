using MapLabel.Engine.Candidates;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// Judges a position that is no candidate as the candidates were judged: against the frame,
/// symbols, lines and standing labels.
/// </summary>
internal sealed class Site(Surroundings surroundings, StandingLabels standing)
{
    private Slot? inView;

    /// <summary>Sets the label's cost, unless no label may stand there.</summary>
    public bool TryPrice(Slot slot, ref Candidate label, double flaw)
    {
        if (!ReferenceEquals(slot, inView))
        {
            inView = slot;
            surroundings.LookAt(slot);
            standing.LookAt(slot);
        }

        if (surroundings.Fault(label, out var doubt) is not null)
            return false;
        if (standing.Fault(label.Footprint) is not null)
            return false;
        label.Cost = CandidatePool.FirstFormCost(flaw, doubt, surroundings.Clutter(label));
        return true;
    }
}
