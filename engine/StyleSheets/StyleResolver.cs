using System.Collections.Concurrent;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using NetTopologySuite.Geometries;

namespace MapLabel.Engine.StyleSheets;

/// <summary>
/// Settles each feature's style and text. Later sources win: defaults, guideline, preference profile, style file.
/// All of a job's threads share one resolver.
/// </summary>
internal sealed class StyleResolver(
    double? zoom, Func<FeatureClass, StyleSheet?> guideline, IReadOnlyList<PreferredPosition>? preferred, StyleSheet? user)
{
    private readonly ConcurrentDictionary<FeatureClass, Cascade> cascades = new();

    // Neighbours are mostly of one class. A stale value only costs a look into the dictionary.
    private Cascade? latest;

    /// <summary>For the features whose style names none.</summary>
    public string? Language
    {
        init => Root = value is null ? Root : new Look(LabelStyle.Default with { Language = value }, null);
    }

    /// <summary>From the map's pixels to longitude and latitude, for expressions.</summary>
    public Func<Geometry, Geometry?>? ToDegrees
    {
        init => View = View with { ToDegrees = value };
    }

    /// <summary>The N of the map's 1:N, if that is known.</summary>
    public double? Scale
    {
        init => View = View with { GeometryScale = value };
    }

    public StyleView View { get; private init; } = new(zoom);

    private Look Root { get; init; } = new(LabelStyle.Default, null);

    /// <summary>Leaves every feature with the style that it has.</summary>
    public static StyleResolver None => new(null, _ => null, null, null);

    /// <summary>
    /// The same sources at one step of a web map. The same rules give the same instance of a style in both.
    /// </summary>
    public StyleResolver AtZoom(double other) =>
        new(other, guideline, preferred, user) { Root = Root, View = View.AtStep(other) };

    /// <summary>The rules that cover a class at some scale.</summary>
    public StyleRule[] RulesFor(FeatureClass features) =>
        [.. (guideline(features)?.Rules ?? []).Concat(user?.Rules ?? []).Where(rule => rule.Conditions.MayCover(features))];

    /// <summary>Whether a rule is sure to do the same to each feature in both.</summary>
    public bool TakesAlike(StyleResolver other, StyleRule rule) => rule.Conditions.HoldIn(View)
        ? rule.Conditions.HoldIn(other.View) && rule.IsAlikeIn(View, other.View)
        : !rule.Conditions.HoldIn(other.View);

    public MapFeature Apply(MapFeature feature) => Apply(feature, out _);

    /// <param name="template">What made its text, or null if that is the feature's own.</param>
    public MapFeature Apply(MapFeature feature, out TextTemplate? template)
    {
        var look = CascadeOf(FeatureClass.Of(feature)).LookOf(feature, View, out var computed);
        if (computed is not null)
            feature = feature with { Fields = computed };
        template = look.Text;
        var text = template is null ? feature.Text : template.Fill(feature.Fields);
        var style = ReferenceEquals(look.Style, LabelStyle.Default) ? feature.Style : look.Style;
        var hasSeparator = text is not null && text.Contains(Names.LineSeparator);
        if (hasSeparator)
            style = style.KeepingBreaks();
        text = Replaced(text, style);
        if (style.Language is null && Languages.ShownBy(text) == "ja")
            style = style.InJapanese();
        if (ReferenceEquals(style, feature.Style) && template is null && style.Replace.Count == 0 && !hasSeparator)
            return feature;

        var styled = feature with { Style = style, Text = text };
        if (style.Parts.Count > 0 && computed is not null)
            styled = styled with { Values = styled.Values with { MarkedText = Replaced(computed.MarkedText, style) } };
        return styled is { Kind: FeatureKind.Line, Style.Contour: not null } ? FieldValues.AsContour(styled, template is not null) : styled;
    }

    /// <summary>
    /// Whether some rule may give features of a class a name, a weight as an obstacle or sides, or keep labels out of them.
    /// </summary>
    public bool MayMakeBarrier(FeatureClass features) => CascadeOf(features).MayMakeBarrier;

    public bool MayKeepOut(FeatureClass features) => CascadeOf(features).MayKeepOut;

    /// <summary>Whether some rule may give a label to a feature of a class that has no name of its own.</summary>
    public bool MayGiveText(FeatureClass features) => CascadeOf(features).MayGiveText;

    /// <summary>What <see cref="Apply(MapFeature)"/> would give, mostly without a copy of the feature.</summary>
    public (LabelStyle Style, bool HasText) Glance(MapFeature feature)
    {
        var cascade = CascadeOf(FeatureClass.Of(feature));
        if (feature.Text is null && !cascade.MayGiveText)
        {
            var style = cascade.LookOf(feature, View, out _).Style;
            return (ReferenceEquals(style, LabelStyle.Default) ? feature.Style : style, false);
        }

        var styled = Apply(feature);
        return (styled.Style, styled.Text is not null);
    }

    private static string? Replaced(string? text, LabelStyle style)
    {
        if (style.KeepsBreaks)
            text = text?.Replace(Names.LineSeparator, '\n');
        return style.Replace.Count == 0 || text is null ? text : Replacements.Apply(style.Replace, text);
    }

    private Cascade CascadeOf(FeatureClass features)
    {
        var cascade = latest;
        if (cascade is not null && cascade.Class == features)
            return cascade;
        if (!cascades.TryGetValue(features, out cascade))
            cascade = cascades.GetOrAdd(features, new Cascade(features, Root, StepsFor(features)));
        return latest = cascade;
    }

    private List<object> StepsFor(FeatureClass features)
    {
        IEnumerable<StyleRule> RulesOf(StyleSheet? sheet) =>
            sheet?.Rules.Where(rule => rule.Conditions.Cover(features, View)) ?? [];

        List<object> steps = [];
        var sheet = guideline(features);
        if (sheet?.Guideline is { } title)
            steps.Add(title);
        steps.AddRange(RulesOf(sheet));
        if (preferred is { Count: > 0 })
            steps.Add(preferred);
        steps.AddRange(RulesOf(user));
        return steps;
    }

    /// <summary>A style, and those that one more step leads to. Features that take the same steps so share one instance.</summary>
    private sealed class Look(LabelStyle style, TextTemplate? text)
    {
        private readonly ConcurrentDictionary<object, Look> next = new(concurrencyLevel: 1, capacity: 3);

        public LabelStyle Style => style;

        public TextTemplate? Text => text;

        /// <param name="step">A rule or its outcome, a guideline's title or a reader's positions.</param>
        public Look After(object step) => next.TryGetValue(step, out var known) ? known : next.GetOrAdd(step, Take(step));

        private Look Take(object step) => step switch
        {
            StyleRule rule => new Look(rule.ApplyTo(style), rule.Text ?? text),
            RuleOutcome outcome => new Look(StyleAfter(outcome), outcome.Rule.TextAfter(outcome.Values) ?? text),
            string title => new Look(style with { Guideline = title }, text),
            _ => new Look(ForReader((IReadOnlyList<PreferredPosition>)step), text),
        };

        private LabelStyle ForReader(IReadOnlyList<PreferredPosition> positions) =>
            StyleSetters.WithoutFallbacks(style) with { Preferred = positions };

        private LabelStyle StyleAfter(RuleOutcome outcome)
        {
            var after = outcome.Rule.ApplyTo(style, outcome.Values);
            return outcome.BreaksLines ? after with { KeepsBreaks = true } : after;
        }
    }

    /// <summary>The steps that may apply to one class. Those before the first test of a field are taken once for all.</summary>
    private sealed class Cascade
    {
        private readonly List<object> remaining = [];
        private readonly Look start;

        public Cascade(FeatureClass features, Look root, List<object> steps)
        {
            Class = features;
            MayMakeBarrier = steps.OfType<StyleRule>().Any(rule =>
                rule.Text is not null || rule.ApplyTo(root.Style) is { ObstacleWeight: > 0 } or { Divides: true } or { KeepOut: true });
            MayKeepOut = steps.OfType<StyleRule>().Any(rule => rule.ApplyTo(root.Style).KeepOut);
            MayGiveText = steps.OfType<StyleRule>().Any(rule => rule.Templates.Any());
            start = root;
            foreach (var step in steps)
            {
                if (remaining.Count > 0 || (step is StyleRule rule && rule.TestsFeaturesOf(features)))
                    remaining.Add(step);
                else
                    start = start.After(step);
            }
        }

        public FeatureClass Class { get; }

        public bool MayMakeBarrier { get; }

        public bool MayKeepOut { get; }

        public bool MayGiveText { get; }

        /// <param name="computed">
        /// The feature's fields with the texts that expressions gave it. Null if they gave none.
        /// </param>
        public Look LookOf(MapFeature feature, StyleView view, out ComputedFields? computed)
        {
            computed = null;
            var look = start;
            foreach (var step in remaining)
            {
                if (step is not StyleRule rule)
                    look = look.After(step);
                else if (rule.Conditions.Match(feature, view))
                    look = look.After(rule.Computes ? rule.OutcomeFor(feature, view, ref computed) : rule);
            }

            return look;
        }
    }
}
