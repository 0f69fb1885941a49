using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>Tries one rule on the features that stream by, and then says what the data has against it.</summary>
internal sealed class RuleTrial
{
    private readonly ProposedRule proposed;
    private readonly StyleRule rule;
    private readonly StyleView view;
    private readonly FontLibrary fonts;
    private readonly List<(string Json, Selection Others)> unseen;
    private readonly HashSet<string> unfilled;
    private bool hasMatched;

    public RuleTrial(ProposedRule proposed, StyleView view, FontLibrary fonts)
    {
        this.proposed = proposed;
        this.view = view;
        this.fonts = fonts;
        rule = proposed.Rule!;
        var selections = rule.Settings.SelectMany(setting => SelectionsIn(setting.Value)).Distinct();
        unseen = [.. selections.Select(json => (json, Selection.Of(json))).Where(each => !each.Item2.HasSea)];
        unfilled = [.. rule.Settings.Where(MayFail).Select(setting => setting.Key.Name)];
    }

    /// <summary>Whether more features could tell nothing new.</summary>
    public bool IsOver => proposed.Rule is null || (hasMatched && unseen.Count == 0 && unfilled.Count == 0);

    /// <summary>Tries all the rules in one pass over the map, which ends as soon as it can.</summary>
    public static async Task RunAsync(List<RuleTrial> trials, IFeatureStore map, CancellationToken cancellation)
    {
        var open = trials.ToList();
        for (var cell = 0; cell < map.Cells.Count && open.Count > 0; cell++)
        {
            var filter = new OfClasses(features => open.Exists(trial => trial.Wants(features)));
            foreach (var feature in await map.ReadAsync(cell, filter, cancellation))
            {
                foreach (var trial in open)
                    trial.Add(feature);
                open.RemoveAll(trial => trial.IsOver);
            }
        }
    }

    /// <summary>Returns the classes whose fields would help to mend the rule.</summary>
    public List<FeatureClass> Conclude(IReadOnlyList<ClassSurvey> surveys)
    {
        if (proposed.Rule is null)
            return [];

        var covered = surveys.Where(survey => rule.Conditions.MayCover(survey.Class)).ToList();
        var known = covered.SelectMany(survey => survey.Fields.Keys).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var unknown = rule.Fields.Where(name => !known.Contains(name)).Distinct().ToList();
        var place = proposed.Place;
        if (covered.Count == 0)
            proposed.Doubts.Add($"{place}: the map has no features of that layer, class, type and kind.");
        else if (unknown.Count > 0)
            proposed.Doubts.Add($"{place}: none of its features has the field {string.Join(" or ", unknown)}.");
        else if (!hasMatched)
            proposed.Doubts.Add($"{place}: no feature meets all of its conditions.");

        // Such a text would silently take away every name that the rule reaches.
        if (hasMatched && unfilled.Count > 0)
            proposed.Refuse(
                $"{place}: {string.Join(", ", unfilled.Order())}: it gives no value for any of its features.");
        proposed.Doubts.AddRange(unseen.Select(each => $"{place}: no feature meets {each.Json}."));
        var isSound = proposed.Doubts.Count == 0 && proposed.Fault is null;
        return isSound ? [] : covered.ConvertAll(survey => survey.Class);
    }

    private static IEnumerable<string> SelectionsIn(object? value) => value switch
    {
        RelationList relations => relations.Items.Select(relation => relation.Others),
        RawJson selection => [selection.Text],
        _ => [],
    };

    private static bool MayFail((StyleKey Key, object? Value) setting) =>
        setting.Value is ComputedValue
            || (setting.Key.Name == StyleKeys.Text && setting.Value is string[] { Length: > 0 });

    private bool Wants(FeatureClass features) =>
        rule.Conditions.MayCover(features) || unseen.Exists(each => each.Others.Covers(features, view));

    private void Add(MapFeature feature)
    {
        try
        {
            unseen.RemoveAll(each => each.Others.Holds(feature, view));
            var isNeeded = !hasMatched || unfilled.Count > 0;
            if (isNeeded && rule.Conditions.MayCover(FeatureClass.Of(feature)) && rule.Conditions.Match(feature, view))
                Apply(feature);
        }
        catch (InputException error)
        {
            proposed.Refuse(error.Message.StartsWith(proposed.Place, StringComparison.Ordinal)
                ? error.Message
                : $"{proposed.Place}: {error.Message}");
        }
    }

    private void Apply(MapFeature feature)
    {
        ComputedFields? fields = null;
        var values = rule.OutcomeFor(feature, view, ref fields).Values;
        var computedKeys = rule.Settings.Where(setting => setting.Value is ComputedValue)
            .Select(setting => setting.Key.Name);
        var filled = computedKeys.Where((_, index) => values[index] is not null).Where(key => key != StyleKeys.Text);
        unfilled.ExceptWith(filled);
        if (!Names.IsBlank(rule.TextAfter(values)?.Fill(fields ?? feature.Fields)))
            unfilled.Remove(StyleKeys.Text);

        // A font that this machine lacks would stop the job.
        fonts.For(rule.ApplyTo(LabelStyle.Default, values));
        hasMatched = true;
    }
}
