using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>A pose, and the steps from which and before which it is shown.</summary>
internal sealed record ActiveRange(int From, int Until, Pose Pose);

/// <summary>A slot on its way down the zooms: waiting for room, or shown from some step on.</summary>
/// <param name="Slot">In ground units. Once it is shown, its spot is its anchor.</param>
internal sealed record ZoomLabel(Slot Slot)
{
    /// <summary>One after another without a gap. Empty while it waits.</summary>
    public ActiveRange[] Ranges { get; init; } = [];

    /// <summary>Why it waits, or why it last did.</summary>
    public OmissionReason Reason { get; init; }

    /// <summary>The name that it waits for, or last did.</summary>
    public string? Blocker { get; init; }

    public Hint? Hint { get; init; }

    /// <summary>The key of the line that it was cut from, or else its own.</summary>
    public required ulong Root { get; init; }

    /// <summary>Whether its line has a label already.</summary>
    public bool IsRepeat { get; init; }
}

/// <summary>A label with its features, as one block hands it to others.</summary>
/// <param name="Level">The last level in which it has had its turn.</param>
/// <param name="Round">That of the block that wrote it. Of several copies, the latest counts.</param>
internal sealed record OwnedLabel(ZoomLabel Label, IReadOnlyList<Owner> Owners, int Level, int Round);

/// <summary>All that one tile's labels at one level depend on, so that equal tiles have equal answers.</summary>
/// <param name="Area">The frame and the barriers, in the px of the level's first step.</param>
/// <param name="Known">No label that is left out of <paramref name="Around"/> has a bearing on this ground.</param>
/// <param name="Own">The labels whose turn it is.</param>
internal sealed record ZoomTile(
    ZoomRange Range, int Level, WorkArea Area, Shapes.Rect Known,
    IReadOnlyList<ZoomLabel> Own, IReadOnlyList<ZoomLabel> Around)
{
    /// <summary>Those of every zoom that meet the known ground.</summary>
    public IReadOnlyList<ZoomKeepOut> KeepOuts { get; init; } = [];
}
