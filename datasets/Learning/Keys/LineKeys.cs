using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>Asks where the names of lines lie, and how often.</summary>
internal static class LineKeys
{
    private const LineSide On = LineSide.On, Above = LineSide.Above, Below = LineSide.Below;

    private static readonly LineSide[][] Orders =
    [
        [On], [Above], [Below], [Above, Below], [Below, Above], [On, Above], [Above, On], [On, Below], [Below, On],
        [On, Above, Below], [Above, Below, On], [Above, On, Below], [Below, Above, On], [LineSide.Left],
        [LineSide.Right],
    ];

    private static readonly double[] Intervals = [500, 0, 150, 200, 250, 300, 350, 400, 600, 700, 800, 1000, 1500];
    private static readonly double[] Separations = [100, 0, 50, 150, 200, 250, 300, 400];

    /// <param name="all">With the labels that are not learnt from, which are still their namesakes' neighbours.</param>
    public static IEnumerable<Question> Ask(List<Match> placed, IEnumerable<Match> all, Scene scene)
    {
        var lines = placed.FindAll(match => match.Kind == FeatureKind.Line);
        var cases = lines.Select(match => (Match: match, Along: Along.Of(match)!))
            .Where(each => each.Along is not null).ToList();
        var namesakes = all.Where(match => match is { IsName: true, Label.IsPlaced: true })
            .ToLookup(match => TextOf(match.Label));
        Question[] questions =
        [
            Sides(cases),
            Offset(cases.FindAll(each => each.Along.Side != On && !each.Along.Crosses)),
            Level(cases.FindAll(each => each.Match.Label.HasAngle)),
            Curves(lines.FindAll(match => match.Label.Source == LabelSource.MapLabel)),
            Repeat(lines, namesakes, scene),
            Separation(placed, namesakes),
        ];
        return questions.Select(question => question with { Caution = Question.Noisy, TestsFields = false });
    }

    private static string TextOf(FinishedLabel label) =>
        label.Text.Any(char.IsLower) ? label.Name ?? label.Text : Spellings.KeyOf(label.Text);

    private static Question Sides(List<(Match Match, Along Along)> cases)
    {
        const double OfMissingSide = 3;
        const double OfLaterSide = 0.45;
        const double OfIdleSide = 0.04;
        static double Loss((Match Match, Along Along) each, LineSide[] order) =>
            Array.FindIndex(order, each.Along.Is) switch
            {
                < 0 => OfMissingSide,
                var rank => OfLaterSide * Math.Sqrt(rank) + OfIdleSide * (order.Length - 1),
            };
        var question = Question.Of(
            cases, each => each.Match.Feature, Orders, order => Setting.Of("lineSides", Setting.Words(order)),
            each => [.. each.Match.Style.LineSides], Loss);
        return question with { Tolerance = 1 };
    }

    /// <summary>Straight text clears its line's farthest bend, so a wider gap says less than a narrower one.</summary>
    private static Question Offset(List<(Match Match, Along Along)> cases)
    {
        const double Play = 1.5;
        var values = cases.Select(each => Math.Clamp(each.Along.Gap, 0, 200).RoundedTo(0.5)).Commonest(most: 12);
        static double Loss((Match Match, Along Along) each, double offset) =>
            Math.Min(1, Math.Max((each.Along.Gap - offset) / 3, offset - each.Along.Gap) / Play);
        return Question.Of(
            cases, each => each.Match.Feature, values, offset => Setting.Of("lineOffset", offset),
            each => each.Match.Style.LineOffset, Loss);
    }

    private static Question Level(List<(Match Match, Along Along)> cases)
    {
        static double Loss((Match Match, Along Along) each, bool isLevel) =>
            (isLevel ? !each.Match.Label.IsLevel : each.Along.Crosses) ? 1 : 0;
        return Question.Of(
            cases, each => each.Match.Feature, [false, true],
            isLevel => Setting.Of("orientation", isLevel ? "level" : "upright"),
            each => each.Match.Style.Orientation == Orientation.Level, Loss);
    }

