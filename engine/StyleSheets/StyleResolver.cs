using MapLabel.Engine.Maps;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.StyleSheets;

/// <summary>Settles each feature's style and text. Later sources win: defaults, guideline, preference profile, style file.</summary>
internal static class StyleResolver
{
    public static Scene Apply(
        Scene scene, Func<FeatureClass, StyleSheet?> guideline, IReadOnlyList<PreferredPosition>? preferred, StyleSheet? user)
    {
        var root = new Look(LabelStyle.Default, null);
        var cascades = new Dictionary<FeatureClass, Cascade>();
        var styled = new MapFeature[scene.Features.Count];
        Cascade? cascade = null;
        TextTemplate? unfilled = null;
        var anyText = false;
        for (var i = 0; i < styled.Length; i++)
        {
            var feature = scene.Features[i];
            var features = FeatureClass.Of(feature);
            if (cascade?.Class != features && !cascades.TryGetValue(features, out cascade))
                cascades[features] = cascade = new Cascade(features, scene.Zoom, root, guideline(features), preferred, user);

            var look = cascade.LookOf(feature);
            var text = look.Text is null ? feature.Text : look.Text.Fill(feature.Fields);
            anyText |= text is not null;
            if (text is null)
                unfilled ??= look.Text;
            styled[i] = feature with { Style = look.Style, Text = text };
        }
        if (!anyText && unfilled is not null)
            RefuseMisspeltField(unfilled, scene);
        return scene with { Features = styled };
    }

    private static void RefuseMisspeltField(TextTemplate template, Scene scene)
    {
        var known = new SortedSet<string>(scene.Features.SelectMany(feature => feature.Fields.Keys), StringComparer.OrdinalIgnoreCase);
        if (template.Fields.FirstOrDefault(field => !known.Contains(field)) is { } missing)
            throw new InputException(
                $"The style's text uses the field '{missing}', which no feature has. {Spelling.Suggest(missing, known)}");
    }

    /// <summary>A style, and those that one more step leads to. Features that take the same steps so share one instance.</summary>
    private sealed class Look(LabelStyle style, TextTemplate? text)
    {
        private readonly Dictionary<object, Look> next = [];

        public LabelStyle Style => style;

        public TextTemplate? Text => text;

        /// <param name="step">A rule, a guideline's title or a reader's positions.</param>
        public Look After(object step)
        {
            if (next.TryGetValue(step, out var known))
                return known;
            return next[step] = step switch
            {
                StyleRule rule => new Look(rule.ApplyTo(style), rule.Text ?? text),
                string title => new Look(style with { Guideline = title }, text),
                _ => new Look(style with { Preferred = (IReadOnlyList<PreferredPosition>)step }, text),
            };
        }
    }

    /// <summary>
    /// The steps that may apply to one class. Those before the first test of a field are taken once for all its features.
    /// </summary>
    private sealed class Cascade
    {
        private readonly List<object> steps = [];
        private Look start;

        public Cascade(FeatureClass features, double? zoom, Look root, StyleSheet? guideline, IReadOnlyList<PreferredPosition>? preferred,
            StyleSheet? user)
        {
            (Class, start) = (features, root);
            if (guideline?.Guideline is { } title)
                Add(title);
            AddRules(guideline, zoom);
            if (preferred is { Count: > 0 })
                Add(preferred);
            AddRules(user, zoom);
        }

        public FeatureClass Class { get; }

        public Look LookOf(MapFeature feature)
        {
            var look = start;
            foreach (var step in steps)
            {
                if (step is not StyleRule rule || rule.Matches(feature))
                    look = look.After(step);
            }
            return look;
        }

        private void AddRules(StyleSheet? sheet, double? zoom)
        {
            foreach (var rule in sheet?.Rules ?? [])
            {
                if (rule.Covers(Class, zoom))
                    Add(rule);
            }
        }

        private void Add(object step)
        {
            if (steps.Count > 0 || step is StyleRule { TestsFields: true })
                steps.Add(step);
            else
                start = start.After(step);
        }
    }
}
