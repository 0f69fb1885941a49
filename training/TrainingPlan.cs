using MapLabel.Advisors.Areas.Images;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Engine.Styles;
using MapLabel.Training.Network;

namespace MapLabel.Training;

/// <summary>Everything but the data that decides what a run learns. It is stored in the model.</summary>
internal sealed record TrainingPlan
{
    public AreaPlacement Style { get; init; }

    /// <summary>The share of examples whose labels are rule-generated. The rest have the input's own.</summary>
    public double RuleShare { get; init; }

    /// <summary>How many invented shapes join the input's for rule-generated examples.</summary>
    public int Invented { get; init; } = 4000;

    /// <summary>The input's labels favour no direction, so its areas may be mirrored and turned any way.</summary>
    public bool Symmetric { get; init; }

    public int Stacks { get; init; } = 2;

    public int Width { get; init; } = 32;

    public int CellSize { get; init; } = 64;

    public double Sigma { get; init; } = 1;

    public bool BoundariesOnly { get; init; }

    /// <summary>Learn by the paper's mean square error alone.</summary>
    public bool SquareError { get; init; }

    public int Steps { get; init; } = 2000;

    public int Batch { get; init; } = 32;

    public double Rate { get; init; } = 0.02;

    public int Seed { get; init; }

    internal Hourglass Network => new(Stacks, Width, CellSize);

    internal ModelFacts Facts => new(Style, CellSize, BoundariesOnly ? 1 : 2, Sigma);

    internal int HeatSize => CellSize / Sheet.HeatStep;
}
