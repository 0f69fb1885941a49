using System.ClientModel;
using System.ClientModel.Primitives;
using Azure.AI.OpenAI;
using Microsoft.Extensions.AI;
using OpenAI;

namespace MapLabel.Advisors.Language;

// The SDK marks signing in by a policy as experimental. Its version is pinned, and tests hold it to the services' protocols.
#pragma warning disable OPENAI001

/// <summary>Makes the chat client of Azure OpenAI or of an OpenAI-compatible server.</summary>
internal static class HostedChat
{
    private const int LongestServerMessage = 160;
    private const string AzureScope = "https://cognitiveservices.azure.com/.default";

    public static IChatClient Connect(HostedEndpoint endpoint, Credentials credentials)
    {
        endpoint.RequireAccess(credentials, needsModel: true);
        var client = endpoint.IsByDeployment
            ? DeploymentClient(endpoint, credentials)
            : new OpenAIClient(SignIn(endpoint, credentials), Prepared(new OpenAIClientOptions { Endpoint = endpoint.Routes }, endpoint));

        // A server with one model, such as llama.cpp's, takes any name.
        return client.GetChatClient(endpoint.Model ?? "default").AsIChatClient();
    }

    public static AuthenticationPolicy SignIn(HostedEndpoint endpoint, Credentials credentials)
    {
        endpoint.RequireAccess(credentials, needsModel: false);
        var key = credentials.KeyFor(endpoint);
        if (endpoint.IsAzure && key is null)
            return new BearerTokenPolicy(credentials.Identity()!, AzureScope);

        var credential = new ApiKeyCredential(key ?? "none");
        return endpoint.IsAzure
            ? ApiKeyAuthenticationPolicy.CreateHeaderApiKeyPolicy(credential, "api-key")
            : ApiKeyAuthenticationPolicy.CreateBearerAuthorizationPolicy(credential);
    }

    /// <summary>The status and the server's own message, on one line and without keys.</summary>
    public static string Describe(ClientResultException error, Credentials credentials)
    {
        if (error.Status == 0)
            return "the model's server could not be reached";
        if (error.Status is 401 or 403)
            return $"the model's server refused the key or identity ({error.Status}; see {Credentials.ModelKeyName})";

        var said = credentials.Redact(ServerError.Of(error).Message).ReplaceLineEndings(" ").TrimEnd('.');
        var shown = said[..Math.Min(said.Length, LongestServerMessage)];
        var answered = $"the model's server answered {error.Status}";
        return shown.Length == 0 ? answered : $"{answered} ({shown})";
    }

    private static AzureOpenAIClient DeploymentClient(HostedEndpoint endpoint, Credentials credentials)
    {
        var options = Prepared(new AzureOpenAIClientOptions(), endpoint);
        return credentials.KeyFor(endpoint) is { } key
            ? new AzureOpenAIClient(endpoint.Base, new ApiKeyCredential(key), options)
            : new AzureOpenAIClient(endpoint.Base, credentials.Identity(), options);
    }

    private static T Prepared<T>(T options, HostedEndpoint endpoint) where T : ClientPipelineOptions
    {
        // GuardedChat does the waiting and retrying, so that it can count and stop them.
        options.RetryPolicy = new ClientRetryPolicy(maxRetries: 0);
        options.NetworkTimeout = Timeout.InfiniteTimeSpan;
        options.AddPolicy(new TokenLimitName(endpoint.IsOpenAi || endpoint.IsAzure), PipelinePosition.PerCall);
        return options;
    }
}
