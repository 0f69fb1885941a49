using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers;

/// <summary>
/// Where only the number of labels counts, a move can gain nothing unless it is near a slot that has none. This finds
/// such slots, the labels in their way, and the labels in the way of those.
/// </summary>
/// <param name="allowed">By slot, the candidates that the search may use.</param>
internal sealed class Trouble(Layout layout, ulong[] allowed)
{
    private const int Rings = 2;

    private readonly int[] lastSeen = new int[allowed.Length];
    private readonly List<int> near = [];
    private int searches;

    public int[] Among(int[] slots)
    {
        searches++;
        near.Clear();
        foreach (var slot in slots)
        {
            if (layout[slot] == Layout.None)
                Take(slot);
        }

        var next = 0;
        for (var ring = 0; ring < Rings; ring++)
        {
            for (var end = near.Count; next < end; next++)
                TakeBlockersOf(near[next]);
        }

        return Array.FindAll(slots, slot => lastSeen[slot] == searches);
    }

    private void TakeBlockersOf(int slot)
    {
        var graph = layout.Graph;
        var blocked = layout.BlockedByEdge(slot);
        for (var i = 0; i < blocked.Length; i++)
        {
            if ((blocked[i] & allowed[slot]) != 0)
                Take(graph.Neighbour[graph.FirstEdge[slot] + i]);
        }
    }

    private void Take(int slot)
    {
        if (lastSeen[slot] != searches)
            near.Add(slot);
        lastSeen[slot] = searches;
    }
}
