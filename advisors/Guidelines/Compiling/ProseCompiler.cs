using System.Text.Json.Nodes;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Advisors.Language;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>The user's prose as rules.</summary>
/// <param name="Written">The sheet's rules as the model wrote them, with their units.</param>
/// <param name="Calls">The questions that it took.</param>
internal sealed record CompiledProse(StyleSheet Sheet, IReadOnlyList<JsonObject> Written, int Calls)
{
    /// <summary>The sections for which the model was too small to write rules.</summary>
    public IReadOnlyList<GuidelineSection> BeyondModel { get; init; } = [];
}

/// <summary>
/// Has a model write rules for each section without a block of keys. They are checked against the schema and the
/// data, and what is wrong goes back for another try.
/// </summary>
internal sealed class ProseCompiler(IFeatureStore map, LanguageModel model, FontLibrary fonts, StageTally tally)
{
    private const int MostTries = 3;

    /// <summary>Of the sections for which retrieval finds nothing on the map, so many are read all the same.</summary>
    private const int MostUnrelated = 24;

    public static IEnumerable<Sentence> Unread(Passage passage, string reason) =>
        passage.Sentences.Select(text => new Sentence(passage.Section.Title, text) { Reason = reason });

    /// <param name="matches">Each class of the map, with the sections that it follows.</param>
    /// <param name="builtIn">The look that the rules will lie over.</param>
    public async Task<CompiledProse> CompileAsync(
        GuidelineLibrary own, IReadOnlyList<(FeatureClass Class, ClassSections Sections)> matches,
        StyleResolver builtIn, int budget, CancellationToken cancellation)
    {
        var retrieval = new Passages(own, matches);
        List<Passage> passages = [];
        foreach (var passage in Passages.In(own))
            passages.Add(await retrieval.WithClassesAsync(passage, cancellation));

        var surveys = await FieldSurvey.TakeAsync(map, cancellation);
        var digest = new MapDigest(map.Frame, surveys, builtIn);
        var dialogues = new Dictionary<Passage, PassageDialogue>(ReferenceEqualityComparer.Instance);
        var chosen = Chosen(passages, own);
        foreach (var passage in chosen)
            dialogues[passage] = new PassageDialogue(await retrieval.WithContextAsync(passage, cancellation), digest);

        var calls = 0;
        for (var round = 0; round < MostTries; round++)
        {
            var due = chosen.Select(passage => dialogues[passage]).Where(dialogue => dialogue.NeedsTry);
            calls += await AskAsync([.. due.Take(budget - calls)], surveys, builtIn.View, cancellation);
        }

        return Gather(passages, dialogues, calls);
    }

    /// <summary>
    /// In the order in which a short budget is spent: general sections, then by the priority of their classes.
    /// </summary>
    private List<Passage> Chosen(List<Passage> passages, GuidelineLibrary own)
    {
        var priorities = map.Classes.ToDictionary(census => census.Class, census => census.Priority);
        double Urgency(Passage passage) => own.Names.General.Contains(passage.Section)
            ? double.MaxValue
            : passage.Classes.Select(features => priorities[features]).DefaultIfEmpty(-1).First();

        var related = passages.Where(passage => Urgency(passage) >= 0).OrderByDescending(Urgency);
        return [.. related, .. passages.Where(passage => Urgency(passage) < 0).Take(MostUnrelated)];
    }

    private async Task<int> AskAsync(
        List<PassageDialogue> due, List<ClassSurvey> surveys, StyleView view, CancellationToken cancellation)
    {
        var replies = await Task.WhenAll(due.Select(dialogue => dialogue.TryAsync(model, cancellation)));
        var trials = Array.ConvertAll(replies, reply => reply?.Rules
            .FindAll(rule => rule.Rule is not null)
            .ConvertAll(rule => new RuleTrial(rule, view, fonts)) ?? []);
        await RuleTrial.RunAsync([.. trials.SelectMany(some => some)], map, cancellation);
        for (var i = 0; i < due.Count; i++)
        {
            tally.AddCounts(due[i].Latest);
            if (replies[i] is { } reply)
                due[i].Review(reply, [.. trials[i].SelectMany(trial => trial.Conclude(surveys)).Distinct()]);
        }

        return due.Count;
    }

    private CompiledProse Gather(List<Passage> passages, Dictionary<Passage, PassageDialogue> dialogues, int calls)
    {
        const string Unrelated = "Retrieval found nothing on this map that its section is about, so it was not read.";
        List<Sentence> sentences = [];
        List<ProposedRule> rules = [];
        foreach (var passage in passages)
        {
            if (!dialogues.TryGetValue(passage, out var dialogue))
            {
                sentences.AddRange(Unread(passage, Unrelated).Select(sentence => sentence with { IsRemark = true }));
                continue;
            }

            sentences.AddRange(dialogue.Sentences());
            rules.AddRange(dialogue.Reply?.Rules.Where(rule => rule.Rule is not null) ?? []);
            if (dialogue.Reply is null)
                tally.AddFaults(dialogue.Latest);
        }

        // What holds for all labels must not undo what a section before it says of some.
        var inOrder = rules.OrderBy(rule => !rule.Rule!.Conditions.AreGeneral).ToList();
        var sheet = new StyleSheet(inOrder.ConvertAll(rule => rule.Rule!)) { Sentences = sentences };
        var beyond = passages.Where(passage => dialogues.GetValueOrDefault(passage)?.IsBeyondModel == true);
        return new CompiledProse(sheet, inOrder.ConvertAll(rule => rule.Json), calls)
        {
            BeyondModel = [.. beyond.Select(passage => passage.Section).Distinct()],
        };
    }
}
