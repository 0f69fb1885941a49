using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Work;

/// <summary>What became of a slot. A later answer for the same slot replaces an earlier one.</summary>
internal sealed record Answer(ulong Slot, Placement? Placement)
{
    public OmissionReason Reason { get; init; }

    /// <summary>Where an unplaced label would best have gone.</summary>
    public IReadOnlyList<Box> Wanted { get; init; } = [];

    public IReadOnlyList<Hint> Hints { get; init; } = [];

    /// <summary>Its lists too are compared by their content.</summary>
    public bool IsSameAs(Answer other) =>
        ReferenceEquals(this, other)
        || (Slot == other.Slot
            && Reason == other.Reason
            && (Placement?.IsSameAs(other.Placement) ?? other.Placement is null)
            && Wanted.SequenceEqual(other.Wanted)
            && Hints.SequenceEqual(other.Hints));

    /// <summary>Whether only other labels keep it off the map, so that it may get room when they move.</summary>
    public bool IsWaiting => Placement is null && Reason is OmissionReason.Conflict or OmissionReason.Duplicate;
}
