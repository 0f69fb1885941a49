using MapLabel.Engine;
using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Settings;

namespace MapLabel.Benchmarks.Solvers;

/// <summary>
/// An instance of the point-feature label placement problem, as Yamamoto and Lorena publish them: the counts of points and of positions,
/// then each candidate's degree and neighbours, counting from 1.
/// </summary>
internal sealed class PflpGraph : ConflictGraph
{
    private readonly int positions;
    private readonly HashSet<int>[] conflicts;

    private PflpGraph(int points, int positions, HashSet<int>[] conflicts)
        : base([.. Enumerable.Repeat(positions, points)], PairsOf(conflicts, positions)) =>
        (this.positions, this.conflicts) = (positions, conflicts);

    public static PflpGraph Read(string path)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: no such file.");
        var text = SavedText.Decode(File.ReadAllBytes(path)).TrimEnd('\x1a');
        var words = new Queue<string>(text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        int Next(string what, int least, int most) =>
            !words.TryDequeue(out var word) ? throw new InputException($"{path}: it ends before {what}.")
            : int.TryParse(word, out var number) && number >= least && number <= most ? number
            : throw new InputException($"{path}: {what} must be a whole number from {least} to {most}, not '{Spelling.Shorten(word)}'.");

        var (points, positions) = (Next("the count of points", 0, words.Count), Next("the count of positions", 1, Candidate.MostPerSlot));
        HashSet<int>[] conflicts = [.. Enumerable.Range(0, points * positions).Select(_ => new HashSet<int>())];
        for (var candidate = 0; candidate < conflicts.Length; candidate++)
        {
            var what = $"a neighbour of candidate {candidate + 1}";
            for (var left = Next($"the degree of candidate {candidate + 1}", 0, conflicts.Length); left > 0; left--)
            {
                var other = Next(what, 1, conflicts.Length) - 1;
                conflicts[candidate].Add(other);
                conflicts[other].Add(candidate);
            }
        }

        return words.Count == 0 ? new(points, positions, conflicts) : throw new InputException($"{path}: more follows its last candidate.");
    }

    /// <summary>Counted from the file's own lists, and not by the solver.</summary>
    public int CountFree(int[] choices) => Enumerable.Range(0, SlotCount).Count(point =>
        !conflicts[point * positions + choices[point]]
            .Any(other => other / positions != point && choices[other / positions] == other % positions));

    protected override void FillRow(int slot, int candidate, Span<ulong> row)
    {
        row.Clear();
        var neighbours = Neighbour.AsSpan(FirstEdge[slot], row.Length);
        foreach (var other in conflicts[slot * positions + candidate].Where(other => other / positions != slot))
            row[neighbours.IndexOf(other / positions)] |= 1UL << (other % positions);
    }

    private static List<(int A, int B)> PairsOf(HashSet<int>[] conflicts, int positions) =>
    [
        .. conflicts.SelectMany((others, candidate) => others.Select(other => (A: candidate / positions, B: other / positions)))
            .Where(pair => pair.A < pair.B).Distinct().Order(),
    ];
}
