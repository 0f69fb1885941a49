using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Icons;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>Asks what marks a point, and how far off its name stands.</summary>
internal static class PointKeys
{
    /// <summary>The least space between an icon and its name, in px.</summary>
    private const double IconGap = 2;

    /// <summary>A disc must leave room for its name, and a name on its point needs there to be none.</summary>
    public static Question Radius(List<(Match Match, Beside Beside)> points)
    {
        const double OfOtherRadius = 0.05;
        const double Play = 0.3;
        static double Loss((Match Match, Beside Beside) each, double radius) =>
            radius > each.Beside.Gap + Play
                ? 1
                : OfOtherRadius * Math.Abs(radius - Math.Min(DiscOf(each.Match.Style), each.Beside.Gap));
        var question = Question.Of(
            points, each => each.Match.Feature, [LabelStyle.Default.SymbolRadius, 1.5, 1, 0],
            radius => Setting.Of("symbolRadius", radius),
            each => DiscOf(each.Match.Style), Loss);
        return question with { Caution = 2, TestsFields = false };
    }

    /// <summary>
    /// Only our files name icons. Elsewhere a name that stands too close for the guidelines' icon shows that it has
    /// none.
    /// </summary>
    public static Question Icons(List<(Match Match, Beside Beside)> points)
    {
        const double Play = 0.5;
        var shown = points.Select(each => each.Match.Label.Icon).OfType<string>().Where(Icon.BuiltInNames.Contains);
        List<string?> values = [null, .. shown.Commonest(most: 60)];
        static double Loss((Match Match, Beside Beside) each, string? icon) => each.Match.Label.Icon switch
        {
            null => icon is not null && each.Beside.Gap < each.Match.Style.IconSize / 2 + IconGap - Play ? 1 : 0,
            var known => (icon ?? "") == known || !(known == "" || Icon.BuiltInNames.Contains(known)) ? 0 : 1,
        };
        return Question.Of(points, each => each.Match.Feature, values, icon => Setting.Of("icon", icon),
            each => each.Match.Style.Icon, Loss);
    }

    public static Question Distance(List<(Match Match, Beside Beside)> points)
    {
        const double LeastPlay = 1;
        const double PlayByDistance = 0.2;
        var cases = points.Where(each => each.Beside.Position != Position.C && !each.Match.Label.Used(Fitting.Callout))
            .Select(each => (each.Match, Distance: DistanceOf(each.Match, each.Beside))).ToList();
        static double StepOf(Match match) => match.Label.Source == LabelSource.MapLabel ? 0.1 : 0.5;
        var values = cases.Select(each => Math.Min(each.Distance, 500).RoundedTo(StepOf(each.Match)))
            .Commonest(most: 24);
        static double Loss((Match Match, double Distance) each, double distance)
        {
            var style = each.Match.Style;
            var least = each.Match.Kind == FeatureKind.Area ? 0
                : style.IconBox is { } icon ? Math.Max(icon.Width, icon.Height) / 2 + IconGap : style.SymbolRadius;
            return Math.Min(
                1, Math.Abs(Math.Max(distance, least) - each.Distance) / (LeastPlay + PlayByDistance * each.Distance));
        }

        var question = Question.Of(
            cases, each => each.Match.Feature, values, distance => Setting.Of("distance", distance),
            each => each.Match.Style.Distance, Loss);
        var isExact = cases.TrueForAll(each => each.Match.Label.Source == LabelSource.MapLabel);
        return question with { Caution = isExact ? 2 : Question.Noisy };
    }

    /// <summary>Whether names that are not level all have one angle.</summary>
    public static Question Angle(List<(Match Match, Beside Beside)> points)
    {
        const double Play = 4;
        var turned = points.Select(each => each.Match).Where(match => match.Label.HasAngle).ToList();
        var values = turned.Where(match => !match.Label.IsLevel)
            .Select(match => Math.Round(match.Box.Degrees())).Commonest(most: 4);
        var question = Question.Of(
            turned, "angle", [0, .. values], match => match.Style.Angle,
            (match, angle) => Math.Abs(match.Box.Degrees() - angle) < Play ? 0 : 1);
        return question with { Caution = 2 * Question.Noisy, TestsFields = false };
    }

    private static double DiscOf(LabelStyle style) => style.IconBox?.DiscRadius ?? style.SymbolRadius;

    /// <summary>Round an icon, a name keeps its distance from the icon's box.</summary>
    private static double DistanceOf(Match match, Beside beside)
    {
        if (match is not { Kind: FeatureKind.Point, Style.IconBox: { } icon })
            return beside.Gap;
        var gap = Rect.Around(beside.X, beside.Y, icon.Width / 2, icon.Height / 2).DistanceTo(match.Box.Bounds());
        return gap + Math.Max(icon.Width, icon.Height) / 2;
    }
}
