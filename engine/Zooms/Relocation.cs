using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// A shown label may still step aside, to a pose that is free ever since its first step. On screen it has then always
/// been there.
/// </summary>
internal sealed class Relocation(LabelField field, PoseMaker maker)
{
    /// <summary>In px: about a name's length, so that the eye finds it again.</summary>
    private const double LongestSlide = 120;

    /// <summary>
    /// The poses that a shown label could have had from the start. Null if its past is too long to know.
    /// </summary>
    public PoseList? PosesOf(TileLabel label)
    {
        if (label.Ranges.Count != 1 || label.First < field.Horizon || label.Slot.Pin is not null)
            return null;
        if (label.Slot.Kind != FeatureKind.Point || label.HasRequirements)
            return label.Poses;
        return label.Poses ??= maker.PosesOf(label, label.Pose.Look, label.First);
    }

    /// <summary>
    /// The nearest free pose from a step on, for a name of a publisher's line that a greater label has come to lie on.
    /// It moves on screen, but taking it back would leave the line unnamed at all the zooms before. Null if there is
    /// none.
    /// </summary>
    /// <param name="scale">At that step.</param>
    public Pose? FurtherAlong(TileLabel label, int step, double scale)
    {
        var look = label.Slot.LookAt(step);
        var isOwnLine = label is { IsOfLayer: true, IsOwn: true, IsShown: true, Slot.Kind: FeatureKind.Line };
        if (!isOwnLine || look < 0 || label.Ranges[^1].From >= step)
            return null;

        ActiveRange KnownPartOf(ActiveRange active) =>
            active with { From = Math.Max(active.From, field.Horizon), Until = Math.Min(active.Until, step) };
        var past = label.Ranges.Where(active => active.Until > field.Horizon).Select(KnownPartOf);
        if (!past.All(active => field.IsFree(label, active, label.Respects)))
            return null;

        var present = label.Pose;
        double Slide(Pose pose) => scale * Plane.Length(pose.X - present.X, pose.Y - present.Y);
        return maker.PosesOf(label, look, step).All()
            .Where(pose => Slide(pose) <= LongestSlide)
            .OrderBy(Slide)
            .FirstOrDefault(pose => field.IsFree(label, pose, step));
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
