using System.Text.Json.Nodes;

namespace MapLabel.Advisors.Tests.Language;

/// <summary>
/// A reasoning model on Azure OpenAI. It refuses what the service's reference says that it refuses, in the service's words.
/// </summary>
internal static class AzureChatService
{
    /// <summary>What it spends on thought before it writes anything.</summary>
    private const int ThinkingTokens = 1500;

    public static Response Answer(Request request)
    {
        var body = request.Json;
        if (request.Path.StartsWith("/openai/deployments/") && request.Query["api-version"] is null)
            return Response.Error(404, "Resource not found");
        if (body["max_tokens"] is not null)
            return Refusal(
                "unsupported_parameter", "max_tokens", "'max_tokens' is not supported with this model. Use 'max_completion_tokens'.");
        if (body["temperature"] is { } temperature && (double)temperature != 1)
            return Refusal("unsupported_value", "temperature", "Only the default (1) value is supported.");
        if (body["response_format"]?["json_schema"] is { } format && (bool?)format["strict"] == true && !IsStrict(format["schema"]))
            return Refusal("invalid_request_error", "response_format", "Invalid schema for response_format.");
        if (request.Prompt.Contains("Rude"))
            return Refusal("content_filter", "prompt", "The response was filtered due to the prompt triggering the content policy.");
        return (int?)body["max_completion_tokens"] < ThinkingTokens
            ? Response.Chat("", "length")
            : Response.Chat("""{"x": 120, "y": 110}""");
    }

    /// <summary>Every object must list all of its keys as required, and allow no others.</summary>
    private static bool IsStrict(JsonNode schema) => schema["properties"] is not JsonObject keys
        || ((bool?)schema["additionalProperties"] == false
            && keys.All(key => schema["required"].AsArray().GetValues<string>().Contains(key.Key) && IsStrict(key.Value)));

    private static Response Refusal(string code, string param, string message) => new(400, new { error = new { code, param, message } });
}
