using MapLabel.Engine.Styles;
using static MapLabel.Engine.Styles.Position;

namespace MapLabel.Advisors.Preferences;

/// <summary>Profiles that need no questionnaire.</summary>
internal static class Presets
{
    public static IReadOnlyList<Position> ClassicOrder { get; } = [TR, TL, BR, BL, R, L, T, B];

    public static IReadOnlyList<string> Names { get; } = ["classic", "top-first", "study"];

    public static PreferenceProfile? Named(string name) => name.ToLowerInvariant() switch
    {
        "classic" => new(Ranked([.. ClassicOrder]), Ranked(LabelDistance.Close), 1, 0),
        "top-first" => new(Ranked(T, TR, TL, R, L, B, BR, BL), Ranked(LabelDistance.Close), 1, 0),

        // At this weight one step in alignment outweighs the whole range of distances.
        "study" => new(
            Ranked(L, TL, BL),
            Ranked(LabelDistance.Medium, LabelDistance.Far, LabelDistance.Close),
            AlignmentWeight: 1,
            DistanceWeight: 0.4),
        _ => null,
    };

    private static Dictionary<T, double> Ranked<T>(params T[] bestFirst)
        where T : notnull =>
        bestFirst.Index().ToDictionary(
            each => each.Item, each => bestFirst.Length - 1.0 - each.Index);
}
