using MapLabel.Advisors.Language;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>
/// The tries at one passage: its question, the latest reply that could be read, and what to say of that.
/// </summary>
internal sealed class PassageDialogue(Passage passage, MapDigest map)
{
    private const string Unreadable =
        "Your reply was not one JSON object with \"rules\", \"unapplied\" or \"remarks\", and so could not be used.";

    private readonly Question first = RulePrompt.Ask(passage, map);
    private List<string> faults = [];
    private bool hasHeardDoubts;
    private int tries;

    public Passage Passage => passage;

    /// <summary>Null until a reply can be read.</summary>
    public RuleReply? Reply { get; private set; }

    /// <summary>The counts and faults of the latest call.</summary>
    public StageTally Latest { get; private set; } = new();

    public bool NeedsTry => tries == 0 || faults.Count > 0;

    public bool WasAsked => tries > 0;

    /// <summary>
    /// Whether the model answered, but is too small for the question: it talked nonsense, or ran out of room.
    /// </summary>
    public bool IsBeyondModel => Reply is null && Latest.HasAny("unusableReplies", "longPrompts", "cutOffReplies");

    /// <summary>Returns the new reply, or null if there is none.</summary>
    public async Task<RuleReply?> TryAsync(LanguageModel model, CancellationToken cancellation)
    {
        var question = ++tries == 1 ? first : RulePrompt.AskAgain(first, tries, Reply, faults);
        Latest = new StageTally();
        var reply = await model.AskAsync(question, (text, _) => RuleReply.Parse(text, passage), Latest, cancellation);

        // A model that has said nothing of use twice will not do better a third time.
        faults = reply is null && tries == 1 && Latest.HasAny("unusableReplies") ? [Unreadable] : [];
        Reply = reply ?? Reply;
        return reply;
    }

    /// <summary>
    /// Takes note of what is wrong with the new reply. Doubts are raised once, since a rule may be meant so.
    /// </summary>
    /// <param name="suspect">The classes of the rules that the data speaks against.</param>
    public void Review(RuleReply reply, IReadOnlyList<FeatureClass> suspect)
    {
        var doubts = hasHeardDoubts ? [] : reply.Rules.SelectMany(rule => rule.Doubts).ToList();
        hasHeardDoubts |= doubts.Count > 0;
        faults = [.. reply.Faults.Concat(doubts).Select(fault => PromptText.Quote(fault, longest: 600))];
        if (faults.Count > 0 && suspect.Count > 0)
            faults.Add($"The features of those rules have these fields:\n{map.FieldsOf(suspect, reply.Json)}");
    }

    public IEnumerable<Sentence> Sentences() => Reply?.Sentences() ?? ProseCompiler.Unread(passage, WasAsked
        ? $"It got no rules, because {Latest.Causes}."
        : "The budget of calls ran out before it was read (--llm-budget).");
}
