using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline;

/// <summary>What one source has put into one tile.</summary>
/// <param name="Claim">Holds every slot's reach, and the clear space that it asks round that.</param>
/// <param name="WantsAreaAdvice">Whether some slot does.</param>
internal sealed record TileDemand(long Tile, int Slots, Rect Claim, bool WantsAreaAdvice);

/// <summary>A slot's standing among all the map's, when advice is too dear for every one.</summary>
internal sealed record SlotRank(Rank Rank, double Weight, double FontSize, ulong Key, long Tile) : IComparable<SlotRank>
{
    public static SlotRank Of(Slot slot, long tile) => new(slot.Rank, slot.Weight, slot.Style.FontSize, slot.Key, tile);

    /// <summary>The higher comes first.</summary>
    public int CompareTo(SlotRank? other) =>
        (other!.Rank, other.Weight, other.FontSize, Key).CompareTo((Rank, Weight, FontSize, other.Key));
}

/// <summary>All that the plan needs to know of a cell, or of a group of lines.</summary>
internal sealed record SlotSummary
{
    public required IReadOnlyList<TileDemand> Tiles { get; init; }

    /// <summary>The slots without a pin, and the highest of them.</summary>
    public required int FreeSlots { get; init; }

    public required IReadOnlyList<SlotRank> Leaders { get; init; }

    public required int Refusals { get; init; }

    public IReadOnlyList<LabelLimit> Limits { get; init; } = [];

    public IReadOnlyList<TierCount> Tiers { get; init; } = [];

    public bool MayHaveKeys { get; init; }

    /// <summary>For each name that is set without some of its characters, those.</summary>
    public IReadOnlyList<string> Stripped { get; init; } = [];

    /// <summary>Null for a sheet.</summary>
    public ZoomSummary? Zoomed { get; init; }

    /// <summary>Whether any feature has a text, once it is styled.</summary>
    public bool HasText { get; init; }

    /// <summary>The fields of the templates that gave no text.</summary>
    public IReadOnlyList<string> UnfilledFields { get; init; } = [];
}
