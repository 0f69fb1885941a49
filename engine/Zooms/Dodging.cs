using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// A shown label may still step aside, to a pose that is free ever since its first step. On screen it has then always been there.
/// </summary>
internal sealed class Dodging(LabelField field, PoseMaker poses)
{
    private const int StepsOfOneAnswer = 2;

    /// <summary>The poses that a shown label could have had from the start. Null if its past is too long, or not known here.</summary>
    public Options? OptionsOf(Contender label)
    {
        if (label.Stages.Count != 1 || label.First < field.Horizon || label.Slot.Pin is not null)
            return null;
        if (label.Slot.Kind != FeatureKind.Point)
            return label.Options;
        return label.Options ??= poses.OptionsOf(label, label.Pose.Look, label.First);
    }

    public Pose? FreePoseOf(Contender label)
    {
        if (OptionsOf(label) is not { } options)
            return null;
        var near = Near(label, options, label.First);
        return options.All()
            .FirstOrDefault(pose => field.Knows(pose, label.First) && field.FirstBlocker(near, label, pose, label.First) is null);
    }

    /// <summary>The labels that may be in the way of any of the options.</summary>
    public List<Contender> Near(Contender label, Options options, int from)
    {
        // What a pose covers only shrinks on the way in, so an earlier answer still holds it.
        if (options.Covered is not var (since, ground) || since > from || from - since > StepsOfOneAnswer)
        {
            ground = Rect.Empty;
            foreach (var pose in options.All())
                ground = ground.Union(field.GroundOf(label, pose, from));
            options.Covered = (from, ground);
        }

        return ground == Rect.Empty ? [] : field.Near(label, ground, from);
    }
}
