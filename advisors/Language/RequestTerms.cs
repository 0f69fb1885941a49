using System.Text.Json;
using Microsoft.Extensions.AI;
using OpenAI.Chat;
using ChatResponseFormat = Microsoft.Extensions.AI.ChatResponseFormat;

// The SDK marks the effort of reasoning, and keys of our own, as experimental. Its version is pinned.
#pragma warning disable OPENAI001, SCME0001

namespace MapLabel.Advisors.Language;

/// <summary>What a request asks for beside its prompt. A server that refuses one of these keeps the others.</summary>
internal sealed record RequestTerms
{
    /// <summary>
    /// Room for a model that reasons a little first, within the 4,096 tokens that Ollama holds by default.
    /// </summary>
    public const int UsualTokens = 1024;

    private const int ThoughtTokens = 7168;

    /// <summary>For OpenAI and Azure, which refuse unknown keys, and for a model in this process.</summary>
    public static RequestTerms Standard { get; } =
        new() { HasTemperature = true, HasSeed = true, HasSchema = true, HasJsonMode = true, HasLimit = true };

    public static RequestTerms All { get; } = Standard with { HasEffortSwitch = true, HasTemplateSwitch = true };

    /// <summary>The model thinks whatever it is told, and its thoughts count toward the limit.</summary>
    public bool HasRoomToThink { get; init; }

    public bool HasLimit { get; private init; }

    private static RequestTerms None { get; } = new();

    private static ReadOnlySpan<byte> AnyObject =>
        """{"type": "json_object", "schema": {"type": "object", "additionalProperties": true}}"""u8;

    private bool HasTemperature { get; init; }

    private bool HasSeed { get; init; }

    private bool HasSchema { get; init; }

    /// <summary>Asks for any JSON object, where a question has no schema.</summary>
    private bool HasJsonMode { get; init; }

    /// <summary>Switches thinking off in Ollama.</summary>
    private bool HasEffortSwitch { get; init; }

    /// <summary>Switches thinking off in llama.cpp's server and vLLM. Other servers ignore or refuse it.</summary>
    private bool HasTemplateSwitch { get; init; }

    /// <summary>The terms to try next, or null if no terms can help.</summary>
    public RequestTerms? After(ServerError error, Question question) => this switch
    {
        _ when error.IsFiltered || this == None => null,
        { HasLimit: true } when error.Names("max_tokens") || error.Names("max_completion_tokens") =>
            this with { HasLimit = false },
        _ when error.IsTooLong => null,

        // A model that takes no temperature is a reasoning model.
        { HasTemperature: true } when error.Names("temperature") =>
            this with { HasTemperature = false, HasRoomToThink = true },
        { HasSeed: true } when error.Names("seed") => this with { HasSeed = false },
        { HasTemplateSwitch: true } when error.Names("chat_template_kwargs") => this with { HasTemplateSwitch = false },
        { HasEffortSwitch: true } when error.Names("reasoning") || error.Names("think") =>
            this with { HasEffortSwitch = false },
        _ => AfterUnnamed(question),
    };

    public ChatOptions OptionsFor(Question question)
    {
        var options = new ChatOptions
        {
            Temperature = HasTemperature ? 0 : null,
            Seed = HasSeed ? 1 : null,
            RawRepresentationFactory = _ => ServersOwnKeys(question),
        };
        if (HasLimit)
            options.MaxOutputTokens = (question.ReplyTokens ?? UsualTokens) + (HasRoomToThink ? ThoughtTokens : 0);
        if (HasJsonMode && question.Schema is null)
            options.ResponseFormat = ChatResponseFormat.Json;
        if (HasSchema && question.Schema is not null)
        {
            options.ResponseFormat = ChatResponseFormat.ForJsonSchema(JsonElement.Parse(question.Schema), "answer");
            options.AdditionalProperties = new() { ["strict"] = true };
        }

        return options;
    }

    /// <summary>The format is the likeliest cause. If it was not, it comes back when the switches go.</summary>
    private RequestTerms AfterUnnamed(Question question)
    {
        var isOpen = question.Schema is null;
        RequestTerms WithFormat(bool has) => isOpen ? this with { HasJsonMode = has } : this with { HasSchema = has };

        if (isOpen ? HasJsonMode : HasSchema)
            return WithFormat(false);
        if (HasEffortSwitch || HasTemplateSwitch)
            return WithFormat(true) with { HasEffortSwitch = false, HasTemplateSwitch = false };
        return None;
    }

    private ChatCompletionOptions ServersOwnKeys(Question question)
    {
        var options = new ChatCompletionOptions();
        if (HasEffortSwitch)
            options.ReasoningEffortLevel = new ChatReasoningEffortLevel("none");
        if (HasTemplateSwitch)
            options.Patch.Set("$.chat_template_kwargs"u8, """{"enable_thinking": false, "thinking": false}"""u8);

        // llama.cpp's server holds a reply to "json_object" only if a schema comes with it.
        if (HasTemplateSwitch && HasJsonMode && question.Schema is null)
            options.Patch.Set("$.response_format"u8, AnyObject);
        return options;
    }
}
