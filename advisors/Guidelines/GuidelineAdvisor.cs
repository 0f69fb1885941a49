using System.Collections.Concurrent;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines.Documents;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Advisors.Language;
using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Guidelines;

internal sealed record SlotGuidelines(ulong Slot, IReadOnlyList<Instruction> Instructions);

internal sealed record TileGuidelines(IReadOnlyList<SlotGuidelines> Slots, StageOutcome Outcome);

internal sealed record TileProposals(IReadOnlyList<Hint> Hints, StageOutcome Outcome);

/// <summary>
/// The guidelines and proposals stages of one job. A service that fails, or a model that talks nonsense, degrades a stage and
/// never throws. Make one for each job, since it holds the circuit breaker and the bound on calls in flight.
/// </summary>
internal sealed class GuidelineAdvisor(
    GuidelineSettings guidelines, LanguageSettings language, IAdviceStore store, Func<string, string?>? environment = null) : IDisposable
{
    private const string NoneLeft =
        "Reading the guidelines used the whole budget of calls, or rules say where every label goes.";

    private const string ProposalsRan = "The language model proposed places for the most important labels.";

    private readonly GuidelineSource source = new(guidelines.Path, new Credentials(environment));
    private readonly LanguageModel? model = language.Endpoint is null ? null : new(language, store, new Credentials(environment));

    private readonly ConcurrentDictionary<(GuidelineLibrary? Own, bool ByMeaning), PromptSections> finders = [];

    public static StageOutcome NoProposals { get; } = StageOutcome.Skipped(
        "No language model is configured (--llm), or its budget is zero.");

    /// <summary>Those that a model's rule may name.</summary>
    public FontLibrary Fonts { get; init; } = FontLibrary.Bundled;

    public bool Proposes => model is not null && language.Budget > 0 && language.MostProposals != 0;

    /// <summary>Whether a model may write rules, which the reading of the map must then allow for.</summary>
    public bool MayWriteRules => model is not null && guidelines.Path is not null && !source.IsNone;

    /// <summary>Refuses bad settings before any work is done.</summary>
    public void Validate()
    {
        if (guidelines.TopK is < 1 or > 20)
            throw new InputException($"The number of sections to retrieve must be from 1 to 20, not {guidelines.TopK}.");
        source.Validate();
        language.Validate(new Credentials(environment));
    }

    public async Task<string> FingerprintAsync(CancellationToken cancellation)
    {
        if (source.IsNone)
            return TextHash.Of(GuidelineSettings.None, model?.Fingerprint);
        var own = await source.UseAsync(library => Task.FromResult(library?.Fingerprint), new StageTally(), cancellation);
        return TextHash.Of(GuidelineLibrary.BuiltIn.Fingerprint, own, model?.Fingerprint);
    }

    public Task<ClassGuidelines> StyleClassesAsync(IFeatureStore map, CancellationToken cancellation)
    {
        if (source.IsNone)
            return Task.FromResult(new ClassGuidelines([], [], 0, StageOutcome.Skipped("The guidelines are turned off.")));
        var tally = new StageTally();
        var reader = new ProseReader(model, language.Budget, Fonts, tally);
        return source.UseAsync(
            own => new ClassStyler(own, reader, tally).StyleAsync(map, cancellation), tally, cancellation);
    }

    /// <summary>The user's guidelines as a style file, and the rules and sentences of their prose.</summary>
    public async Task<(string Text, StyleSheet Prose)> CompileAsync(
        IFeatureStore map, StageTally tally, CancellationToken cancellation)
    {
        var reader = new ProseReader(model, language.Budget, Fonts, tally) { NeedsRules = true };
        return await new ClassStyler(await source.OpenAsync(cancellation), reader, tally)
            .CompileAsync(map, cancellation);
    }

    /// <summary>What reading the guidelines has left of the budget. It is spent on the most important labels of the whole map.</summary>
    public int ProposalsLeft(ClassGuidelines? classes) =>
        Proposes ? Math.Clamp(language.Budget - (classes?.Calls ?? 0), 0, language.MostProposals ?? int.MaxValue) : 0;

    /// <param name="free">How many of the map's slots have no pin.</param>
    public StageOutcome QuotaOutcome(int chosen, int free)
    {
        if (!Proposes)
            return NoProposals;
        if (chosen == 0)
            return StageOutcome.Skipped(free == 0 ? "No label is free to move." : NoneLeft);

        var tally = new StageTally();
        tally.Add("chosen", chosen);
        tally.Add("beyondBudget", free - chosen);
        return tally.Outcome(ProposalsRan);
    }

    public async Task<TileGuidelines> RetrieveAsync(IReadOnlyList<Slot> block, IReadOnlyList<ulong> slots, CancellationToken cancellation)
    {
        if (source.IsNone)
            return new TileGuidelines(
                [.. slots.Select(slot => new SlotGuidelines(slot, []))], StageOutcome.Skipped("The guidelines are turned off."));
        var tally = new StageTally();
        var byKey = block.ToDictionary(slot => slot.Key);
        var found = new List<SlotGuidelines>();
        foreach (var slot in slots)
            found.Add(new SlotGuidelines(slot, await RetrieveAsync(LandmarkOf(byKey[slot], block), tally, cancellation)));
        tally.Add("retrievals", slots.Count);
        return new TileGuidelines(found, tally.Outcome("Guidelines were retrieved for each proposal."));
    }

    /// <summary>The sections for one feature's prompt.</summary>
    public async Task<IReadOnlyList<Instruction>> RetrieveAsync(Landmark landmark, StageTally tally, CancellationToken cancellation) =>
        source.IsNone ? [] : await source.UseAsync<IReadOnlyList<Instruction>>(async own =>
        {
            Task<IEnumerable<GuidelineSection>> FindAsync(bool byMeaning) => finders
                .GetOrAdd((own, byMeaning), _ => new PromptSections(own, byMeaning))
                .FindAsync(landmark, guidelines.TopK, cancellation);

            IEnumerable<GuidelineSection> sections;
            try
            {
                sections = await FindAsync(byMeaning: true);
            }
            catch (Onnx.OnnxUnavailableException)
            {
                tally.Fault("searchFaults", "ONNX Runtime cannot be loaded, so prompts have only their class's section");
                sections = await FindAsync(byMeaning: false);
            }

            return [.. sections.Select(section => new Instruction(section.Title, section.Text))];
        }, tally, cancellation);

    public async Task<TileProposals> ProposeAsync(IReadOnlyList<Slot> block, TileGuidelines retrieved, CancellationToken cancellation)
    {
        var tally = new StageTally();
        if (model is null)
        {
            // The job was planned by a worker that had one.
            tally.Fault("unasked", "a worker without a language model (--llm) took over", retrieved.Slots.Count);
            return new TileProposals([], tally.Outcome(ProposalsRan));
        }

        var byKey = block.ToDictionary(slot => slot.Key);
        var asked = retrieved.Slots.Select(each => (LandmarkOf(byKey[each.Slot], block), each.Instructions)).ToList();
        var centres = await ProposeAsync(asked, language.Format, tally, cancellation);
        var hints = retrieved.Slots.Zip(
            centres, (each, centre) => centre is null ? null : new Hint(each.Slot, centre.X, centre.Y, Influence.Proposal))
            .OfType<Hint>().ToList();
        tally.Add("proposals", hints.Count);
        return new TileProposals(hints, tally.Outcome(ProposalsRan));
    }

    /// <summary>The model's centre for each label in map pixels, or null where it gave none that can be used.</summary>
    public Task<Coordinate?[]> ProposeAsync(
        IEnumerable<(Landmark Landmark, IReadOnlyList<Instruction> Instructions)> labels, CoordinateFormat format, StageTally tally,
        CancellationToken cancellation)
    {
        var prompts = labels.Select(each => new PlacementPrompt(each.Landmark, each.Instructions, format)).ToList();

        // Prompts that begin alike are asked one after another, so that a model can keep what it has read of them.
        var answers = prompts.OrderBy(prompt => prompt.Question.User, StringComparer.Ordinal)
            .ToDictionary(
            prompt => prompt, prompt => model!.AskAsync(prompt.Question, (reply, _) => prompt.Parse(reply), tally, cancellation));
        return Task.WhenAll(prompts.Select(prompt => answers[prompt]));
    }

    public void Dispose() => model?.Dispose();

    private Landmark LandmarkOf(Slot slot, IReadOnlyList<Slot> block) =>
        guidelines.Neighbours ? Landmark.Of(slot).Among(block.Where(other => other.Key != slot.Key).Select(Landmark.Of))
            : Landmark.Of(slot);
}
