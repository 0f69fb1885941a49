using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Preferences;

/// <summary>
/// A reader's taste in point labels, as the additive model of Scheuerman et al. (2023): a
/// placement's utility is a weighted sum of the utilities of its alignment and of its distance.
/// </summary>
/// <param name="Alignments">The utilities of the alignments that the reader has a view on.</param>
/// <param name="Distances">
/// Likewise. A distance that is not here is not used, but for the closest.
/// </param>
internal sealed record PreferenceProfile(
    IReadOnlyDictionary<Position, double> Alignments,
    IReadOnlyDictionary<LabelDistance, double> Distances,
    double AlignmentWeight,
    double DistanceWeight)
{
    /// <summary>A weight of zero still has to put what the reader never saw last.</summary>
    private const double LeastStep = 0.01;

    /// <summary>Where all placements are as good, this keeps their costs at 0.</summary>
    private const double LeastRange = 1e-9;

    /// <summary>
    /// By distance, the px beyond the style's own. The study showed labels at 8, 25 and 35 px.
    /// </summary>
    public IReadOnlyList<double> Gaps { get; init; } = [0, 17, 27];

    /// <summary>A preset by its name, or else a file.</summary>
    public static PreferenceProfile Open(string fileOrPreset)
    {
        if (Presets.Named(fileOrPreset) is { } preset)
            return preset;
        if (!Path.Exists(fileOrPreset))
        {
            throw new InputException($"{fileOrPreset}: no such file or preset of preferences. "
                + $"The presets are {string.Join(", ", Presets.Names)}.");
        }
        var json = TolerantJson.Parse(ResponseFile.BytesOf(fileOrPreset), fileOrPreset);
        return ProfileFile.Read(json, fileOrPreset);
    }

    public static PreferenceProfile FromJson(string stored) =>
        ProfileFile.Read(TolerantJson.Parse(stored, "The profile"), "The profile");

    public string ToJson() => ProfileFile.Write(this);

    public double Utility(LabelOption option)
    {
        var utility = 0.0;
        if (option.Alignment is { } alignment)
        {
            // Alignments that the reader never saw keep their classic order.
            var steps = 1 + (double)alignment / Presets.ClassicOrder.Count;
            utility += Term(Alignments, AlignmentWeight, alignment, steps);
        }
        if (option.Distance is { } distance)
            utility += Term(Distances, DistanceWeight, distance, steps: 1);
        return utility;
    }

    /// <summary>
    /// Every placement that the profile allows, best first, with its utility turned into a cost
    /// from 0 to 1.
    /// </summary>
    public IReadOnlyList<PreferredPosition> Positions()
    {
        var options = Enum.GetValues<LabelDistance>()
            .Where(distance => distance == LabelDistance.Close || Distances.ContainsKey(distance))
            .SelectMany(distance => Presets.ClassicOrder.Select(alignment =>
                (Alignment: alignment, Distance: distance, Utility: Utility(new(alignment, distance)))))
            .OrderByDescending(option => option.Utility)
            .ToList();
        var best = options[0].Utility;
        var range = Math.Max(best - options[^1].Utility, LeastRange);
        return options.ConvertAll(option => new PreferredPosition(
            option.Alignment,
            Gaps[(int)option.Distance],
            Cost: (best - option.Utility) / range,
            Leader: option.Distance != LabelDistance.Close));
    }

    /// <summary>
    /// A value without a utility comes <paramref name="steps"/> below the worst that has one.
    /// </summary>
    private static double Term<T>(
        IReadOnlyDictionary<T, double> utilities, double weight, T value, double steps)
    {
        if (utilities.TryGetValue(value, out var utility))
            return weight * utility;
        var worst = utilities.Values.Select(known => weight * known).DefaultIfEmpty().Min();
        return worst - steps * Math.Max(Math.Abs(weight), LeastStep);
    }
}
