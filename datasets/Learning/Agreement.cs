using MapLabel.Datasets.Learning.Keys;
using MapLabel.Datasets.Learning.Labels;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Datasets.Learning;

internal readonly record struct Share(int Count, int Of)
{
    public static Share Among<T>(IEnumerable<T> cases, Func<T, bool> holds)
    {
        var all = cases.ToList();
        return new Share(all.Count(holds), all.Count);
    }
}

/// <summary>
/// How well a new labelling reproduces some of the house's labels. All but the first count only those that it has.
/// </summary>
/// <param name="Offset">The median distance between the two labels of a point or an area, in px.</param>
/// <param name="Unwanted">Of all new labels of points and areas, those that the house does not have.</param>
internal sealed record Agreement(
    Share Named, Share Text, Share Type, Share PointSide, Share LineSide, double? Offset, Share Unwanted)
{
    public static Agreement Of(IEnumerable<Match> tested, FinishedMap map, LabeledMap result)
    {
        var names = result.Labels.Where(label => label.Feature.Style.Role == Role.Name).ToList();
        var byFeature = names.ToLookup(label => (int)label.Feature.Key);
        var lines = names.Where(label => label.Feature.Kind == FeatureKind.Line).ToLookup(label => label.Feature.Text);

        // A street's name may stand on any of its pieces.
        Label? TwinOf(Match match) =>
            (match.Kind == FeatureKind.Line ? lines[result.Scene.Features[match.Index].Text] : byFeature[match.Index])
            .MinBy(label => Apart(match, label));
        var all = tested.Where(match => match is { IsName: true, Label.IsPlaced: true })
            .Select(match => (Match: match, Twin: TwinOf(match)!)).ToList();
        var pairs = all.FindAll(pair => pair.Twin is not null);

        var wanted = map.Matches.Where(match => match.Label.IsPlaced).Select(match => match.Index).ToHashSet();
        var sheet = Rect.Enclosing(map.Matches.Select(match => match.Box.Bounds()));
        var onSheet = names.Where(
            label => label.Feature.Kind != FeatureKind.Line && sheet.Contains(label.Placement.X, label.Placement.Y));
        var typed = pairs.Where(pair => pair.Match.Label.Size is not null);
        var points = pairs.Select(pair => (House: Beside.Of(pair.Match), Ours: Beside.Of(AsMatch(pair.Twin, result))));
        var along = pairs.Where(pair => pair.Match.Kind == FeatureKind.Line)
            .Select(pair => (House: Along.Of(pair.Match), Ours: Along.Of(AsMatch(pair.Twin, result))));
        return new Agreement(
            Named: new Share(pairs.Count, all.Count),
            Text: Share.Among(pairs, pair => NameKeys.Says(pair.Match.Label, pair.Twin.Feature.Text!)),
            Type: Share.Among(typed, pair => HasTypeOf(pair.Match.Label, pair.Twin)),
            PointSide: Share.Among(
                points.Where(pair => pair.House is not null), pair => pair.House!.Position == pair.Ours?.Position),
            LineSide: Share.Among(along.Where(pair => pair.House is not null && pair.Ours is not null),
                pair => pair.House!.Side == pair.Ours!.Side),
            Offset: pairs.Where(pair => pair.Match.Kind != FeatureKind.Line)
                .Select(pair => Apart(pair.Match, pair.Twin)).Median(),
            Unwanted: Share.Among(onSheet, label => !wanted.Contains((int)label.Feature.Key)));
    }

    private static double Apart(Match match, Label label) =>
        Plane.Length(label.Placement.X - match.Box.X, label.Placement.Y - match.Box.Y);

    private static Match AsMatch(Label label, LabeledMap result)
    {
        var boxes = label.Placement.Boxes;
        var finished = new FinishedLabel { Text = label.Feature.Text!, Box = boxes[boxes.Count / 2], HasAngle = true };
        return new Match(finished, result.Scene.Features[(int)label.Feature.Key], (int)label.Feature.Key);
    }

    private static bool HasTypeOf(FinishedLabel house, Label label)
    {
        var style = label.Feature.Style;
        var isSized = house.Size is null || TypeKeys.IsSameSize(house, label.Placement.FontSize)
            || TypeKeys.IsSameSize(house, style.FontSize)
            || (house.Used(Fitting.Shrink) && house.Size < style.FontSize);
        var ours = string.Concat(label.Placement.Lines);
        var hasCapitals = Spellings.KeyOf(house.Text) == Spellings.KeyOf(ours) && !house.Text.Contains('ß')
            ? house.Text.Count(char.IsLower) == ours.Count(char.IsLower)
            : house.Text.Any(char.IsLower) == ours.Any(char.IsLower);
        return isSized && hasCapitals && (house.Color ?? style.Color) == style.Color
            && (house.Bold ?? style.Bold) == style.Bold && (house.Italic ?? style.Italic) == style.Italic;
    }
}
