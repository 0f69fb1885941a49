using System.ClientModel;
using System.ClientModel.Primitives;
using System.Text.Json;
using System.Text.Json.Nodes;
using Azure.AI.OpenAI;
using Microsoft.Extensions.AI;
using OpenAI;

namespace MapLabel.Advisors.Language;

/// <summary>Makes the chat client of Azure OpenAI or of an OpenAI-compatible server.</summary>
internal static class HostedChat
{
    private const int LongestServerMessage = 160;

    public static IChatClient Connect(HostedEndpoint endpoint, Credentials credentials)
    {
        endpoint.RequireAccess(credentials, needsModel: true);
        var key = credentials.KeyFor(endpoint);
        OpenAIClient client;
        if (endpoint.IsAzure)
        {
            var options = WithoutRetries(new AzureOpenAIClientOptions());
            client = key is null
                ? new AzureOpenAIClient(endpoint.Base, credentials.Identity(), options)
                : new AzureOpenAIClient(endpoint.Base, new ApiKeyCredential(key), options);
        }
        else
        {
            var options = WithoutRetries(new OpenAIClientOptions { Endpoint = endpoint.Base });
            if (!endpoint.IsOpenAi)
                options.AddPolicy(new OlderTokenLimit(), PipelinePosition.PerCall);
            client = new OpenAIClient(new ApiKeyCredential(key ?? "none"), options);
        }
        // A server with one model, such as llama.cpp's, takes any name.
        return client.GetChatClient(endpoint.Model ?? "default").AsIChatClient();
    }

    /// <summary>The status and the server's own message, on one line and without keys.</summary>
    public static string Describe(ClientResultException error, Credentials credentials)
    {
        if (error.Status == 0)
            return "the model's server could not be reached";
        if (error.Status is 401 or 403)
        {
            return "the model's server refused the key or identity "
                + $"({error.Status}; see {Credentials.ModelKeyName})";
        }

        var message = MessageIn(error.GetRawResponse()?.Content);
        var said = credentials.Redact(message).ReplaceLineEndings(" ").TrimEnd('.');
        var shown = said[..Math.Min(said.Length, LongestServerMessage)];
        var answered = $"the model's server answered {error.Status}";
        return shown.Length == 0 ? answered : $"{answered} ({shown})";
    }

    private static string MessageIn(BinaryData? body)
    {
        try
        {
            var error = JsonNode.Parse(body?.ToString() ?? "")?["error"];
            return (error is JsonObject ? error["message"] : error)?.ToString() ?? "";
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return "";
        }
    }

    // GuardedChat does the waiting and retrying, so that it can count and stop them.
    private static T WithoutRetries<T>(T options) where T : ClientPipelineOptions
    {
        options.RetryPolicy = new ClientRetryPolicy(maxRetries: 0);
        options.NetworkTimeout = Timeout.InfiniteTimeSpan;
        return options;
    }

    /// <summary>
    /// Ollama ignores <c>max_completion_tokens</c>, while every local server knows
    /// <c>max_tokens</c>.
    /// </summary>
    private sealed class OlderTokenLimit : PipelinePolicy
    {
        public override void Process(
            PipelineMessage message, IReadOnlyList<PipelinePolicy> pipeline, int currentIndex) =>
            ProcessNext(Rename(message), pipeline, currentIndex);

        public override ValueTask ProcessAsync(
            PipelineMessage message, IReadOnlyList<PipelinePolicy> pipeline, int currentIndex) =>
            ProcessNextAsync(Rename(message), pipeline, currentIndex);

        private static PipelineMessage Rename(PipelineMessage message)
        {
            using var buffer = new MemoryStream();
            message.Request.Content!.WriteTo(buffer);
            var body = JsonNode.Parse(buffer.ToArray())!.AsObject();
            if (body.Remove("max_completion_tokens", out var limit))
                body["max_tokens"] = limit;
            var renamed = BinaryData.FromString(body.ToJsonString());
            message.Request.Content = BinaryContent.Create(renamed);
            return message;
        }
    }
}
