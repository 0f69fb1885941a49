using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>
/// How finely positions are tried. Packing the most labels needs every gap found. A readable map keeps air between its labels,
/// so a shift of a few px along a street gains it nothing, and most of a country's names are streets with room to spare.
/// </summary>
/// <param name="Round">Positions round a point. An area's grid follows from it.</param>
/// <param name="Along">Positions along a line, for each form.</param>
/// <param name="LeastStep">From one of those to the next, in px.</param>
/// <param name="PlentyAlong">A line with this many candidates needs no further fitting.</param>
/// <param name="PlentyInside">The same for an area.</param>
internal sealed record Sampling(int Round, int Along, double LeastStep, int PlentyAlong, int PlentyInside)
{
    private const int PlentyInACrowd = 40;

    /// <summary>For a line among many points, which needs its shorter forms to give way to their labels.</summary>
    public Sampling InACrowd() => this with { PlentyAlong = PlentyInACrowd };

    public static Sampling Of(SolveOptions options) => (options.Effort, options.Objective) switch
    {
        (Effort.Fast, Objective.Readable) => new(Round: 12, Along: 12, LeastStep: 6, PlentyAlong: 8, PlentyInside: 24),
        (Effort.Fast, _) => new(Round: 12, Along: 36, LeastStep: 1.5, PlentyAlong: 40, PlentyInside: 40),
        (Effort.Normal, Objective.Readable) => new(Round: 32, Along: 20, LeastStep: 4, PlentyAlong: 12, PlentyInside: 24),
        (Effort.Normal, _) => new(Round: 40, Along: 120, LeastStep: 1.5, PlentyAlong: 40, PlentyInside: 40),
        _ => new(Round: 128, Along: 384, LeastStep: 1.5, PlentyAlong: 40, PlentyInside: 40),
    };
}
