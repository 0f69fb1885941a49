using MapLabel.Advisors.Guidelines.Compiling;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines;

/// <summary>
/// Turns each class's sections into a style sheet: from their blocks of keys, and from the rules that a model writes
/// for the rest.
/// </summary>
internal sealed class ClassStyler(GuidelineLibrary? own, ProseReader reader, StageTally tally)
{
    private static readonly Lazy<StyleSheet> AtEveryZoom = new(() => StyleSheet.FromJson("""{"minZoom": 0}"""));

    public async Task<ClassGuidelines> StyleAsync(IFeatureStore map, CancellationToken cancellation)
    {
        var groups = await MatchAsync(map, cancellation);
        var thematic = await LayersToShowAtEveryZoomAsync(groups, map, cancellation);
        var prose = await ReadProseAsync(groups, thematic, map, cancellation);

        var sheets = new List<StyleSheet>();
        var classes = new List<ClassSheet>();
        foreach (var group in groups)
        {
            var sheet = Combine(group, thematic.Contains(group.Class.Layer), prose.Sheet.Rules);
            var index = sheets.FindIndex(other => other.Guideline == sheet.Guideline && other.Rules.SequenceEqual(sheet.Rules));
            classes.Add(new ClassSheet(group.Class, index < 0 ? sheets.Count : index));
            if (index < 0)
                sheets.Add(sheet);
        }
        tally.Add("classes", groups.Count);
        return new ClassGuidelines(sheets, classes, prose.Calls, tally.Outcome(Summary(groups, prose.Sheet)))
        {
            Prose = prose.Sheet,
        };
    }

    /// <summary>
    /// The user's guidelines as one style file: the blocks of keys for this map's classes, then the prose.
    /// </summary>
    public async Task<(string Text, StyleSheet Prose)> CompileAsync(IFeatureStore map, CancellationToken cancellation)
    {
        var groups = await MatchAsync(map, cancellation);
        var thematic = await LayersToShowAtEveryZoomAsync(groups, map, cancellation);
        var prose = await ReadProseAsync(groups, thematic, map, cancellation);
        var general = prose.Sheet.Rules.Count(rule => rule.Conditions.AreGeneral);
        var rules = prose.Written.Take(general).Concat(KeyBlocks.AsRules(own!, groups))
            .Concat(prose.Written.Skip(general));
        return (CompiledStyle.Write(rules, prose.Sheet.Sentences, KeyBlocks.ObjectiveOf(own!)), prose.Sheet);
    }

    private Task<CompiledProse> ReadProseAsync(
        List<MatchedClass> groups, HashSet<string> thematic, IFeatureStore map, CancellationToken cancellation)
    {
        var byClass = groups.ToDictionary(group => group.Class);
        StyleSheet Before(FeatureClass features) => Combine(byClass[features], thematic.Contains(features.Layer), []);
        var look = new StyleResolver(map.Frame.Zoom, Before, preferred: null, user: null) { Scale = map.Frame.Scale };
        return reader.ReadAsync(own, groups, map, look, cancellation);
    }

    private async Task<List<MatchedClass>> MatchAsync(IFeatureStore map, CancellationToken cancellation)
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

    private async Task<List<MatchedClass>> MatchAsync(
        IFeatureStore map, SectionMatcher matcher, CancellationToken cancellation)
    {
        var groups = new List<MatchedClass>();
        // With no name in the whole map, a style's template is yet to give them.
        var hasNames = HasNames(map);
        foreach (var census in map.Classes.Select(each => hasNames ? each : each with { Named = 1 }))
        {
            var sections = await matcher.MatchAsync(census, cancellation);
            groups.Add(new MatchedClass(census.Class, census.Named, census.Priority, sections));
        }
        tally.Add("searches", matcher.Searches);
        return groups;
    }

    private static StyleSheet Combine(MatchedClass group, bool atEveryZoom, IReadOnlyList<StyleRule> compiled)
    {
        var (builtIn, own) = group.Sections;
        List<StyleSheet> layers = atEveryZoom ? [builtIn.Keys!, AtEveryZoom.Value] : [builtIn.Keys!];
        var title = builtIn.Title;
        var written = compiled.Where(rule => rule.Conditions.MayCover(group.Class)).ToList();
        layers.Add(new StyleSheet(written.FindAll(rule => rule.Conditions.AreGeneral)));
        foreach (var section in own)
        {
            // One reading covers all the prose, and stands where the narrowest of it does.
            if ((section.Keys ?? (ReferenceEquals(section, group.Prose[^1]) ? group.Reading : null)) is not { } keys)
                continue;
            // An unedited copy of the built-in section must not bring its zoom limits back.
            if (section.Title != builtIn.Title || keys.ToJson() != builtIn.Keys!.ToJson())
                layers.Add(keys);
            title = section.Title;
        }
        layers.Add(new StyleSheet(written.FindAll(rule => !rule.Conditions.AreGeneral)));

        // A rule with tests of its own may reach few of the class, so it gives the title only to the section's own
        // classes.
        var cited = written.SelectMany(rule => rule.Cited).Select(sentence => sentence.Section);
        title = group.Prose.Select(section => section.Title).Intersect(cited).LastOrDefault() ?? title;
        return new StyleSheet(
            [.. layers.SelectMany(layer => layer.Rules)], layers.LastOrDefault(layer => layer.Objective is not null)?.Objective, title);
    }

    // The built-in zoom limits thin out a base map. A map of one kind of geometry, or a layer that they would hide whole,
    // was brought to be labelled: a list of cafés must not give an empty map because it spans a whole city.
    private static async Task<HashSet<string>> LayersToShowAtEveryZoomAsync(
        List<MatchedClass> groups, IFeatureStore map, CancellationToken cancellation)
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

    private string Summary(List<MatchedClass> groups, StyleSheet prose)
    {
        if (own is null)
            return "The built-in guidelines were followed.";
        bool HasRules(MatchedClass group) => prose.Rules.Any(rule => rule.Conditions.MayCover(group.Class));
        var followed = groups.Count(group => group.Sections.Own.Count > 0 || HasRules(group));
        var unused = own.Sections.Except(groups.SelectMany(group => group.Sections.Own)).ToList();

        // Each sentence of a section that has rules is accounted for by itself.
        var cited = prose.Rules.SelectMany(rule => rule.Cited).Select(sentence => sentence.Section).ToHashSet();
        unused.RemoveAll(section => cited.Contains(section.Title));
        tally.Add("classesWithOwnGuideline", followed);
        tally.Add("unusedSections", unused.Count);
        return $"Your guidelines cover {followed} of {groups.Count} classes, over the built-in look."
            + (unused.Count == 0 ? "" : $" No feature matched {Titles(unused)}.");
    }

    public static string Titles(IEnumerable<GuidelineSection> sections)
    {
        var titles = sections.Select(section => $"'{Engine.Settings.Spelling.Shorten(section.Title)}'").Distinct().ToList();
        return string.Join(", ", titles.Take(5)) + (titles.Count > 5 ? $" and {titles.Count - 5} more" : "");
    }
}
