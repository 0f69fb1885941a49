using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Work;

/// <summary>A feature that a slot labels.</summary>
/// <param name="Slots">How many slots the feature has in the whole map. Only a line can have several.</param>
/// <param name="Pieces">Where a slot has several owners: this one's lines near it, to tell which the label stands on.</param>
internal sealed record Owner(FeatureCard Feature, int Slots, IReadOnlyList<(double X, double Y)[]> Pieces)
{
    public double DistanceTo(double x, double y)
    {
        var least = double.MaxValue;
        foreach (var piece in Pieces)
            least = Math.Min(least, new Polyline(piece).Locate(x, y).Off);
        return least;
    }
}

/// <summary>A slot with the features that it labels: one, or the pieces of a merged line.</summary>
internal sealed record OwnedSlot(Slot Slot, IReadOnlyList<Owner> Owners);

/// <summary>A slot and what has become of it so far.</summary>
internal sealed record SolvedSlot(Slot Slot, IReadOnlyList<Owner> Owners, Answer Answer)
{
    /// <summary>Of several merged lines, the one nearest to the label.</summary>
    public FeatureCard BearerOf(Placement label) =>
        (Owners.Count == 1 ? Owners[0] : Owners.MinBy(owner => owner.DistanceTo(label.X, label.Y))!).Feature;

    /// <summary>Whether it should get its chance again when labels round it move: it has none, or not the one that it had before.</summary>
    public bool WantsRoom => Answer.IsWaiting || (Slot.Earlier is not null && Answer.Placement is { Influence: Influence.None });

    /// <summary>Whether it has given up size, spelling or closeness, which it may get back when labels round it move.</summary>
    public bool HasConceded => !Slot.WasInEarlierResult && Answer.Placement is { HasConceded: true };
}
