using MapLabel.Engine.Maps;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// What a tile's solver does otherwise for the labels of a publisher's layers. Their rank is the order of the layers,
/// which says little about zooms: a greater label often comes when a lesser one has been shown for long. And the
/// client, not the solver, decides when they grow.
/// </summary>
internal sealed class LayerTurns(LabelField field)
{
    /// <summary>
    /// Taking a lesser label back costs it all its zooms, so a newcomer takes the pose that costs least.
    /// </summary>
    /// <returns>False if no lesser label is near, or no pose is free.</returns>
    public bool PlaceSparingly(TileLabel label, PoseList poses, int step)
    {
        if (PlaceBestIfClear(label, poses, step))
            return true;
        var near = field.Near(label, poses, step);
        var lesser = near.FindAll(other => !label.Respects(other));
        if (lesser.Count == 0)
            return false;

        int StepsShown(TileLabel other) => Math.Max(1, step - other.First);
        int LossUnder(Pose pose) => lesser.Where(other => field.Blocks(other, label, pose, step)).Sum(StepsShown);

        var rivals = near.FindAll(label.Respects);
        if (poses.All().Where(pose => field.IsFree(label, pose, step, rivals)).MinBy(LossUnder) is not { } sparing)
            return false;

        field.Show(label, sparing, step);
        return true;
    }

    /// <summary>Shows a label only where no label of any rank is.</summary>
    public void PlaceInLeftOverRoom(TileLabel label, PoseList poses, int step)
    {
        if (PlaceBestIfClear(label, poses, step))
            return;
        var near = field.Near(label, poses, step);
        if (poses.All().FirstOrDefault(pose => field.IsFree(label, pose, step, near)) is { } free)
            field.Show(label, free, step);
    }

    /// <summary>
    /// A label grows whether there is room or not. So the near equals that came later are taken back, or else the
    /// label itself.
    /// </summary>
    public void MakeRoom(TileLabel label, Pose grown, int step)
    {
        var blockers = field.Blockers(label, grown, step);
        bool IsSenior(TileLabel other) => other.First < label.First || (other.Outranks(label) && !other.IsNewTo(label));
        if (blockers.Find(IsSenior) is { } senior)
        {
            label.Withdraw();
            label.WaitFor(senior);
            return;
        }

        foreach (var other in blockers)
        {
            other.Withdraw();
            other.WaitFor(label);
        }

        field.Continue(label, grown, step);
    }

    /// <summary>
    /// Such lines take their turn at whole zooms only, as they do in MapLibre. A street that came later would keep the
    /// points beside it from their names until then.
    /// </summary>
    public static bool EntersAtWholeZooms(TileLabel label) => label is { IsOfLayer: true, Slot.Kind: FeatureKind.Line };

    /// <summary>Most labels meet nobody in their best pose, and then the others need never be made.</summary>
    private bool PlaceBestIfClear(TileLabel label, PoseList poses, int step)
    {
        if (poses[0] is not { } best || !field.IsFree(label, new ActiveRange(step, label.End, best), stays: _ => true))
            return false;
        field.Show(label, best, step);
        return true;
    }
}
