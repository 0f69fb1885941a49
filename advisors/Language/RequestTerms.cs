using System.Text.Json;
using Microsoft.Extensions.AI;

namespace MapLabel.Advisors.Language;

/// <summary>What a request asks for beside its prompt. A server that refuses one of these keeps the others.</summary>
/// <param name="HasJsonMode">Asks for any JSON object, where a question has no schema.</param>
internal sealed record RequestTerms(bool HasTemperature, bool HasSeed, bool HasSchema, bool HasJsonMode, bool HasLimit)
{
    // Room for a model that reasons a little first, within the 4,096 tokens that Ollama holds by default.
    private const int UsualTokens = 1024;

    // A model that takes no temperature is a reasoning model, whose thoughts count toward the limit.
    private const int ReasoningTokens = 8192;

    public static RequestTerms All { get; } = new(true, true, true, true, true);

    private static RequestTerms None { get; } = new(false, false, false, false, false);

    /// <summary>The terms to try next, or null if no terms can help. If the server names none, the schema is the likeliest cause.</summary>
    public RequestTerms? After(ServerError error, Question question) => this switch
    {
        _ when error.IsFiltered || error.IsTooLong || this == None => null,
        { HasTemperature: true } when error.Names("temperature") => this with { HasTemperature = false },
        { HasSeed: true } when error.Names("seed") => this with { HasSeed = false },
        { HasLimit: true } when error.Names("max_tokens") || error.Names("max_completion_tokens") => this with { HasLimit = false },
        { HasSchema: true } when question.Schema is not null => this with { HasSchema = false },
        { HasJsonMode: true } when question.Schema is null => this with { HasJsonMode = false },
        _ => None,
    };

    public ChatOptions OptionsFor(Question question)
    {
        var options = new ChatOptions { Temperature = HasTemperature ? 0 : null, Seed = HasSeed ? 1 : null };
        if (HasLimit)
            options.MaxOutputTokens = (question.ReplyTokens ?? UsualTokens) + (HasTemperature ? 0 : ReasoningTokens - UsualTokens);
        if (HasJsonMode && question.Schema is null)
            options.ResponseFormat = ChatResponseFormat.Json;
        if (HasSchema && question.Schema is not null)
        {
            options.ResponseFormat = ChatResponseFormat.ForJsonSchema(JsonElement.Parse(question.Schema), "answer");
            options.AdditionalProperties = new() { ["strict"] = true };
        }

        return options;
    }
}
