using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

internal sealed record StandingLabel(Slot Slot, Footprint Footprint);

/// <summary>
/// Labels that a search cannot move: pins, and those round a band. They bar the candidates of slots that do not outrank them.
/// </summary>
internal sealed class StandingLabels(IReadOnlyList<StandingLabel> labels)
{
    private readonly RectIndex index = new([.. labels.Select(label => label.Footprint.Bounds().Grow(Spacing.MostAskedBy(label.Slot)))]);
    private List<int> found = [];
    private List<(Footprint Footprint, double Gap, bool Namesake)> near = [];
    private bool isBuried;

    /// <summary>Another view of the same labels, for another thread.</summary>
    public StandingLabels Fork()
    {
        var fork = (StandingLabels)MemberwiseClone();
        (fork.found, fork.near) = ([], []);
        return fork;
    }

    public void LookAt(Slot slot)
    {
        near.Clear();
        isBuried = false;
        index.Find(Spacing.ClaimOf(slot), found);
        foreach (var i in found)
        {
            var (other, footprint) = labels[i];
            isBuried |= Symbol.IsBuried(slot, other, footprint);
            var gap = Spacing.Between(slot, other);
            var mustStay = other.Pin is not null || !slot.Rank.Outranks(other.Rank);
            if (mustStay && footprint.Bounds().Grow(gap).Meets(slot.Reach))
                near.Add((footprint, gap, Spacing.AreNamesakes(slot, other)));
        }
    }

    public OmissionReason? Fault(in Footprint footprint)
    {
        if (isBuried)
            return OmissionReason.Conflict;
        foreach (ref readonly var other in System.Runtime.InteropServices.CollectionsMarshal.AsSpan(near))
        {
            if (footprint.IsWithin(other.Gap, other.Footprint))
                return other.Namesake ? OmissionReason.Duplicate : OmissionReason.Conflict;
        }

        return null;
    }
}
