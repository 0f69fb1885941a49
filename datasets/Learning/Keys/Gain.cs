namespace MapLabel.Datasets.Learning.Keys;

/// <summary>
/// What a change of the style does for the house's choices: how many more it explains, and how many no longer.
/// </summary>
internal readonly record struct Gain(int Mended, int Spoilt)
{
    /// <summary>What a gain counts, for a rule's note.</summary>
    public const string Noun = "sides are only explained by this";

    private const int Least = 5;
    private const double LeastShare = 0.005;

    /// <summary>Many changes are tried, so one must stand out from chance by so many standard deviations.</summary>
    private const double Doubt = 2.2;

    public int Net => Mended - Spoilt;

    /// <summary>By the sign test.</summary>
    public bool IsClearAmong(int choices) =>
        Net >= Math.Max(Least, LeastShare * choices) && Net > Doubt * Math.Sqrt(Mended + Spoilt);

    public Gain With(bool agreed, bool agrees) =>
        new(Mended + (agrees && !agreed ? 1 : 0), Spoilt + (agreed && !agrees ? 1 : 0));
}
