using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>Asks what the house does to a name that lacks room, and how close it lets names come.</summary>
internal static class FittingKeys
{
    private static readonly Fitting[] Steps =
    [
        Fitting.Wrap, Fitting.Rotate, Fitting.Abbreviate, Fitting.Shrink, Fitting.Outside, Fitting.Callout, Fitting.Key,
    ];

    private static readonly double[] Paddings = [2, 0, 1, 3, 4, 5, 6, 8, 10];

    /// <param name="placed">Styled with the type that was learnt.</param>
    public static IEnumerable<Question> Ask(List<Match> placed, Crowd crowd) =>
        Cautious([LineHeight(placed), WrapWidth(placed), Padding(placed, crowd)]);

    /// <summary>For each step of fitting, whether it is allowed.</summary>
    public static IEnumerable<Question> AskSteps(List<Match> placed)
    {
        var cases = placed.ConvertAll(match => (Match: match, Used: StepsOf(match), Possible: StepsOpenTo(match)));
        return Cautious(Steps.Select(step => Allowed(step, cases)));
    }

    private static IEnumerable<Question> Cautious(IEnumerable<Question> questions) =>
        questions.Select(question => question with { Caution = Question.Noisy, TestsFields = false });

    /// <summary>Our files list the steps. In any other they show in the label.</summary>
    private static Fitting StepsOf(Match match)
    {
        if (match.Label.Fitting is { } listed)
            return listed;

        var (label, text) = (match.Label, match.Styled.Text ?? "");
        var isArea = match.Kind == FeatureKind.Area;
        var isShortened = Spellings.KeyOf(text) != Spellings.KeyOf(label.Text) && NameKeys.Says(label, text);
        var isSmaller = label.Size < match.Style.FontSize && !TypeKeys.IsSameSize(label, match.Style.FontSize);
        var belongsInside = isArea && match.Style.AreaPlacement != AreaPlacement.Outside;
        return (IsWrapped(match) ? Fitting.Wrap : 0)
            | (isArea && !label.IsLevel ? Fitting.Rotate : 0)
            | (isShortened ? Fitting.Abbreviate : 0)
            | (isSmaller ? Fitting.Shrink : 0)
            | (belongsInside && (match.IsOutside() || AreaKeys.Overhangs(match)) ? Fitting.Outside : 0);
    }

    private static Fitting StepsOpenTo(Match match)
    {
        var text = match.Styled.Text ?? "";
        var byKind = match.Kind switch
        {
            FeatureKind.Point => ~(Fitting.Rotate | Fitting.Outside),
            FeatureKind.Area when match.Style.AreaPlacement == AreaPlacement.Outside =>
                Fitting.Wrap | Fitting.Abbreviate | Fitting.Shrink,
            FeatureKind.Line => Fitting.Abbreviate | Fitting.Shrink,
            _ => ~Fitting.None,
        };

        // A box with only a name does not show whether that was shortened.
        var showsShortening = match.Label is { Fitting: not null } or { Name: null }
            && Spellings.ShortKeyOf(text) is not null;
        return byKind
            & ~(text.Contains(' ') ? 0 : Fitting.Wrap)
            & ~(showsShortening ? 0 : Fitting.Abbreviate)
            & ~(match.Label.Size is null ? Fitting.Shrink : 0);
    }

    private static bool IsWrapped(Match match) =>
        match.Label.Lines.Length > (match.Style.KeepsBreaks ? match.Styled.Text?.Count('\n') + 1 : 1);

    /// <summary>
    /// One label that took a step shows that it is allowed. Only many that did not show that it is not.
    /// </summary>
    private static Question Allowed(Fitting step, List<(Match Match, Fitting Used, Fitting Possible)> cases)
    {
        double Loss((Match Match, Fitting Used, Fitting Possible) each, bool isAllowed) =>
            (each.Used.HasFlag(step), isAllowed) switch
            {
                // A step that is only inferred may be a label that was set by hand.
                (true, false) => each.Match.Label.Fitting is null ? 1.5 : 5,

                // Areas lack room far more often than points and lines, so they would soon show a step.
                (false, true) => each.Match.Kind == FeatureKind.Area ? 0.03 : 0.01,
                _ => 0,
            };

        string Write(bool isAllowed) => Setting.Of(isAllowed ? "allow" : "never", Setting.Words([step]));
        return Question.Of(
            cases.Where(each => (each.Used | each.Possible).HasFlag(step)), each => each.Match.Feature, [true, false],
            Write,
            each => each.Match.Style.Fitting.Contains(step), Loss);
    }

    /// <summary>A name may be wrapped for want of room, but one that stays wide shows that it need not be.</summary>
    private static Question WrapWidth(List<Match> placed)
    {
        const double Step = 5;
        const int MostSteps = 48;
        const double OfWrapForRoom = 0.6;
        var cases = placed
            .Where(match => match.Kind != FeatureKind.Line && match.Label.Text.AsSpan().ContainsAny(' ', '\n')
                && !match.Style.KeepsBreaks)
            .Select(match => (Match: match,
                Width: match.Label.Measure(match.Label.Text.Replace('\n', ' '), match.Style)?.Width ?? 0));
        double?[] values = [null, .. Enumerable.Range(6, MostSteps).Select(steps => (double?)steps * Step)];
        static double Loss((Match Match, double Width) each, double? widest) =>
            (IsWrapped(each.Match), each.Width > widest) switch
            {
                (true, false) => OfWrapForRoom,
                (false, true) => 1,
                _ => 0,
            };
        return Question.Of(
            cases, each => each.Match.Feature, values, width => Setting.Of("wrapWidth", width),
            each => each.Match.Style.WrapWidth, Loss);
    }

    private static Question LineHeight(List<Match> placed)
    {
        const double Play = 0.04;
        static double HeightOf(Match match) =>
            match.Box.Height / match.Label.Lines.Length * match.Style.FontSize / match.Label.Size!.Value;
        var boxed = placed.FindAll(
            match => match.Label is { Source: LabelSource.MapLabel, Size: not null } && !match.Label.Used(Fitting.Key));
        return Question.Of(
            boxed, "lineHeight", boxed.Select(match => Math.Max(1, HeightOf(match).RoundedTo(0.5))).Commonest(most: 24),
            match => match.Style.LineHeightAt(match.Style.FontSize),
            (match, height) => Math.Abs(height / HeightOf(match) - 1) < Play ? 0 : 1);
    }

    /// <summary>The padding is the widest that the labels keep to.</summary>
    private static Question Padding(List<Match> placed, Crowd crowd)
    {
        const double Play = 0.3;
        const double OfSlack = 0.02;

        // Labels that overlap are slips, and say nothing of the rule.
        var cases = placed.Where(match => match.Label.Letters is null
            && crowd.Meets(match.Box, Paddings[^1], match.Label) && !crowd.Meets(match.Box, -1, match.Label));

        // Our engine never breaks its padding, and where there is room it leaves more.
        double Loss(Match match, double padding) => padding > 0 && crowd.Meets(match.Box, padding - Play, match.Label)
            ? (match.Label.Source == LabelSource.MapLabel ? 20 : 1)
            : OfSlack * Math.Max(0, Paddings[^1] - padding);
        return Question.Of(cases, "padding", Paddings, match => match.Style.Padding, Loss);
    }
}
