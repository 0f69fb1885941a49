using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>Asks which features get names, and what those say.</summary>
internal static class NameKeys
{
    // A name that the house has and we lack is far worse than one too many, since room alone explains many gaps.
    private const double OfMissingName = 25;
    private const double OfWrongText = 2;
    private const double OfUnwantedName = 0.5;
    private const double Caution = 3;

    /// <summary>Keeps a template to the classes that need it.</summary>
    private const double OfIdleTemplate = 0.003;

    /// <summary>Whether the zoom limits of the guidelines hide names that the house shows.</summary>
    /// <param name="leftOut">Features that had room, and no label. They are styled by the guidelines alone.</param>
    public static Question Shown(List<Match> matches, IEnumerable<MapFeature> leftOut, double? zoom)
    {
        var ends = matches.Exists(match => zoom >= match.Style.MaxZoom);
        var setting = Setting.Of("minZoom", 0.0) + (ends ? $", {Setting.Of("maxZoom", null)}" : "");
        var named =
            matches.Select(match => new Sample(match.Feature, match.Style.IsShownAt(zoom) ? 0 : OfMissingName, [0]));
        var hidden = leftOut.Where(feature => !feature.Style.IsShownAt(zoom))
            .Select(feature => new Sample(feature, 0, [OfUnwantedName]));
        return new Question([setting], [.. named, .. hidden]) { Caution = Caution, Noun = "features" };
    }

    /// <param name="leftOut">Features that had room, and no label.</param>
    public static Question Text(List<Match> matches, IEnumerable<MapFeature> leftOut)
    {
        var names = matches.FindAll(match => match.IsName);
        List<string[]> lists = [[], .. Templates.Of(names, fallsBackOnName: true)];
        var templates = lists.ConvertAll(list => new TextTemplate(list));
        Sample SampleOf(MapFeature feature, Func<string?, double> loss)
        {
            var texts = templates.Select(template => template.Fill(feature.Fields));
            return new(feature, loss(feature.Text),
                [.. texts.Select(text => loss(text) + (text == feature.Text ? OfIdleTemplate : 0))]);
        }

        var named = names.Select(match => SampleOf(match.Feature, text => LossOf(match.Label, text)));
        var unnamed = leftOut.Select(feature => SampleOf(feature, text => text is null ? 0 : OfUnwantedName));
        var answers =
            lists.ConvertAll(list => Setting.Of("text", list switch { [] => false, [var only] => only, _ => list }));
        var question = new Question(answers, [.. named, .. unnamed]);
        return question with { Caution = Caution, Noun = "features", Tolerance = OfUnwantedName };
    }

    /// <summary>The shields of roads, and the names on the two sides of borders.</summary>
    public static IEnumerable<Question> OtherLabels(List<Match> matches) =>
    [
        OtherLabel(matches, Role.Shield, "shield", style => style.Shield),
        OtherLabel(matches, Role.Left, "leftText", style => style.LeftText),
        OtherLabel(matches, Role.Right, "rightText", style => style.RightText),
        ShieldColor(matches.FindAll(match => match.Label.ShieldColor is not null)),
    ];

    public static bool Says(FinishedLabel label, string text)
    {
        var key = Spellings.KeyOf(label.Name ?? label.Text);
        return Spellings.KeyOf(text.Replace(';', ' ')) == key.Replace(";", "") || Spellings.ShortKeyOf(text) == key;
    }

    private static double LossOf(FinishedLabel label, string? text) =>
        text is null ? OfMissingName : Says(label, text) ? 0 : OfWrongText;

    /// <summary>A named line counts against a template that would give it a text which the map nowhere shows.</summary>
    private static Question OtherLabel(List<Match> matches, Role role, string key, Func<LabelStyle, string?> inherited)
    {
        var shown = matches.FindAll(match => match.Label.Role == role);
        var texts = shown.Select(match => Spellings.KeyOf(match.Label.Text)).ToHashSet();
        List<string?> values = [null,
            .. Templates.Of(shown, fallsBackOnName: false).Where(list => list.Length == 1).Select(list => list[0])];
        double Loss(Match match, string? template)
        {
            var text = template is null ? null : TextTemplate.Of(template).Fill(match.Feature.Fields);
            if (!match.IsName)
                return text is not null && Says(match.Label, text) ? 0 : OfWrongText;
            return text is null || texts.Contains(Spellings.KeyOf(text.Replace(';', ' '))) ? 0 : OfUnwantedName;
        }

        var lines =
            matches.Where(match => match.Kind == FeatureKind.Line && (match.IsName || match.Label.Role == role));
        string Write(string? template) => Setting.Of(key, (object?)template ?? false);
        var question = Question.Of(lines, match => match.Feature, values, Write, match => inherited(match.Style), Loss);
        return question with { Caution = Caution, TestsFields = false };
    }

    private static Question ShieldColor(List<Match> shields) => Question.Of(
        shields, "shieldColor", shields.Select(match => match.Label.ShieldColor!).Commonest(most: 8),
        match => match.Style.ShieldColor, (match, color) => color == match.Label.ShieldColor ? 0 : 1);
}
