using MapLabel.Engine.Candidates;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>Gives every label a box as we would measure it, whatever its file leaves unsaid.</summary>
internal static class Lettering
{
    /// <summary>A rarer anchor is taken if the labels then stand this much nearer to the usual places.</summary>
    private const double ClearlyBetter = 0.6;

    /// <summary>The commonest first.</summary>
    private static readonly TextAnchor[] UsualAnchors =
        Array.ConvertAll(["middle", "lower-left", "upper-left", "bottom", "left"], TextAnchor.Named);

    /// <param name="matches">Styled by the guidelines, whose type stands in for what is unknown.</param>
    public static List<Match> Complete(List<Match> matches, List<string> notes) =>
        WithBoxes(BoxedText.WithSizes(matches), notes).ConvertAll(InOurLines);

    /// <summary>
    /// Programs differ in the space that they count above and below text. With ours, the text itself comes to the same
    /// place.
    /// </summary>
    private static Match InOurLines(Match match)
    {
        if (match.Label is not { Source: not LabelSource.MapLabel, Size: { } size, Letters: null } label)
            return match;
        var height = label.Lines.Length * size * LabelStyle.UsualLineSpacing;
        return Math.Abs(Math.Log(height / label.Box.Height)) > BoxedText.MostMisfit
            ? match
            : match with { Label = label with { Box = label.Box with { Height = height } } };
    }

    private static List<Match> WithBoxes(List<Match> matches, List<string> notes)
    {
        var points = matches.FindAll(match => match.Label is { HasBox: false, Anchor: null });
        var isExtracted = points.Exists(match => match.Label.Source == LabelSource.Qgis);
        var anchor = TextAnchor.Named(isExtracted ? "lower-left" : "middle");
        if (!isExtracted && points.Exists(match => match.Label.Source == LabelSource.Other))
        {
            anchor = LikeliestAnchor(points);
            notes.Add(
                $"Each label's point is taken as the {anchor.Name} of its text. If it is not, give --labels-anchor.");
        }

        return matches.ConvertAll(match => match.Label.HasBox ? match : Boxed(match, match.Label.Anchor ?? anchor));
    }

    private static TextAnchor LikeliestAnchor(List<Match> points)
    {
        var (best, least) = (UsualAnchors[0], double.PositiveInfinity);
        foreach (var anchor in UsualAnchors)
        {
            if (Misfit(points, anchor) is var misfit && misfit < ClearlyBetter * least)
                (best, least) = (anchor, misfit);
        }

        return best;
    }

    private static Match Boxed(Match match, TextAnchor anchor)
    {
        var size = match.Label.Size ?? match.Style.FontSize;
        var (width, height) = match.Label.Measure(match.Label.Text, match.Style) ?? (size, size);
        var box = anchor.Place(match.Box with { Width = width, Height = height }, size);
        return match with { Label = match.Label with { Box = box } };
    }

    /// <summary>
    /// How far the labels are from the usual places, on average: round their points, or in the middle of their areas.
    /// </summary>
    private static double Misfit(List<Match> points, TextAnchor anchor)
    {
        var boxed = points.Where(match => match.Kind != FeatureKind.Line)
            .Select(match => Boxed(match, anchor)).ToList();
        var gaps = boxed.Select(Beside.Of).OfType<Beside>().Select(beside => beside.Gap);
        var distance = gaps.Where(gap => gap > 0).Median() ?? 0;
        double Off(Match match)
        {
            var (middle, box) = (match.Feature.Geometry.Centroid, match.Box);
            var ring = new PointRing(middle.X, middle.Y, box.Width, box.Height, distance);
            var places = Enumerable.Range(0, match.Kind == FeatureKind.Point ? 8 : 0)
                .Select(bearing => ring.At(bearing));
            var least = places.Append(box with { X = middle.X, Y = middle.Y })
                .Min(place => Plane.Length(place.X - box.X, place.Y - box.Y));
            return Math.Min(least, 2 * box.Height);
        }

        return boxed.Count == 0 ? 0 : boxed.Average(Off);
    }
}
