using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers.Prl;

/// <summary>
/// How long progressive reinforcement learning runs, and which of its parts are on.
/// </summary>
/// <param name="EvaluationsPerSlot">The moves that it may price, on average, for each slot.</param>
internal sealed record PrlSettings(double EvaluationsPerSlot)
{
    private const double FirstExploration = 0.9;
    private const double DecayExponent = 1.5;
    private const int Stairs = 5;

    /// <summary>
    /// A longer run gets more cycles, so that each has about this many moves a slot.
    /// </summary>
    private const int EvaluationsPerCycle = 100;

    /// <summary>Without screening, every slot is as likely to be moved as any other.</summary>
    public bool Screening { get; init; } = true;

    /// <summary>Without the staircase, exploration stays at the staircase's mean.</summary>
    public bool Staircase { get; init; } = true;

    public int Cycles => (int)Math.Clamp(EvaluationsPerSlot / EvaluationsPerCycle, 2, 6);

    public static PrlSettings Of(Effort effort) => effort switch
    {
        Effort.Fast => new(EvaluationsPerSlot: 60),
        Effort.Normal => new(EvaluationsPerSlot: 800),
        _ => new(EvaluationsPerSlot: 8000),
    };

    /// <summary>Which stair of the whole run this is, counting through the cycles.</summary>
    /// <param name="progress">The share of the evaluations that is spent, below 1.</param>
    public int StairAt(double progress) => (int)(progress * Cycles * Stairs);

    public static int CycleOf(int stair) => stair / Stairs;

    /// <summary>
    /// The exploration rate. It steps down within a cycle, and each cycle starts lower than the
    /// last.
    /// </summary>
    public double ExplorationAt(int stair) =>
        Staircase ? HeightOf(stair) : Enumerable.Range(0, Cycles * Stairs).Average(HeightOf);

    private double HeightOf(int stair)
    {
        var topOfCycle = FirstExploration * (1 - (double)CycleOf(stair) / Cycles);
        var restOfCycle = 1 - (double)(stair % Stairs) / Stairs;
        return topOfCycle * Math.Pow(restOfCycle, DecayExponent);
    }
}
