using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Relations;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// Holds a pose against the relations that its label requires, at every step up to the last zoom. A name cannot vanish
/// on the way in, so it waits until they hold for good.
/// </summary>
internal sealed class RequiredRelations(ZoomTile tile)
{
    private readonly SlotRelations relations = new(tile.Area.Related);
    private readonly Dictionary<Pose, int> firstSteps = [];
    private readonly double scale = tile.Range.ScaleOfLevel(tile.Level);

    public static bool AreAmong(Slot slot) =>
        Neighbourhood.RelationsOf(slot) is { Count: > 0 } all && all.Any(relation => relation.IsRequired);

    public bool Bar(TileLabel label, Pose pose, int from)
    {
        if (!label.HasRequirements)
            return false;
        if (!firstSteps.TryGetValue(pose, out var first))
            firstSteps[pose] = first = FirstStepOf(label, pose);
        return from < first;
    }

    /// <summary>The step of this level from which they all hold, or else a later one.</summary>
    private int FirstStepOf(TileLabel label, Pose pose)
    {
        var slot = label.InLevel ??= LevelView.InLevel(label.Slot, scale);
        var step = Math.Min(ZoomRange.StartOf(tile.Range.Last), label.End - 1);
        for (; step >= ZoomRange.StartOf(tile.Level) && slot.LookAt(step) is >= 0 and var index; step--)
        {
            var look = slot.Looks[index];
            var shown = tile.Range.ScaleAt(step);
            relations.LookAt(slot with { Style = look.Style, Text = look.Text! }, scale / shown);
            if (relations.BreachOf(Footprint.Of(pose.Placed(pose.Room.Letters, shown, scale))) is null)
                break;
        }

        return step + 1;
    }
}
