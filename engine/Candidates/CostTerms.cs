namespace MapLabel.Engine.Candidates;

/// <summary>What is wrong with a position. Each term is 1 at its usual worst.</summary>
/// <param name="Position">Its place in the style's order, its bend, or its distance from the middle.</param>
/// <param name="Ambiguity">How easily it is taken for another point's name, or looks cut by the frame.</param>
/// <param name="Obstacles">How badly it lies on roads, coasts and borders.</param>
/// <param name="HiddenSymbols">How much the lesser points matter whose room it takes.</param>
internal readonly record struct CostTerms(double Position, double Ambiguity, double Obstacles, double HiddenSymbols)
{
    /// <summary>
    /// Lying on a road is worse than a lesser position, and so is hiding a place of nearly the same rank.
    /// </summary>
    public static CostTerms Weights { get; } = new(Position: 0.3, Ambiguity: 0.15, Obstacles: 0.55, HiddenSymbols: 0.5);

    /// <summary>The cost of a label in its first form.</summary>
    public float Cost()
    {
        var sum = Weights.Position * Position
            + Weights.Ambiguity * Ambiguity
            + Weights.Obstacles * Obstacles
            + Weights.HiddenSymbols * HiddenSymbols;
        return (float)(Candidate.WorstFirstFormCost * Math.Min(sum, 1));
    }
}
