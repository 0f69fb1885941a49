using MapLabel.Engine.Maps;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// A shown label may still step aside, to a pose that is free ever since its first step. On screen it has then always
/// been there.
/// </summary>
internal sealed class Relocation(LabelField field, PoseMaker maker)
{
    /// <summary>
    /// The poses that a shown label could have had from the start. Null if its past is too long to know.
    /// </summary>
    public PoseList? PosesOf(TileLabel label)
    {
        if (label.Ranges.Count != 1 || label.First < field.Horizon || label.Slot.Pin is not null)
            return null;
        if (label.Slot.Kind != FeatureKind.Point)
            return label.Poses;
        return label.Poses ??= maker.PosesOf(label, label.Pose.Look, label.First);
    }

    /// <summary>Those of its poses that none of some labels is in the way of, cheapest first.</summary>
    public IEnumerable<Pose> RefugesOf(TileLabel label, Predicate<TileLabel> stays)
    {
        if (PosesOf(label) is not { } poses)
            return [];

        var near = field.Rivals(label, poses, label.First).FindAll(stays);
        return poses.All().Where(pose => field.IsFree(label, pose, label.First, near));
    }
}
