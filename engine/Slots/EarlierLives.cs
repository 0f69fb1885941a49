using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Slots;

/// <summary>Gives a web map's slots the labels that they had in an earlier result.</summary>
internal static class EarlierLives
{
    /// <summary>A name gets another turn if its style or its priority now asks for more than it had.</summary>
    public static Slot UnlessOutdated(Slot slot) => slot.Earlier is { } label && IsOutdated(label, slot)
        ? slot with { Earlier = null, WasInEarlierResult = false }
        : slot;

    /// <summary>A pin for a whole street comes in when the first of its labels did.</summary>
    public static Slot ForWholeStreet(Slot draft, List<EarlierLabel> labels)
    {
        var first = labels.MinBy(label => label.Life!.First);
        var earlier = first is null ? null : first with { Life = first.Life! with { Stages = [] } };
        return UnlessOutdated(draft with { Earlier = earlier, WasInEarlierResult = earlier is not null });
    }

    /// <summary>The slots of a street's stretches. Those that had a label come first.</summary>
    public static List<Slot> OnStreet(
        ISlotRules rules, Slot draft, List<Polyline> stretches, List<EarlierLabel> labels)
    {
        draft = draft with { Earlier = null };
        if (labels.Exists(label => IsOutdated(label, draft)))
            (draft, labels) = (draft with { WasInEarlierResult = false }, []);

        var byStretch = labels.ToLookup(label => stretches.MinBy(stretch => stretch.Locate(label.X, label.Y).Off));
        List<Slot> slots = [];
        foreach (var stretch in stretches)
        {
            var whole = LineStretches.On(draft, stretch);
            List<EarlierLabel> own = [.. byStretch[stretch].OrderBy(label => (label.X, label.Y))];
            slots.AddRange(own.Count == 0 ? [whole] : rules.CutAtEarlierLabels(whole, own));
        }

        return [.. slots.OrderBy(slot => slot.Earlier is null)];
    }

    private static bool IsOutdated(EarlierLabel label, Slot slot) =>
        label.Life?.IsOutdated(slot.Rank.Priority, slot.Looks) == true;
}
