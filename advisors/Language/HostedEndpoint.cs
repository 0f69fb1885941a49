using MapLabel.Engine;

namespace MapLabel.Advisors.Language;

/// <summary>
/// A model's server, from a URL as people paste it: with or without <c>/v1</c>, or a whole
/// request's.
/// </summary>
/// <param name="Base">
/// For Azure OpenAI the resource's root, and otherwise what stands before <c>/chat/completions</c>.
/// </param>
internal sealed record HostedEndpoint(Uri Base, string? Model, bool IsAzure)
{
    private const string ChatRoute = "/chat/completions";

    private static readonly string[] AzureDomains =
    [
        ".openai.azure.com", ".cognitiveservices.azure.com", ".services.ai.azure.com",
        ".openai.azure.us", ".openai.azure.cn",
    ];

    /// <summary>
    /// The URL named a deployment's own route, as a gateway may need. Azure's newer models are only promised on its v1 routes.
    /// </summary>
    public bool IsByDeployment { get; init; }

    /// <summary>What stands before the routes of OpenAI's protocol.</summary>
    public Uri Routes => IsAzure ? new Uri(Base, "openai/v1") : Base;

    public bool IsOpenAi => Base.Host == "api.openai.com";

    public bool IsAzureHost => OnAzure(Base);

    public static HostedEndpoint Parse(string url, string? model)
    {
        var uri = ServiceUrl.Parse(url, "--llm");
        var path = uri.AbsolutePath.TrimEnd('/');
        var deployment =
            path.Split("/openai/deployments/") is [_, var rest] ? rest.Split('/')[0] : null;
        if (deployment is not null || OnAzure(uri))
        {
            var root = new Uri(uri, path.Split("/openai")[0] + "/");
            return new(root, model ?? deployment, IsAzure: true) { IsByDeployment = deployment is not null };
        }

        if (path.EndsWith(ChatRoute, StringComparison.Ordinal))
            path = path[..^ChatRoute.Length];
        return new(new Uri(uri, path.Length == 0 ? "/v1" : path), model, IsAzure: false);
    }

    public void RequireAccess(Credentials credentials, bool needsModel)
    {
        if (needsModel && Model is null && (IsAzure || IsOpenAi))
        {
            var what = IsAzure ? "deployment" : "model";
            throw new InputException($"{Base}: name the {what} with --llm-model.");
        }

        if (credentials.KeyFor(this) is not null)
            return;
        var remedy = $"{Base}: set {Credentials.ModelKeyName} to its key";
        if (IsAzure && (IsOpenAi || !credentials.HasIdentity))
            throw new InputException($"{remedy}, or {Credentials.IdentityName} to sign in.");
        if (IsOpenAi)
            throw new InputException($"{remedy}.");
    }

    private static bool OnAzure(Uri uri) =>
        AzureDomains.Any(domain => uri.Host.EndsWith(domain, StringComparison.Ordinal));
}
