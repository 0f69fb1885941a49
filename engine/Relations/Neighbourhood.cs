using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Relations;

/// <summary>The ground on which the other features of one selection have a bearing on some slots.</summary>
internal sealed class Neighbourhood(string others, Rect[] views)
{
    /// <summary>Shapes are cut this many px beyond the views, so that no label meets the cut.</summary>
    private const double Margin = 2;

    private readonly RectIndex index = new(views);

    public string Others => others;

    public Rect Bounds { get; } = Rect.Enclosing(views).Grow(Margin);

    /// <summary>One for each selection that the slots' relations name, in the order of those.</summary>
    public static List<Neighbourhood> Of(IEnumerable<Slot> slots)
    {
        SortedDictionary<string, List<Rect>> views = new(StringComparer.Ordinal);
        foreach (var slot in slots)
        {
            foreach (var relation in RelationsOf(slot))
            {
                if (!views.TryGetValue(relation.Others, out var known))
                    views[relation.Others] = known = [];
                known.Add(slot.Reach.Grow(relation.By + relation.Range() + Margin));
            }
        }

        return [.. views.Select(each => new Neighbourhood(each.Key, [.. each.Value]))];
    }

    /// <summary>On a web map, those of all its looks.</summary>
    public static IReadOnlyList<Relation> RelationsOf(Slot slot)
    {
        var all = slot.Style.Relations;
        for (var look = 0; look < slot.Looks.Length; look++)
        {
            var more = slot.Looks[look].Style.Relations;
            for (var i = 0; !ReferenceEquals(more, all) && i < more.Count; i++)
            {
                if (!all.Contains(more[i]))
                    all = [.. all, more[i]];
            }
        }

        return all;
    }

    public bool Meets(in Rect bounds) => index.Meets(bounds);
}
