using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>When a slot takes its turn, and with what rank, if its name has had one in an earlier result.</summary>
internal static class EarlierTurns
{
    /// <summary>
    /// A tier's importance is a power of two. These set a label above its near equals, and below the next tier.
    /// </summary>
    private const double EdgeOfKept = 1.5;
    private const double EdgeOfCorrected = 1.75;

    /// <summary>More than the span of all priorities.</summary>
    private const double BelowAll = 1000;

    private static readonly Dictionary<string, OmissionReason> ReasonsByCode =
        Enum.GetValues<OmissionReason>().DistinctBy(reason => reason.Code()).ToDictionary(reason => reason.Code());

    /// <summary>A label comes in no sooner than it did, and a name that had none only at its last chance.</summary>
    public static int FirstStepOf(Slot slot, ZoomRange range)
    {
        var begins = slot.Looks[0].From;
        if (!slot.WasInEarlierResult)
            return begins;

        var last = LastChanceOf(slot, range);
        return slot.Life is { } life ? Math.Clamp(life.First, begins, last) : last;
    }

    public static int LastChanceOf(Slot slot, ZoomRange range) =>
        Math.Min(ZoomRange.StartOf(range.Last), slot.End() - 1);

    /// <summary>
    /// A corrected label books its room at the first level. A neighbour can then give way from its own start, and need
    /// not be taken back from all the zooms before.
    /// </summary>
    public static int FirstLevelOf(Slot slot, ZoomRange range) => slot.Pin is not null || IsCorrected(slot)
        ? range.First
        : ZoomRange.LevelOf(FirstStepOf(slot, range));

    /// <summary>
    /// A label that keeps its place ranks above its near equals, and a name that had no label below all others.
    /// </summary>
    public static Rank TierOf(ZoomLabel label, ZoomTile tile)
    {
        var slot = label.Slot;
        var tier = ZoomSlots.RankOf(slot).Tier();
        if (!slot.WasInEarlierResult || slot.Pin is not null || slot.IsDemanded)
            return tier;
        if (slot.Life is null)
            return tier with { Priority = tier.Priority - BelowAll };

        var keepsItsPlace = label.Ranges is [var first, ..]
            ? first.Pose.Influence == Influence.Earlier
            : FirstStepOf(slot, tile.Range) >= ZoomRange.StartOf(tile.Level);
        var edge = IsCorrected(slot) ? EdgeOfCorrected : EdgeOfKept;
        return keepsItsPlace ? tier with { Importance = edge * tier.Importance } : tier;
    }

    /// <summary>A label that has not had its turn yet, with what the earlier result says of its wait.</summary>
    public static ZoomLabel WithItsPast(ZoomLabel label) => label.Slot switch
    {
        { Life: { } life } => label with
        {
            IsRepeat = life.IsRepeat,
            Reason = ReasonsByCode.GetValueOrDefault(life.Waited ?? "", label.Reason),
            Blocker = life.WaitedFor,
        },
        { WasInEarlierResult: true, Root: not null } => label with { IsRepeat = true },
        _ => label,
    };

    private static bool IsCorrected(Slot slot) => slot.Life?.Correction is not null;
}