    private static Question Curves(List<Match> lines)
    {
        const double OfMissingCurve = 4;
        const double OfIdleCurve = 0.015;
        static double Loss(Match match, double turn) => (match.Label.Letters, turn) switch
        {
            (not null, 0) => OfMissingCurve,
            (null, > 0) => OfIdleCurve,
            _ => 0,
        };
        return Question.Of(lines, "maxTurn", [LabelStyle.Default.MaxTurn, 0], match => match.Style.MaxTurn, Loss);
    }

    private static double NearestNamesake(Match match, IEnumerable<Match> namesakes) => namesakes
        .Where(other => !ReferenceEquals(other.Label, match.Label))
        .Select(other => Plane.Length(other.Box.X - match.Box.X, other.Box.Y - match.Box.Y))
        .DefaultIfEmpty(double.PositiveInfinity)
        .Min();

    /// <summary>
    /// A line's labels stand about one interval apart, and a line with one label is not much longer than that.
    /// </summary>
    private static Question Repeat(List<Match> lines, ILookup<string, Match> namesakes, Scene scene)
    {
        const double Farthest = 2000;
        const double Spread = 0.6;

        // The nearer of two neighbours, on a line that bends, is closer than the interval.
        const double UsualShare = 0.8;
        const double LongestWithOneLabel = 1.5;
        var frame = new Rect(0, 0, scene.Width, scene.Height);
        var pieces = scene.Features.Where(feature => feature is { Kind: FeatureKind.Line, Text: not null })
            .ToLookup(feature => feature.Text);
        double ExtentOf(Match match)
        {
            var near = Rect.At(match.Box.X, match.Box.Y).Grow(Farthest).Intersection(frame);
            var parts = pieces[match.Feature.Text].Append(match.Feature).Select(piece => Rect.Of(piece.Geometry));
            var extent = Rect.Enclosing(parts.Where(part => near.Meets(part))).Intersection(near);
            return Plane.Length(extent.Width(), extent.Height());
        }

        static double Loss((Match Match, double Apart, double Extent) each, double interval)
        {
            if (interval == 0)
                return each.Apart < Farthest ? 1.5 : 0;
            var misfit = each.Apart < Farthest
                ? Math.Log(each.Apart / UsualShare / interval)
                : Math.Max(0, Math.Log(each.Extent / LongestWithOneLabel / interval));
            return Math.Min(1, misfit * misfit / (Spread * Spread));
        }

        var cases = lines.Select(match =>
            (Match: match, Apart: NearestNamesake(match, namesakes[TextOf(match.Label)]), Extent: ExtentOf(match)));
        static string Write(double interval) => Setting.Of("repeat", interval == 0 ? false : interval);
        return Question.Of(cases, each => each.Match.Feature, Intervals, Write, each => each.Match.Style.Repeat, Loss);
    }

    /// <summary>Equal texts that stand closer than the guidelines would let them.</summary>
    private static Question Separation(List<Match> placed, ILookup<string, Match> namesakes)
    {
        const double OfSlack = 1e-4;
        const int MostNamesakes = 200;
        var repeated = placed.Where(match => namesakes[TextOf(match.Label)].Count() is > 1 and <= MostNamesakes
            && !Names.IsNumber(match.Label.Text));
        double Loss(Match match, double distance)
        {
            var others = namesakes[TextOf(match.Label)].Where(other => !other.Box.IsWithin(0, match.Box));
            var own = match.Label.Footprint;
            return distance > 0 && others.Any(other => other.Label.Footprint.IsWithin(distance - 1, own))
                ? 1
                : OfSlack * (Separations[^1] - distance);
        }

        return Question.Of(repeated, "duplicateDistance", Separations, match => match.Style.DuplicateDistance, Loss);
    }
}
