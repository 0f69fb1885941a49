using MapLabel.Engine;

namespace MapLabel.Advisors.Language;

/// <summary>A model's server, from a URL as people paste it: with or without <c>/v1</c>, or a whole request's.</summary>
/// <param name="Base">For Azure OpenAI the resource's root, and otherwise what stands before <c>/chat/completions</c>.</param>
internal sealed record HostedEndpoint(Uri Base, string? Model, bool IsAzure)
{
    private static readonly string[] AzureDomains =
        [".openai.azure.com", ".cognitiveservices.azure.com", ".services.ai.azure.com", ".openai.azure.us", ".openai.azure.cn"];

    public bool IsOpenAi => Base.Host == "api.openai.com";

    public bool IsAzureHost => OnAzure(Base);

    public static HostedEndpoint Parse(string url, string? model)
    {
        var uri = ServiceUrl.Parse(url, "--llm");
        var path = uri.AbsolutePath.TrimEnd('/');
        var deployment = path.Split("/openai/deployments/") is [_, var rest] ? rest.Split('/')[0] : null;
        if (deployment is not null || OnAzure(uri))
            return new HostedEndpoint(new Uri(uri, path.Split("/openai")[0] + "/"), model ?? deployment, IsAzure: true);
        path = path.EndsWith("/chat/completions", StringComparison.Ordinal) ? path[..^"/chat/completions".Length] : path;
        return new HostedEndpoint(new Uri(uri, path.Length == 0 ? "/v1" : path), model, IsAzure: false);
    }

    public void RequireAccess(Credentials credentials, bool needsModel)
    {
        if (needsModel && Model is null && (IsAzure || IsOpenAi))
            throw new InputException($"{Base}: name the {(IsAzure ? "deployment" : "model")} with --llm-model.");
        if (credentials.KeyFor(this) is null && (IsOpenAi || (IsAzure && !credentials.HasIdentity)))
            throw new InputException(
                $"{Base}: set {Credentials.ModelKeyName} to its key{(IsAzure ? $", or {Credentials.IdentityName} to sign in" : "")}.");
    }

    private static bool OnAzure(Uri uri) => AzureDomains.Any(domain => uri.Host.EndsWith(domain, StringComparison.Ordinal));
}
