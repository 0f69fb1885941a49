using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Language;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines;

/// <summary>A class of the map, and the sections that it follows.</summary>
internal sealed record MatchedClass(FeatureClass Class, int Named, double Priority, ClassSections Sections)
{
    /// <summary>The user's sections that have no block of keys.</summary>
    public List<GuidelineSection> Prose { get; } = [.. Sections.Own.Where(section => section.Keys is null)];

    /// <summary>The plain keys that a model gave for all of its prose, where that has no rules.</summary>
    public StyleSheet? Reading { get; set; }
}

/// <summary>
/// Reads prose class by class with <see cref="StyleReading"/>, which cannot say what came of each sentence.
/// </summary>
internal sealed class ClassReadings(LanguageModel model, StageTally tally)
{
    public int Calls { get; private set; }

    /// <summary>
    /// Releases that wrote no rules asked only this question. If they stored an answer for every class, the map is
    /// styled as it was then, and costs no call.
    /// </summary>
    public async Task<bool> TryStoredAsync(List<MatchedClass> classes, CancellationToken cancellation)
    {
        var found = new StageTally();
        var asking = classes.FindAll(each => each.Named > 0 && each.Prose.Count > 0).ToLookup(QuestionOf);
        Dictionary<Question, StyleSheet> readings = [];
        foreach (var question in asking.Select(same => same.Key))
        {
            if (await model.FindStoredAsync(question, StyleReading.Parse, found, cancellation) is not { } reading)
                return false;
            readings[question] = reading;
        }

        foreach (var (question, reading) in readings)
            asking[question].ToList().ForEach(each => each.Reading = reading);
        tally.AddCounts(found);
        tally.AddFaults(found);
        Calls = readings.Count;
        return readings.Count > 0;
    }

    /// <summary>Asks about the classes of some sections, the most important first.</summary>
    public async Task AskAsync(
        List<MatchedClass> classes, IReadOnlyList<GuidelineSection> sections, int budget,
        CancellationToken cancellation)
    {
        // The space gives these answers another hash, so that they never pass for those of an earlier release.
        Question Apart(MatchedClass each) =>
            QuestionOf(each) is var plain ? plain with { Schema = $"{plain.Schema} " } : plain;

        var asking = classes.Where(each => each.Named > 0 && each.Prose.Intersect(sections).Any())
            .OrderByDescending(each => each.Priority)
            .GroupBy(Apart)
            .ToList();
        if (asking.Skip(budget).Sum(same => same.Count()) is > 0 and var unread)
            tally.Fault(
                "unreadClasses", "the budget of calls ran out before every class was read (--llm-budget)", unread);

        var asked = asking.Take(budget).ToList();
        var readings = await Task.WhenAll(
            asked.Select(same => model.AskAsync(same.Key, StyleReading.Parse, tally, cancellation)));
        foreach (var (same, reading) in asked.Zip(readings))
            same.ToList().ForEach(each => each.Reading = reading);
        Calls = asked.Count;
    }

    private static Question QuestionOf(MatchedClass each) => StyleReading.Ask(each.Class, each.Prose);
}
