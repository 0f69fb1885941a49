using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Work;

internal enum SolverKind { Sa, Greedy, Prl, Rjmcmc }

internal enum Effort { Fast, Normal, Best }

internal sealed record SolveOptions
{
    public const int DefaultTileSize = 2048;

    public SolverKind Solver { get; init; }

    public Effort Effort { get; init; } = Effort.Normal;

    public Objective Objective { get; init; }

    public int Seed { get; init; }

    public int TileSize { get; init; } = DefaultTileSize;

    /// <summary>The most work in one block of tiles, in slots: about a second's, which is long beside a queue's delay.</summary>
    public int BlockSize { get; init; } = 6000;
}
