using System.Numerics;
using System.Runtime.CompilerServices;
using MapLabel.Engine.Conflicts;

namespace MapLabel.Engine.Solvers.Prl;

/// <summary>
/// What a slot sees of the layout. A table over whole layouts would never meet the same state
/// twice.
/// </summary>
internal enum Situation { Clear, Overlapped, LeftOut }

/// <summary>
/// The learnt value of moving each slot to each of its positions, of which being left out is one,
/// in each situation.
/// </summary>
internal sealed class QTable
{
    public const float LearningRate = 0.5f;
    public const float Discount = 0.2f;

    private const int Situations = 3;

    /// <summary>
    /// Keeps the first value of the worst position above that of being left out, 0.
    /// </summary>
    private const float FirstCostShare = 0.5f;

    private readonly int[] firstRow;
    private readonly int[] width;
    private readonly float[] values;

    /// <summary>
    /// Values start high, and higher for better positions, so that each position is tried once, in
    /// order.
    /// </summary>
    public QTable(LabelProblem problem, int[] slots)
    {
        firstRow = new int[slots.Length];
        width = Array.ConvertAll(slots, slot => problem.Graph.CandidateCount(slot) + 1);
        values = new float[Situations * width.Sum()];
        var at = 0;
        for (var i = 0; i < slots.Length; i++)
        {
            firstRow[i] = at;
            for (var situation = 0; situation < Situations; situation++)
            {
                // A row starts with being left out.
                var positions = values.AsSpan(at + 1, width[i] - 1);
                for (var candidate = 0; candidate < positions.Length; candidate++)
                    positions[candidate] = 1 - FirstCostShare * problem.Cost(slots[i], candidate);
                at += width[i];
            }
        }
    }

    /// <summary>
    /// The position of the highest value among the candidates given and, if it may, being left out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Candidate, float Value) Best(
        int slot, Situation situation, ulong among, bool mayLeave)
    {
        var row = values.AsSpan(RowOf(slot, situation), width[slot]);
        var best = Layout.None;
        var most = mayLeave ? row[0] : float.MinValue;
        for (; among != 0; among &= among - 1)
        {
            var candidate = BitOperations.TrailingZeroCount(among);
            if (row[candidate + 1] > most)
            {
                best = candidate;
                most = row[candidate + 1];
            }
        }

        return (best, most);
    }

    /// <param name="bestNext">The highest value among the screened actions after the move.</param>
    public void Learn(int slot, Situation situation, int candidate, float reward, float bestNext)
    {
        ref var value = ref values[RowOf(slot, situation) + candidate + 1];
        value += LearningRate * (reward + Discount * bestNext - value);
    }

    private int RowOf(int slot, Situation situation) =>
        firstRow[slot] + (int)situation * width[slot];
}
