using MapLabel.Advisors.Guidelines.Compiling;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Advisors.Language;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;

namespace MapLabel.Advisors.Guidelines;

/// <summary>
/// Gets what can be had from the user's sections that have no block of keys, and says why the rest is not.
/// </summary>
/// <param name="model">Null if none is configured.</param>
internal sealed class ProseReader(LanguageModel? model, int budget, FontLibrary fonts, StageTally tally)
{
    private const string NoModel =
        "Its section is written only in prose. Give --llm to have it read, or add its style keys as JSON.";

    private const string ReadEarlier = "An earlier release stored plain keys for its section, which are used, but "
        + "cannot be traced to sentences. For rules, use 'guidelines compile', or delete the cache's advice.";

    private const string ReadPlainly =
        " The model was asked for a few plain keys instead, which cannot be traced to sentences.";

    /// <summary>Whether only rules will do, as for a style file.</summary>
    public bool NeedsRules { get; init; }

    /// <param name="builtIn">The look that the rules will lie over.</param>
    public async Task<CompiledProse> ReadAsync(
        GuidelineLibrary? own, List<MatchedClass> classes, IFeatureStore map, StyleResolver builtIn,
        CancellationToken cancellation)
    {
        var passages = own is null ? [] : Passages.In(own);
        CompiledProse Unread(string reason, int calls) => new(
            new StyleSheet([])
            {
                Sentences = [.. passages.SelectMany(passage => ProseCompiler.Unread(passage, reason))],
            },
            Written: [],
            calls);

        if (passages.Count == 0)
            return Unread("", calls: 0);
        if (model is null)
        {
            if (classes.FindAll(each => each.Named > 0 && each.Prose.Count > 0) is { Count: > 0 } unread)
            {
                var titles = ClassStyler.Titles(unread.SelectMany(each => each.Prose));
                var cause = $"{titles} is written only in prose, which needs --llm or its style keys as JSON";
                tally.Fault("unreadClasses", cause, unread.Count);
            }

            return Unread(NoModel, calls: 0);
        }

        var readings = new ClassReadings(model, tally);
        if (!NeedsRules && await readings.TryStoredAsync(classes, cancellation))
            return Unread(ReadEarlier, readings.Calls);

        var matches = classes.ConvertAll(each => (each.Class, each.Sections));
        var compiled = await new ProseCompiler(map, model, fonts, tally)
            .CompileAsync(own!, matches, builtIn, budget, cancellation);
        var left = compiled.Sheet.Sentences.Count(sentence => sentence is { Reason: not null, IsRemark: false });
        if (left > 0)
            tally.Fault(
                "unappliedSentences", $"{left} of the guidelines' sentences lack some or all of their rules", left);
        if (NeedsRules || compiled.BeyondModel.Count == 0)
            return compiled;

        await readings.AskAsync(classes, compiled.BeyondModel, budget - compiled.Calls, cancellation);
        return WithReadings(compiled, classes) with { Calls = compiled.Calls + readings.Calls };
    }

    private static CompiledProse WithReadings(CompiledProse compiled, List<MatchedClass> classes)
    {
        var read = classes.Where(each => each.Reading is { Rules.Count: > 0 }).SelectMany(each => each.Prose);
        var titles = read.Intersect(compiled.BeyondModel).Select(section => section.Title).ToHashSet();
        Sentence Explained(Sentence sentence) => titles.Contains(sentence.Section) && sentence.Reason is { } reason
            ? sentence with { Reason = reason + ReadPlainly }
            : sentence;

        var sheet =
            new StyleSheet(compiled.Sheet.Rules) { Sentences = [.. compiled.Sheet.Sentences.Select(Explained)] };
        return compiled with { Sheet = sheet };
    }
}
