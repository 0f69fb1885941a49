using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Advisors.Language;
using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Compiling;

/// <summary>One of a reply's rules.</summary>
/// <param name="Place">Such as <c>rules[2]</c>.</param>
/// <param name="Cites">Indexes into the passage's sentences.</param>
/// <param name="Json">As a style file holds it, with the sentences in words.</param>
internal sealed record ProposedRule(string Place, int[] Cites, JsonObject Json)
{
    /// <summary>Null if it is refused.</summary>
    public StyleRule? Rule { get; set; }

    /// <summary>Why it is refused.</summary>
    public string? Fault { get; private set; }

    /// <summary>What the data says against it. It may be right all the same, for another map.</summary>
    public List<string> Doubts { get; } = [];

    public void Refuse(string fault)
    {
        Rule = null;
        Fault = fault;
    }
}

/// <summary>A model's answer for one passage, checked against the style's schema.</summary>
internal sealed class RuleReply
{
    private const int MostRules = 100;
    private const int LongestReason = 400;
    private const double StatedOrder = 0.6;

    private readonly Passage passage;
    private readonly Dictionary<int, string> reasons = [];
    private readonly HashSet<int> remarks = [];

    private RuleReply(Passage passage, JsonElement json)
    {
        this.passage = passage;
        Json = CompactJson.Of(JsonObject.Create(json));
    }

    /// <summary>The reply on one line.</summary>
    public string Json { get; }

    public List<ProposedRule> Rules { get; } = [];

    /// <summary>What must be mended: rules that are refused, and sentences that are passed over.</summary>
    public IEnumerable<string> Faults => Rules.Select(rule => rule.Fault).OfType<string>().Concat(
        Enumerable.Range(0, passage.Sentences.Count).Where(IsPassedOver).Select(
            index => $"Sentence {index + 1} is cited by no rule, and is in neither unapplied nor remarks."));

    /// <summary>Null if it is not of the form that was asked for.</summary>
    public static RuleReply? Parse(string text, Passage passage)
    {
        if (PromptText.ObjectIn(text) is not { } json)
            return null;

        var reply = new RuleReply(passage, json);
        foreach (var (index, rule) in ItemsOf(json, "rules").Take(MostRules).Index())
            reply.Rules.Add(reply.Read(rule, $"rules[{index}]"));
        foreach (var entry in ItemsOf(json, "unapplied").Where(entry => entry.ValueKind == JsonValueKind.Object))
            reply.ReadReason(entry);
        reply.remarks.UnionWith(reply.SentencesIn(json, "remarks"));
        return reply.Rules.Count + reply.reasons.Count + reply.remarks.Count > 0 ? reply : null;
    }

    /// <summary>The passage's sentences, each with the reason why it has no rule, or not all that it needs.</summary>
    public IEnumerable<Sentence> Sentences() => passage.Sentences.Select((text, index) =>
    {
        var citing = Rules.FindAll(rule => rule.Cites.Contains(index));
        var sentence = new Sentence(passage.Section.Title, text);
        if (citing.Find(rule => rule.Fault is not null) is { } refused)
            return sentence with { Reason = $"The model's rule was refused: {refused.Fault}" };
        if (reasons.TryGetValue(index, out var reason))
            return sentence with { Reason = reason };
        if (citing.Count > 0)
            return sentence;
        return remarks.Contains(index)
            ? sentence with { Reason = "It asks nothing of the labels.", IsRemark = true }
            : sentence with { Reason = "The model passed it over." };
    });

    private static JsonElement[] ItemsOf(JsonElement json, string name)
    {
        if (!json.TryGetProperty(name, out var member))
            return [];
        return member.ValueKind == JsonValueKind.Array ? [.. member.EnumerateArray()] : [member];
    }

    private bool IsPassedOver(int index) =>
        !reasons.ContainsKey(index) && !remarks.Contains(index) && !Rules.Exists(rule => rule.Cites.Contains(index));

    private int[] SentencesIn(JsonElement json, string name) =>
    [
        .. ItemsOf(json, name)
            .Select(item => int.TryParse(item.ToString(), out var number) ? number - 1 : -1)
            .Where(index => index >= 0 && index < passage.Sentences.Count)
            .Distinct(),
    ];

    private void ReadReason(JsonElement entry)
    {
        var why = entry.TryGetProperty("why", out var given) ? given.ToString().ReplaceLineEndings(" ").Trim() : "";
        var reason = why.Length == 0
            ? "The model found no rule for it."
            : string.Concat(why.EnumerateRunes().Take(LongestReason));
        foreach (var index in SentencesIn(entry, "sentence"))
            reasons[index] = reasons.TryGetValue(index, out var earlier) ? $"{earlier} {reason}" : reason;
    }

    private ProposedRule Read(JsonElement json, string place)
    {
        var isObject = json.ValueKind == JsonValueKind.Object;
        var cites = isObject ? SentencesIn(json, "cites") : [];
        var written = new JsonObject
        {
            ["section"] = passage.Section.Title,
            ["cites"] = new JsonArray([.. cites.Select(index => JsonValue.Create(passage.Sentences[index]))]),
        };
        foreach (var member in isObject ? json.EnumerateObject().Where(each => !written.ContainsKey(each.Name)) : [])
            written[member.Name] = JsonNode.Parse(member.Value.GetRawText());

        // A house that states an order means it, even where a later choice would keep a name off a road.
        var hasOrder = written["positions"] is JsonArray { Count: > 1 }
            || written["lineSides"] is JsonArray { Count: > 1 };
        if (hasOrder && !Json.Contains("\"orderWeight\"", StringComparison.Ordinal))
            written.TryAdd("orderWeight", StatedOrder);

        var proposed = new ProposedRule(place, cites, written);
        var at = new StyleOrigin(place);
        try
        {
            if (cites.Length == 0)
                throw at.Error(
                    $"a rule is an object whose \"cites\" lists sentences from 1 to {passage.Sentences.Count}.");
            proposed.Rule = StyleRule.Read(JsonElement.Parse(written.ToJsonString()), at);
            ModelLimits.Check(proposed.Rule, json, at);
        }
        catch (InputException error)
        {
            proposed.Refuse(error.Message);
        }

        return proposed;
    }
}
