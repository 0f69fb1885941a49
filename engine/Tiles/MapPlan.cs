using MapLabel.Engine.Labels;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>A map cut into work. Tiles are independent of each other, and so are the bands of one round.</summary>
internal sealed record MapPlan(IReadOnlyList<WorkArea> Tiles, IReadOnlyList<IReadOnlyList<WorkArea>> SeamRounds, SlotIndex Index);

/// <summary>Leads from answers back to the scene's features, by their index.</summary>
internal sealed record SlotIndex(IReadOnlyList<SlotOwner> Owners, IReadOnlyList<Refusal> Refused);

/// <param name="Features">One feature, or the pieces of a merged line.</param>
internal readonly record struct SlotOwner(ulong Slot, double X, double Y, int[] Features);

/// <summary>A named feature that got no slot.</summary>
internal readonly record struct Refusal(int Feature, OmissionReason Reason);
