using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Conflicts;

/// <param name="Cost">From 0 to 1.</param>
/// <param name="Concession">
/// Zero if it gives up nothing of its size, spelling or closeness. More for each later form.
/// </param>
internal readonly record struct Price(float Cost, byte Concession)
{
    public bool IsBelow(Price other) => Concession == other.Concession ? Cost < other.Cost : Concession < other.Concession;
}

/// <summary>
/// Some slots with their candidates, and a rule for when two placed candidates meet: at one scale on a sheet, or over
/// a range of scales on a web map. That rule is all that the solvers need to know of the difference.
/// </summary>
internal abstract class ConflictModel(IReadOnlyList<Slot> slots, int[] candidateCounts, List<(int A, int B)> pairs)
    : ConflictGraph(candidateCounts, pairs)
{
    public IReadOnlyList<Slot> Slots => slots;

    public abstract Price PriceOf(int slot, int candidate);

    /// <summary>The pairs of slots whose claims meet, and that pass a closer test.</summary>
    /// <param name="claims">By slot, all the ground that it has a bearing on. Empty if it has no candidate.</param>
    protected static List<(int A, int B)> PairsOf(Rect[] claims, Func<int, int, bool> mayMeet)
    {
        int[] present = [.. Enumerable.Range(0, claims.Length).Where(slot => claims[slot].Width() >= 0)];
        var index = new RectIndex(Array.ConvertAll(present, slot => claims[slot]));
        List<(int, int)> pairs = [];
        List<int> found = [];
        foreach (var a in present)
        {
            index.Find(claims[a], found);
            foreach (var entry in found)
            {
                var b = present[entry];
                if (a < b && mayMeet(a, b))
                    pairs.Add((a, b));
            }
        }

        return pairs;
    }
}
