using MapLabel.Datasets.Learning.Labels;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Datasets.Learning;

/// <summary>Tells the user what a finished map does not show, and where it may have been misread.</summary>
internal static class Doubts
{
    private const int MostListed = 50;

    /// <summary>Names seldom stand farther from their points than so many em.</summary>
    private const double UsualGap = 1.5;

    /// <summary>With a greater share of names on their own points, the points are more likely misread.</summary>
    private const double MostOnPoints = 0.25;

    private const double PoorShare = 0.5;

    public static IEnumerable<string> On(FinishedMap map, List<FinishedLabel> unmatched)
    {
        var labels = map.Matches.Select(match => match.Label).ToList();
        var fonts = labels.Select(label => label.Font).OfType<string>().Distinct();
        if (fonts.Where(font => !Typefaces.IsInstalled(font)).ToList() is [_, ..] missing)
            yield return $"The style leaves out fonts that are not installed: {ReadContext.Some(missing)}.";
        if (Unsaid(labels) is [_, ..] unsaid)
            yield return $"No field of the labels gives their {string.Join(" or ", unsaid)}, so that is not learnt.";
        if (map.LacksCurvedLabels)
            yield return "QGIS does not extract curved labels, so classes of lines without any keep the usual look.";

        if (unmatched.Count > 0)
        {
            var texts = ReadContext.Some(unmatched.Select(label => label.Text), MostListed);
            var count = unmatched.Count == 1 ? "1 label matches" : $"{unmatched.Count:N0} labels match";
            yield return $"{count} no feature: {texts}.";
        }

        if (!map.IsWhole)
            yield return "With so many unmatched labels, it is not learnt which features are left unnamed.";
        if (OnGaps(map) is { } doubt)
            yield return doubt;
    }

    public static IEnumerable<string> On(Agreement agreement)
    {
        static bool IsPoor(Share share) => share.Count < PoorShare * share.Of;

        if (IsPoor(agreement.Type))
            yield return "The type is poorly reproduced. The house may go by something that the data lacks.";
        if (IsPoor(agreement.PointSide))
            yield return "The sides are poorly reproduced. Check the scale and the anchor. A crowded map has no better.";
    }

    private static List<string> Unsaid(List<FinishedLabel> labels)
    {
        (string Name, Func<FinishedLabel, object?> Value)[] traits =
            [("size", label => label.Size), ("colour", label => label.Color), ("weight", label => label.Bold)];
        return [.. traits.Where(trait => labels.TrueForAll(label => trait.Value(label) is null))
            .Select(trait => trait.Name)];
    }

    private static string? OnGaps(FinishedMap map)
    {
        var points = map.Matches.Where(match => match.Label is { IsPlaced: true, Source: LabelSource.Other });
        var gaps = points.Select(match => Beside.Of(match)?.Gap / (match.Label.Size ?? match.Style.FontSize))
            .OfType<double>()
            .ToList();
        if (gaps.Median() is > UsualGap and var gap)
            return $"The labels stand {gap:0.#} em from their points, which is far. Check the scale and the anchor.";
        return gaps.Count(each => each == 0) > MostOnPoints * gaps.Count
            ? "Many labels lie on their own points, which then get no dot. If they should not, check the anchor."
            : null;
    }
}
