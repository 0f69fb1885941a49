using System.ClientModel;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace MapLabel.Advisors.Language;

/// <summary>What an OpenAI-compatible server says of a request that it refuses. Any part may be empty.</summary>
/// <param name="Parameter">The request's key that is at fault.</param>
internal sealed record ServerError(string Code, string Parameter, string Message)
{
    public bool IsFiltered => Code is "content_filter" or "content_policy_violation";

    /// <summary>OpenAI has a code for it. llama.cpp's server and vLLM say it in words.</summary>
    public bool IsTooLong => Code is "context_length_exceeded"
        || Names("exceeds the available context size")
        || Names("larger than the max context size")
        || Names("maximum context length");

    public static ServerError Of(ClientResultException failure)
    {
        try
        {
            var error = JsonNode.Parse(failure.GetRawResponse()?.Content.ToString() ?? "")?["error"];
            return error is JsonObject ? new($"{error["code"]}", $"{error["param"]}", $"{error["message"]}") : new("", "", $"{error}");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return new("", "", "");
        }
    }

    public bool Names(string parameter) =>
        $"{Parameter} {Message}".Contains(parameter, StringComparison.OrdinalIgnoreCase);
}
