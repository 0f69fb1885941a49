using MapLabel.Datasets.Learning.Keys;
using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Maps;

namespace MapLabel.Datasets.Learning;

/// <summary>
/// Learns a style from some of a finished map's labels, a few keys at a time. Each step sees the features as the
/// guidelines and the earlier steps have styled them, and only adds rules where that differs from the house.
/// </summary>
internal sealed class StyleLearner
{
    private readonly FinishedMap map;
    private readonly CancellationToken cancellation;
    private readonly RuleLearner learner;
    private readonly Crowd crowd;
    private readonly List<Match> byGuidelines;
    private readonly bool isOwn;
    private List<Match> matches;
    private StyleDraft draft = new();

    /// <param name="taught">The labels to learn from. The map's others only stand in their way.</param>
    public StyleLearner(FinishedMap map, IEnumerable<Match> taught, CancellationToken cancellation)
    {
        this.map = map;
        this.cancellation = cancellation;
        learner = new RuleLearner(byLayer: map.Scene.Features.DistinctBy(feature => feature.Layer).Skip(1).Any());
        crowd = new Crowd(map.Matches.Select(match => match.Label));
        matches = byGuidelines = [.. taught];
        isOwn = TypeKeys.IsOwn(Names);

        // The type of a house's points and areas says nothing of the curved names that its file lacks.
        if (map.LacksCurvedLabels && !Names.Exists(match => match.Kind == FeatureKind.Line))
            draft = draft with { SparesLines = true };
    }

    private List<Match> Names => matches.FindAll(match => match.IsName);

    private List<Match> Placed => Names.FindAll(match => match.Label.IsPlaced);

    private List<(Match Match, Beside Beside)> Points => Besides.FindAll(each => each.Match.Kind == FeatureKind.Point);

    /// <summary>The names of points, and of the areas that are named as if they were points.</summary>
    private List<(Match Match, Beside Beside)> Besides =>
        [.. Placed.Select(match => (match, Beside.Of(match)!)).Where(each => each.Item2 is not null)];

    /// <param name="readsGaps">
    /// Whether the map is whole, so that its features without a label show something too.
    /// </param>
    public StyleDraft Learn(bool readsGaps)
    {
        LearnLettering();
        LearnPlacement();
        var sides = new SideLearner(map, learner, crowd, Besides);
        Adopt(sides.Sketch(draft));
        if (readsGaps)
            LearnFromGaps(Gaps.Of(map, draft, cancellation));
        return sides.Refine(draft, cancellation);
    }

    private void LearnLettering()
    {
        LearnNames([]);
        Learn(Section.Type, [TypeKeys.Color(Names)], isOwn);
        Learn(Section.Type, [TypeKeys.Size(Names)], isOwn);
        Learn(Section.Type, TypeKeys.Others(Names), isOwn);
        Learn(Section.Shields, NameKeys.OtherLabels(matches));
    }

    private void LearnPlacement()
    {
        Learn(Section.Placement, [PointKeys.Radius(Points), PointKeys.Angle(Points)]);
        Learn(Section.Placement, [PointKeys.Icons(Points), .. AreaKeys.Ask(Placed, map.Scene)]);
        Learn(Section.Placement,
        [
            PointKeys.Distance(Besides),
            .. LineKeys.Ask(Placed, map.Matches, map.Scene),
            .. FittingKeys.Ask(Placed, crowd),
        ]);

        // What another program never did to a name is not done just because our guidelines would.
        var isForeign = isOwn && Placed.TrueForAll(match => match.Label.Source != LabelSource.MapLabel);
        Learn(
            Section.Placement, [AreaKeys.Spread(Placed), .. FittingKeys.AskSteps(Placed)], needsGeneralRule: isForeign);
    }

    /// <summary>Adds what the features without a label show: which are left out, and which give way.</summary>
    private void LearnFromGaps(Gaps gaps)
    {
        LearnNames([.. gaps.WithRoom.Select(index => map.Scene.Features[index])]);
        var styled = Trial.Styled(map, draft).Features;
        var contests = gaps.Contests.Select(contest => (Winner: styled[contest.Winner], Loser: styled[contest.Loser]))
            .Where(contest => contest.Loser.Text is not null && contest.Loser.Style.IsShownAt(map.Scene.Zoom));
        Learn(Section.Placement, [RankKeys.Priority([.. contests], Names.Select(match => match.Styled))]);
    }

    private void LearnNames(List<MapFeature> leftOut)
    {
        var zoom = map.Scene.Zoom;
        draft = draft.Without(Section.Names);
        var guidelines = map.StylesWith(null);
        Learn(Section.Names, [NameKeys.Shown(byGuidelines, leftOut.Select(guidelines.Apply), zoom)],
            isOwn && zoom is not null);
        var styles = map.StylesWith(draft.ToSheet());
        Learn(Section.Names,
            [NameKeys.Text(byGuidelines, leftOut.Where(feature => styles.Apply(feature).Style.IsShownAt(zoom)))]);
    }

    private void Learn(Section section, IEnumerable<Question> questions, bool needsGeneralRule = false)
    {
        var rules = questions.ToList().AsParallel().AsOrdered().WithCancellation(cancellation)
            .Select(question => learner.Learn(question, draft.Conditions, needsGeneralRule));
        Adopt(draft.With(section, rules.ToList().SelectMany(list => list)));
    }

    private void Adopt(StyleDraft next)
    {
        draft = next;
        var styles = map.StylesWith(draft.ToSheet());
        matches = matches.ConvertAll(match => match with { Styled = styles.Apply(match.Feature) });
    }
}
