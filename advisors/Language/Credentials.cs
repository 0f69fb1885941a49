using Azure.Core;
using Azure.Identity;
using MapLabel.Engine;

namespace MapLabel.Advisors.Language;

/// <summary>Keys and sign-in, from the environment alone.</summary>
internal sealed class Credentials(Func<string, string?>? environment = null)
{
    public const string ModelKeyName = "MAPLABEL_LLM_KEY";
    public const string SearchKeyName = "MAPLABEL_SEARCH_KEY";
    public const string IdentityName = "MAPLABEL_AZURE_IDENTITY";

    private const string OpenAiKeyName = "OPENAI_API_KEY";
    private const string AzureOpenAiKeyName = "AZURE_OPENAI_API_KEY";

    private static readonly string[] KeyNames =
        [ModelKeyName, SearchKeyName, OpenAiKeyName, AzureOpenAiKeyName];

    private readonly Func<string, string?> variable =
        environment ?? Environment.GetEnvironmentVariable;

    public string? SearchKey => Read(SearchKeyName);

    public bool HasIdentity => Read(IdentityName) is not null;

    /// <summary>A vendor's usual variable is sent to that vendor only.</summary>
    public string? KeyFor(HostedEndpoint endpoint) => Read(ModelKeyName) ?? endpoint switch
    {
        { IsOpenAi: true } => Read(OpenAiKeyName),
        { IsAzureHost: true } => Read(AzureOpenAiKeyName),
        _ => null,
    };

    /// <summary>
    /// Exactly the identity that was asked for. A default chain would probe addresses that nobody
    /// configured.
    /// </summary>
    public TokenCredential? Identity() => Read(IdentityName) switch
    {
        null => null,
        "cli" => new AzureCliCredential(),
        "system" => new ManagedIdentityCredential(ManagedIdentityId.SystemAssigned),
        var id when Guid.TryParse(id, out _) =>
            new ManagedIdentityCredential(ManagedIdentityId.FromUserAssignedClientId(id)),
        _ => throw new InputException(
            $"{IdentityName} must be 'cli', 'system' or a managed identity's client id."),
    };

    /// <summary>Removes keys from a server's words, which may quote them.</summary>
    public string Redact(string text)
    {
        foreach (var key in KeyNames.Select(variable))
        {
            if (!string.IsNullOrWhiteSpace(key))
                text = text.Replace(key.Trim(), "[key]", StringComparison.Ordinal);
        }
        return text;
    }

    private string? Read(string name)
    {
        var value = variable(name)?.Trim();
        if (value?.Any(letter => letter is < ' ' or > '~') == true)
        {
            throw new InputException(
                $"{name} holds a line break or another character that no key has.");
        }
        return string.IsNullOrEmpty(value) ? null : value;
    }
}
