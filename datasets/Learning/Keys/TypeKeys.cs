using MapLabel.Datasets.Learning.Labels;
using MapLabel.Datasets.Learning.Rules;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Slots;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Fonts;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>Asks how the names are set. Unlike a label's place, its type shows the house's rule exactly.</summary>
internal static class TypeKeys
{
    private const int MostValues = 48;

    // Sizes that differ by less than this share are the same.
    private const double PlayOfGivenSize = 0.012;
    private const double PlayOfMeasuredSize = 0.04;

    /// <summary>The guidelines are a house's base if they explain this share of its sizes or colours.</summary>
    private const double LeastInherited = 0.3;

    /// <summary>Whether the labels show a type that owes nothing to the guidelines.</summary>
    public static bool IsOwn(List<Match> names)
    {
        var shown = new[] { Size(names), Color(names) }.Where(question => question.Samples.Count > 0).ToList();
        return shown.Count > 0 && shown.TrueForAll(question =>
            question.Samples.Count(sample => sample.Inherited == 0) < LeastInherited * question.Samples.Count);
    }

    public static IEnumerable<Question> Others(List<Match> names) =>
    [
        Exactly(names, "font", label => label.Font is { } font && Typefaces.IsInstalled(font) ? font : null, FamilyOf),
        Exactly(names, "bold", label => label.Bold, style => style.Bold),
        Exactly(names, "italic", label => label.Italic, style => style.Italic),
        Capitals(names),
        Spacing(names),
        Exactly(names.Where(match => match.Label.HaloWidth != 0), "haloColor", label => label.HaloColor,
            style => style.HaloColor),
        Exactly(names, "haloWidth", label => HaloOf(label), style => style.HaloWidth.RoundedTo(0.1)),
    ];

    public static bool IsSameSize(FinishedLabel label, double size) =>
        Math.Abs(size / label.Size!.Value - 1) < (label.IsSizeMeasured ? PlayOfMeasuredSize : PlayOfGivenSize);

    private static double? HaloOf(FinishedLabel label) =>
        label.HaloWidth is { } width ? Math.Clamp(width, 0, 20).RoundedTo(0.1) : null;

    private static string FamilyOf(LabelStyle style) => SystemFonts.Library.For(style).Primary.Family;

    public static Question Color(List<Match> names) =>
        Exactly(names, "color", label => label.Color, style => style.Color);

    private static Question Exactly(
        IEnumerable<Match> names, string key, Func<FinishedLabel, object?> shown, Func<LabelStyle, object> inherited)
    {
        var known = names.Where(match => shown(match.Label) is not null).ToList();
        var values = known.Select(match => shown(match.Label)!).Commonest(MostValues);
        return Question.Of(known, key, values, match => inherited(match.Style),
            (match, value) => value.Equals(shown(match.Label)) ? 0 : 1);
    }

    /// <summary>A name that is in capitals anyway, or in a script without them, shows nothing.</summary>
    private static Question Capitals(List<Match> names)
    {
        var telling = names.Where(match => (match.Label.Name ?? match.Styled.Text)?.Any(char.IsLower) == true
            && match.Label.Text.Any(char.IsLetter));
        static bool IsInCapitals(Match match) => match.Label.Text.Count(char.IsLower) <= match.Label.Text.Count('ß');
        return Question.Of(telling, "uppercase", [false, true], match => match.Style.Uppercase,
            (match, value) => value == IsInCapitals(match) ? 0 : 1);
    }

    /// <summary>An area's name may have been spread beyond its style's spacing.</summary>
    private static Question Spacing(List<Match> names)
    {
        const double Play = 0.08;
        var telling = names.FindAll(
            match => match.Label.LetterSpacing is not null && !match.Label.Used(Fitting.Shrink | Fitting.Key)
            && SystemFonts.Library.For(LabelStyle.Default).Measure(match.Label.Lines[0]).CanSpread);
        var values = telling.Select(match => match.Label.LetterSpacing!.Value.RoundedTo(0.1))
            .Append(0).Commonest(MostValues / 2);
        static double Loss(Match match, double spacing) => (match.Label.LetterSpacing!.Value - spacing) switch
        {
            > Play when match is { Kind: FeatureKind.Area, Label.Source: LabelSource.MapLabel } =>
                match.Style.Spread ? 0.1 : 0.3,
            > Play or < -Play => 1,
            _ => 0,
        };
        return Question.Of(telling, "letterSpacing", values, match => match.Style.LetterSpacing, Loss);
    }

    /// <summary>
    /// A shrunk name only shows that its size is larger. An area's name may have grown with the area.
    /// </summary>
    public static Question Size(List<Match> names)
    {
        var sized = names.FindAll(match => match.Label.Size is not null && !match.Label.Used(Fitting.Key));
        static double Rounded(Match match) =>
            Math.Clamp(match.Label.Size!.Value, 1, 500).RoundedTo(match.Label.IsSizeMeasured ? 0.5 : 0.1);
        var full = sized.FindAll(match => !match.Label.Used(Fitting.Shrink));
        var growing = full.Where(match => match is { Kind: FeatureKind.Area, Label.Source: LabelSource.MapLabel })
            .GroupBy(match => (match.Feature.Class, match.Label.Color), Rounded)
            .Where(sizes => sizes.Distinct().Count() > 2)
            .Select(sizes => (Size: sizes.Min(), Most: (double?)sizes.Max()));
        (double Size, double? Most)[] values = [.. full.Select(Rounded).Commonest(MostValues)
            .Select(size => (size, (double?)null)), .. growing.Distinct()];

        static string Write((double Size, double? Most) value) =>
            Setting.Of("fontSize", value.Size)
                + (value.Most is null ? "" : $", {Setting.Of("maxFontSize", value.Most)}");
        return Question.Of(sized, match => match.Feature, values, Write,
            match => (match.Style.FontSize, match.Style.MaxFontSize), LossOfSize);
    }

    private static double LossOfSize(Match match, (double Size, double? Most) value)
    {
        const double MostShrinking = 1.6;
        const double OfAnyError = 0.8;
        var size = value.Most is null || match.Kind != FeatureKind.Area ? value.Size
            : AreaSlots.GrownFor(new LabelStyle { FontSize = value.Size, MaxFontSize = value.Most },
                match.Feature.Geometry.Area).FontSize;
        var ratio = size / match.Label.Size!.Value;
        if (match.Label.Used(Fitting.Shrink))
            return ratio is > 1 and < MostShrinking ? 0 : 1;
        return IsSameSize(match.Label, size) ? 0 : Math.Min(1, OfAnyError + Math.Abs(Math.Log(ratio)) / 2);
    }
}
