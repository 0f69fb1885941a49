using System.Runtime.CompilerServices;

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

    /// <summary>A relation of weight 1 that is wholly broken is worse than all the other terms together.</summary>
    public const double WeightOfRelations = 1.5;

    /// <summary>
    /// Leaving the first choice is most of the breach of an order, and each further step a little more.
    /// </summary>
    public static double BreachOfOrder(int choice) => choice == 0 ? 0 : 1 - 0.2 / choice;

    /// <summary>The cost of a label in its first form.</summary>
    /// <param name="breach">Of the relations that concern it, each times its weight.</param>
    /// <param name="worstBreach">The sum of those weights.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Cost(double breach = 0, double worstBreach = 0)
    {
        var sum = Weights.Position * Position
            + Weights.Ambiguity * Ambiguity
            + Weights.Obstacles * Obstacles
            + Weights.HiddenSymbols * HiddenSymbols;
        var withRelations = (double.MinNative(sum, 1) + WeightOfRelations * breach) / (1 + WeightOfRelations * worstBreach);
        return (float)(Candidate.WorstFirstFormCost * double.MinNative(withRelations, 1));
    }
}
