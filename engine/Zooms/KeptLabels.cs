using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// What a tile's solver does otherwise when it revises an earlier result. A label gets all its earlier poses back at
/// once, so that those who look for room know what it will need.
/// </summary>
internal sealed class KeptLabels(ZoomTile tile, LabelField field, PoseMaker maker, EarlierPoses earlier)
{
    /// <summary>Before any tier has its turn, shows a label as it was or as it is pinned, if there is room.</summary>
    public void Book(TileLabel label)
    {
        var step = label.FirstStep;
        var isDue = label is { IsOwn: true, IsShown: false, Slot.WasInEarlierResult: true }
            && step >= ZoomRange.StartOf(tile.Level);
        if (!isDue || Restore(label, step) || label.Slot.Pin is null)
            return;

        var pinned = maker.PosesOf(label, label.Slot.LookAt(step), step)[0]!;
        if (field.IsFree(label, pinned, step))
            field.Show(label, pinned, step);
    }

    /// <summary>Shows a label as it was from a step on, if only lesser labels are in its way.</summary>
    public bool Restore(TileLabel label, int step)
    {
        if (label.Slot.Life is null || earlier.RangesOf(label, step) is not { Count: > 0 } ranges)
            return false;
        if (!ranges.TrueForAll(active => field.IsFree(label, active, stays: other => !label.Outranks(other))))
            return false;

        field.Replace(label, ranges);
        return true;
    }

    /// <summary>
    /// Of the free poses that give up no more than the best, takes the one that displaces the fewest kept labels.
    /// </summary>
    /// <returns>False if it could displace none, or no pose is free.</returns>
    public bool PlaceSparingly(TileLabel label, PoseList poses, int step)
    {
        var near = field.Near(label, poses, step);
        var lesser = near.FindAll(other => other.IsKept && !label.Respects(other));
        if (lesser.Count == 0)
            return false;

        var rivals = near.FindAll(label.Respects);
        bool IsFree(int index) => poses[index] is { } pose && field.IsFree(label, pose, step, rivals);
        int[] free = [.. Enumerable.Range(0, poses.Count).Where(IsFree)];
        if (free.Length == 0)
            return false;

        // A label that is taken back loses the zooms at which it was shown.
        int StepsShown(TileLabel other) => ZoomRange.StepsPerZoom + Math.Max(0, step - other.First);
        int LossUnder(int index) =>
            lesser.Where(other => field.Blocks(other, label, poses[index]!, step)).Sum(StepsShown);

        var concession = poses.PriceOf(free[0]).Concession;
        var sparing = free.Where(index => poses.PriceOf(index).Concession == concession).MinBy(LossUnder);
        field.Show(label, poses[sparing]!, step);
        return true;
    }

    /// <summary>A line that new data has moved a little leaves its name behind on the way in.</summary>
    public bool IsOffItsLine(TileLabel label, int step)
    {
        if (label.Slot.Kind != FeatureKind.Line)
            return false;

        var line = Polyline.Of(label.Slot.Geometry);
        return line.Locate(label.Pose.X, label.Pose.Y).Off * tile.Range.ScaleAt(step) > EarlierPoses.OnItsLine;
    }
}
