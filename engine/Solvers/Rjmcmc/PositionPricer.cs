using MapLabel.Engine.Candidates;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Rjmcmc;

/// <summary>
/// Judges a position that is no candidate as the candidates were judged: against the frame,
/// symbols, lines and standing labels.
/// </summary>
internal sealed class PositionPricer(Surroundings surroundings, StandingLabels standing)
{
    private Slot? inView;

    /// <summary>Sets the label's cost, unless no label may stand there.</summary>
    public bool TryPrice(Slot slot, ref Candidate label, double penalty)
    {
        if (!ReferenceEquals(slot, inView))
        {
            inView = slot;
            surroundings.LookAt(slot);
            standing.LookAt(slot);
        }

        return surroundings.Price(ref label, penalty) is null
            && !label.IsLastResort
            && standing.Fault(label.Footprint) is null;
    }
}
