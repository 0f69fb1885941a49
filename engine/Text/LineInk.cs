namespace MapLabel.Engine.Text;

/// <summary>
/// How far a line's ink reaches above and below the line's middle, in em. The default stands for text that is not
/// measured, because its script keeps to the line that Latin has.
/// </summary>
internal readonly record struct LineInk(double Above, double Below)
{
    /// <summary>How far the baseline lies below a line's middle, in em: half the height of a capital.</summary>
    public const double BaselineDrop = 0.35;

    /// <summary>A web map needs a layer for each line height, and glyphs for each raise, so there are few.</summary>
    private const int StepsPerEm = 16;

    /// <summary>In em. Neither a tower of accents nor a damaged font claims more than this.</summary>
    private const double Farthest = 4;

    private static readonly LineInk OfLatin = Between(bottom: -0.24, top: 0.78);

    public double Height => Above + Below;

    /// <summary>From two heights above the baseline, in em.</summary>
    public static LineInk Between(double bottom, double top) =>
        new(RoundedUp(top - BaselineDrop), RoundedUp(BaselineDrop - bottom));

    /// <summary>What holds both. The lines of a label share it, so that their baselines are evenly spaced.</summary>
    public LineInk With(LineInk other)
    {
        if (this == other)
            return this;
        var first = this == default ? OfLatin : this;
        var second = other == default ? OfLatin : other;
        return new(Math.Max(first.Above, second.Above), Math.Max(first.Below, second.Below));
    }

    /// <summary>How far the baseline must be raised, in em, to bring the ink within a line of this many em.</summary>
    public double RaiseWithin(double lineHeight)
    {
        var least = Below - lineHeight / 2;
        var most = lineHeight / 2 - Above;
        return least > most ? (least + most) / 2 : Math.Clamp(0, least, most);
    }

    private static double RoundedUp(double reach) =>
        Math.Ceiling(Math.Clamp(reach, 0, Farthest) * StepsPerEm) / StepsPerEm;
}
