using MapLabel.Engine.Candidates;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>Gives every label a box as we would measure it, whatever its file leaves unsaid.</summary>
internal static class Lettering
{
    /// <summary>Points are taken as corners if the labels then stand this much nearer to the usual places.</summary>
    private const double ClearlyBetter = 0.6;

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
        var points = matches.FindAll(match => !match.Label.HasBox);
        var areCorners = points.Exists(match => match.Label.Source == LabelSource.Qgis);
        if (!areCorners && points.Exists(match => match.Label.Source == LabelSource.Other))
        {
            areCorners = Misfit(points, areCorners: true) < ClearlyBetter * Misfit(points, areCorners: false);
            notes.Add(
                $"Each label's point is taken as {(areCorners ? "the lower left corner" : "the middle")} of its text.");
        }
        return matches.ConvertAll(match => match.Label.HasBox ? match : Boxed(match, areCorners));
    }

    private static Match Boxed(Match match, bool isCorner)
    {
        var (width, height) = match.Label.Measure(match.Label.Text, match.Style)
            ?? (match.Style.FontSize, match.Style.FontSize);
        var box = match.Box with { Width = width, Height = height };
        var (x, y) = isCorner ? box.Corner(2) : (box.X, box.Y);
        return match with { Label = match.Label with { Box = box with { X = x, Y = y } } };
    }

    /// <summary>
    /// How far the labels are from the usual places, on average: round their points, or in the middle of their areas.
    /// </summary>
    private static double Misfit(List<Match> points, bool areCorners)
    {
        var boxed = points.Where(match => match.Kind != FeatureKind.Line)
            .Select(match => Boxed(match, areCorners)).ToList();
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
