namespace MapLabel.Engine.Shapes;

/// <summary>Union-find over the numbers below a count. Each set is known by its least member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    public int FirstOf(int member)
    {
        while (parents[member] != member)
            member = parents[member] = parents[parents[member]];
        return member;
    }

    public void Join(int one, int other)
    {
        var (first, second) = (FirstOf(one), FirstOf(other));
        parents[Math.Max(first, second)] = Math.Min(first, second);
    }
}
