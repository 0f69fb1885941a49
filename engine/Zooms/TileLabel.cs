using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>A label while its tile is being solved.</summary>
internal sealed class TileLabel(ZoomLabel given, ZoomTile tile, bool isOwn)
{
    private readonly ZoomLook[] looks = given.Slot.Looks;
    private readonly int arrival = given.Slot is { Kind: FeatureKind.Point, Looks: [{ Set.IsRenamed: false } first, ..] }
        ? first.From
        : 0;

    private double? size;
    private bool? hasRequirements;

    public Slot Slot { get; } = given.Slot;

    public ZoomLabel Given => given;

    public bool IsOwn => isOwn;

    /// <summary>The rank that it shares with its near equals.</summary>
    public Rank Tier { get; } = EarlierTurns.TierOf(given, tile);

    /// <summary>It does not come in before this step.</summary>
    public int FirstStep { get; } = EarlierTurns.FirstStepOf(given.Slot, tile.Range);

    /// <summary>The step at which its style ends it.</summary>
    public int End { get; } = given.Slot.End();

    /// <summary>Set by <see cref="LabelField"/>: a number that it shares with the labels of the same text.</summary>
    public int Name { get; set; }

    /// <summary>Set by <see cref="LabelField"/>: those labels are a chain, with itself in it.</summary>
    public TileLabel? FirstNamesake { get; set; }

    public TileLabel? NextNamesake { get; set; }

    public List<ActiveRange> Ranges { get; } = [.. given.Ranges];

    public OmissionReason Reason { get; set; } = given.Reason;

    public string? Blocker { get; set; } = given.Blocker;

    /// <summary>A label of higher rank that has taken its room. It gives way when its own turn comes.</summary>
    public TileLabel? DisplacedBy { get; set; }

    public bool HasChanged { get; set; }

    /// <summary>Null until they are first needed.</summary>
    public PoseList? Poses { get; set; }

    /// <summary>The slot at the start of the level. Null until it is first needed.</summary>
    public Slot? InLevel { get; set; }

    /// <summary>Its length or area on the ground.</summary>
    public double Size => size ??= ZoomSlots.SizeOf(Slot);

    /// <summary>For <see cref="LabelField"/>, to list it once in an answer.</summary>
    public int LastQuery { get; set; }

    /// <summary>Set by <see cref="LabelField"/>: all the ground that it has ever covered there.</summary>
    public Rect Ground { get; set; } = Rect.Empty;

    /// <summary>Whether a publisher's layer sets it.</summary>
    public bool IsOfLayer { get; } = given.Slot.Style.Layer is not null;

    /// <summary>If so, only its own tile knows the features round it well enough to give it a place.</summary>
    public bool HasRequirements => hasRequirements ??= Slot.Pin is null && RequiredRelations.AreAmong(Slot);

    public bool IsShown => Ranges.Count > 0;

    /// <summary>Whether it is shown as it was in an earlier result.</summary>
    public bool IsKept => IsShown && Ranges[0].Pose.Influence == Influence.Earlier;

    public int First => Ranges[0].From;

    public Pose Pose => Ranges[^1].Pose;

    /// <summary>Another tile's point may be placed here too, since it cannot stray.</summary>
    public bool MayBePlaced => isOwn || (Slot.Kind == FeatureKind.Point && !HasRequirements);

    public double PaddingOf(Pose pose) => looks[pose.Look].Style.Padding;

    public bool Outranks(TileLabel other) => Tier.IsAbove(other.Tier);

    /// <summary>
    /// Whether it must keep clear of another label. A lesser one gives way instead, but not to a mere repeat of a name,
    /// nor to a newcomer.
    /// </summary>
    public bool Respects(TileLabel other) => given.IsRepeat || !Outranks(other) || IsNewTo(other);

    /// <summary>
    /// Whether a point was shown for more than a zoom before a publisher's style had this one. Taking that back would
    /// leave a gap where nothing contests its room. With less, the names of higher layers would wait too often.
    /// </summary>
    public bool IsNewTo(TileLabel other) =>
        other.IsShown && other.First < arrival - ZoomRange.StepsPerZoom && other.Slot.Kind == FeatureKind.Point;

    /// <summary>Takes it back from its first step on, so that it waits again.</summary>
    public void Withdraw()
    {
        Ranges.Clear();
        HasChanged = true;
        WaitFor(blocker: null);
    }

    public void WaitFor(TileLabel? blocker)
    {
        var isNamesake = blocker is not null && LabelField.ApartAsNamesakes(this, blocker) > 0;
        Reason = isNamesake ? OmissionReason.Duplicate : OmissionReason.Conflict;
        Blocker = blocker?.Slot.Text;
    }

    public ZoomLabel ToLabel() => given with { Ranges = [.. Ranges], Reason = Reason, Blocker = Blocker };
}
