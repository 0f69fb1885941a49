using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;

using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>A label while its tile is being solved.</summary>
internal sealed class Contender(ZoomLabel given, bool isOwn)
{
    private readonly double[] paddings = [.. given.Slot.Looks.Select(look => look.Style.Padding)];
    private double? size;

    public Slot Slot { get; } = given.Slot;

    public ZoomLabel Given => given;

    public bool IsOwn => isOwn;

    public double Priority { get; } = given.Slot.Rank();

    /// <summary>The step at which its style ends it.</summary>
    public int End { get; } = given.Slot.End();

    /// <summary>Set by <see cref="LabelField"/>: a number that it shares with the labels of the same text.</summary>
    public int Name { get; set; }

    public List<Stage> Stages { get; } = [.. given.Stages];

    public OmissionReason Reason { get; set; } = given.Reason;

    public string? Blocker { get; set; } = given.Blocker;

    public bool HasChanged { get; set; }

    /// <summary>Null until they are first needed.</summary>
    public Options? Options { get; set; }

    /// <summary>The slot at the start of the level. Null until it is first needed.</summary>
    public Slot? InLevel { get; set; }

    /// <summary>Its length or area on the ground.</summary>
    public double Size => size ??= ZoomSlots.SizeOf(Slot);

    /// <summary>For <see cref="LabelField"/>, to list it once in an answer.</summary>
    public int LastQuery { get; set; }

    public bool IsShown => Stages.Count > 0;

    public int First => Stages[0].From;

    public Pose Pose => Stages[^1].Pose;

    /// <summary>Another tile's point may be placed here too, since it cannot stray.</summary>
    public bool MayBePlaced => isOwn || Slot.Kind == FeatureKind.Point;

    public double PaddingOf(Pose pose) => paddings[pose.Look];

    /// <summary>Takes it back from its first step on, so that it waits again.</summary>
    public void Withdraw()
    {
        Stages.Clear();
        HasChanged = true;
        Reason = OmissionReason.Conflict;
        Blocker = null;
    }

    public ZoomLabel ToLabel() => given with { Stages = [.. Stages], Reason = Reason, Blocker = Blocker };
}
