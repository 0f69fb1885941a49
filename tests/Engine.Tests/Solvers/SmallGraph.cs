using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Solvers;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tests.Solvers;

/// <summary>
/// A random conflict graph that is small enough to try every layout, and that can be asked about
/// any two candidates.
/// </summary>
internal sealed class SmallGraph(int slots, int positions, int seed, double odds)
    : ConflictGraph([.. Enumerable.Repeat(positions, slots)],
        [.. Enumerable.Range(0, slots).SelectMany(a => Enumerable.Range(0, a).Select(b => (b, a)))])
{
    public LabelProblem Problem(float costShare = 0, int weights = 1)
    {
        var random = new Random(seed);
        float[] costs =
            [.. Enumerable.Range(0, slots * positions).Select(_ => random.NextSingle())];
        return new(
            this,
            costs,
            new double[slots],
            [.. Enumerable.Range(0, slots).Select(_ => 1f + random.Next(weights))],
            costShare);
    }

    public bool Conflict(int a, int aChoice, int b, int bChoice)
    {
        var (one, other) = (a * positions + aChoice, b * positions + bChoice);
        var hash = SplitMix.Mix(
            (ulong)(seed * 1_000_000 + Math.Min(one, other) * 1000 + Math.Max(one, other)));
        return a != b && aChoice != Layout.None && bChoice != Layout.None && hash % 1000 < 1000 * odds;
    }

    public int InConflict(int[] choices) =>
        Enumerable.Range(0, slots).Count(
            a => Enumerable.Range(0, slots).Any(b => Conflict(a, choices[a], b, choices[b])));

    public IEnumerable<int[]> Layouts(bool mayOmit) => Enumerable.Range(0, slots).Aggregate(
        (IEnumerable<int[]>)[[]],
        (layouts, _) => layouts.SelectMany(layout => Enumerable.Range(mayOmit ? -1 : 0, mayOmit ? positions + 1 : positions)
            .Select(choice => (int[])[.. layout, choice])));

    protected override void FillRow(int slot, int candidate, Span<ulong> row)
    {
        for (var i = 0; i < row.Length; i++)
        {
            var other = Neighbour[FirstEdge[slot] + i];
            row[i] =
                (ulong)Enumerable.Range(0, positions).Where(choice => Conflict(slot, candidate, other, choice)).Sum(choice => 1 << choice);
        }
    }
}
