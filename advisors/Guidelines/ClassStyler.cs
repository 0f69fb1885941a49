using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Advisors.Language;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines;

/// <summary>
/// Turns each class's sections into a style sheet: from their blocks of keys, and from a model's reading of those without one.
/// </summary>
internal sealed class ClassStyler(GuidelineLibrary? own, LanguageModel? model, int budget, StageTally tally)
{
    private static readonly Lazy<StyleSheet> AtEveryZoom = new(() => StyleSheet.FromJson("""{"minZoom": 0}"""));

    private sealed record Group(FeatureClass Class, int Named, double Priority, ClassSections Sections)
    {
        public List<GuidelineSection> Prose { get; } = [.. Sections.Own.Where(section => section.Keys is null)];

        public Question? Question { get; set; }
    }

    public async Task<ClassGuidelines> StyleAsync(IFeatureStore map, CancellationToken cancellation)
    {
        var groups = await MatchAsync(map, cancellation);
        var readings = await ReadProseAsync([.. groups.Where(group => group.Named > 0 && group.Prose.Count > 0)], cancellation);
        var thematic = await LayersToShowAtEveryZoomAsync(groups, map, cancellation);

        var sheets = new List<StyleSheet>();
        var classes = new List<ClassSheet>();
        foreach (var group in groups)
        {
            var reading = group.Question is null ? null : readings.GetValueOrDefault(group.Question);
            var sheet = Combine(group, thematic.Contains(group.Class.Layer), reading);
            var index = sheets.FindIndex(other => other.Guideline == sheet.Guideline && other.Rules.SequenceEqual(sheet.Rules));
            classes.Add(new ClassSheet(group.Class, index < 0 ? sheets.Count : index));
            if (index < 0)
                sheets.Add(sheet);
        }
        tally.Add("classes", groups.Count);
        return new ClassGuidelines(sheets, classes, readings.Count, tally.Outcome(Summary(groups)));
    }

    private async Task<List<Group>> MatchAsync(IFeatureStore map, CancellationToken cancellation)
    {
        try
        {
            return await MatchAsync(map, new SectionMatcher(own), cancellation);
        }
        catch (Onnx.OnnxUnavailableException)
        {
            tally.Fault("searchFaults", "ONNX Runtime cannot be loaded, so sections were matched by name alone");
            return await MatchAsync(map, new SectionMatcher(own, byMeaning: false), cancellation);
        }
    }

    private async Task<List<Group>> MatchAsync(IFeatureStore map, SectionMatcher matcher, CancellationToken cancellation)
    {
        var groups = new List<Group>();
        // With no name in the whole map, a style's template is yet to give them.
        var hasNames = HasNames(map);
        foreach (var census in map.Classes.Select(each => hasNames ? each : each with { Named = 1 }))
        {
            var sections = await matcher.MatchAsync(census, cancellation);
            groups.Add(new Group(census.Class, census.Named, census.Priority, sections));
        }
        tally.Add("searches", matcher.Searches);
        return groups;
    }

    private async Task<Dictionary<Question, StyleSheet?>> ReadProseAsync(List<Group> groups, CancellationToken cancellation)
    {
        if (groups.Count == 0)
            return [];
        if (model is null)
        {
            tally.Fault(
                "unreadClasses",
                $"{Titles(groups.SelectMany(group => group.Prose))} has no block of style keys, and no --llm was given to read it",
                groups.Count);
            return [];
        }

        groups.ForEach(group => group.Question = StyleReading.Ask(group.Class, group.Prose));
        var asked = groups.OrderByDescending(group => group.Priority).Select(group => group.Question!).Distinct().Take(budget).ToList();
        if (groups.Count(group => !asked.Contains(group.Question!)) is > 0 and var unread)
            tally.Fault("unreadClasses", "the budget of calls ran out before every class's guideline was read (--llm-budget)", unread);
        var sheets = await Task.WhenAll(asked.Select(question => model.AskAsync(question, StyleReading.Parse, tally, cancellation)));
        return asked.Zip(sheets).ToDictionary();
    }

    private static StyleSheet Combine(Group group, bool atEveryZoom, StyleSheet? reading)
    {
        var (builtIn, own) = group.Sections;
        List<StyleSheet> layers = atEveryZoom ? [builtIn.Keys!, AtEveryZoom.Value] : [builtIn.Keys!];
        var title = builtIn.Title;
        foreach (var section in own)
        {
            // One reading covers all the prose, and stands where the narrowest of it does.
            if ((section.Keys ?? (ReferenceEquals(section, group.Prose[^1]) ? reading : null)) is not { } keys)
                continue;
            // An unedited copy of the built-in section must not bring its zoom limits back.
            if (section.Title != builtIn.Title || keys.ToJson() != builtIn.Keys!.ToJson())
                layers.Add(keys);
            title = section.Title;
        }
        return new StyleSheet(
            [.. layers.SelectMany(layer => layer.Rules)], layers.LastOrDefault(layer => layer.Objective is not null)?.Objective, title);
    }

    // The built-in zoom limits thin out a base map. A map of one kind of geometry, or a layer that they would hide whole,
    // was brought to be labelled: a list of cafés must not give an empty map because it spans a whole city.
    private static async Task<HashSet<string>> LayersToShowAtEveryZoomAsync(
        List<Group> groups, IFeatureStore map, CancellationToken cancellation)
    {
        var layers = groups.Select(group => group.Class.Layer).ToHashSet();
        if (groups.TrueForAll(group => group.Class.Kind == groups[0].Class.Kind))
            return layers;

        var sheets = groups.ToDictionary(group => group.Class, group => group.Sections.BuiltIn.Keys!);
        var zoom = map.Frame.Zoom;
        var builtIn = new StyleResolver(zoom, features => sheets[features], preferred: null, user: null);
        var hasNames = HasNames(map);
        var undecided = groups.Where(group => group.Named > 0).Select(group => group.Class.Layer).ToHashSet();
        for (var cell = 0; cell < map.Cells.Count && undecided.Count > 0; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            var features = await map.ReadAsync(cell, hasNames ? new OnlyNamed() : null, cancellation);
            foreach (var feature in features.TakeWhile(_ => undecided.Count > 0))
            {
                var counts = (feature.Text is not null || !hasNames) && undecided.Contains(feature.Layer);
                if (!counts || !builtIn.Apply(feature).Style.IsShownAt(zoom))
                    continue;
                undecided.Remove(feature.Layer);
                layers.Remove(feature.Layer);
            }
        }

        return layers;
    }

    private static bool HasNames(IFeatureStore map) => map.Classes.Any(census => census.Named > 0);

    private string Summary(List<Group> groups)
    {
        if (own is null)
            return "The built-in guidelines were followed.";
        var followed = groups.Count(group => group.Sections.Own.Count > 0);
        var unused = own.Sections.Except(groups.SelectMany(group => group.Sections.Own)).ToList();
        tally.Add("classesWithOwnGuideline", followed);
        tally.Add("unusedSections", unused.Count);
        return $"Your guidelines cover {followed} of {groups.Count} classes, over the built-in look."
            + (unused.Count == 0 ? "" : $" No feature matched {Titles(unused)}.");
    }

    private static string Titles(IEnumerable<GuidelineSection> sections)
    {
        var titles = sections.Select(section => $"'{Engine.Settings.Spelling.Shorten(section.Title)}'").Distinct().ToList();
        return string.Join(", ", titles.Take(5)) + (titles.Count > 5 ? $" and {titles.Count - 5} more" : "");
    }
}
