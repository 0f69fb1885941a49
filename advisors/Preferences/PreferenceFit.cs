namespace MapLabel.Advisors.Preferences;

/// <summary>A fitted profile, and how well it accounts for the answers.</summary>
/// <param name="Explained">
/// The first choices that the profile predicts. Where it ties k placements for first, a hit counts
/// 1/k.
/// </param>
/// <param name="TradeOffsExplained">
/// The same, among the questions in which both attributes vary.
/// </param>
internal sealed record PreferenceFit(
    PreferenceProfile Profile,
    double Explained,
    int Questions,
    double TradeOffsExplained,
    int TradeOffs)
{
    public string Summary()
    {
        var percent = 100 * Explained / Questions;
        var ofAll =
            $"The profile explains {Explained:0.#} of {Questions} first choices ({percent:0.#}%)";
        if (TradeOffs == 0)
        {
            return $"{ofAll}; no question traded alignment against distance, "
                + "so the answers do not say which matters more.";
        }
        return $"{ofAll}, and {TradeOffsExplained:0.#} of the {TradeOffs} "
            + "that trade alignment against distance.";
    }
}
