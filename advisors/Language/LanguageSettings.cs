using MapLabel.Engine;

namespace MapLabel.Advisors.Language;

internal enum CoordinateFormat { List, Json, Css, Xml }

/// <summary>
/// Which language model to ask, and how much. Keys come from the environment, so this may be
/// stored.
/// </summary>
internal sealed record LanguageSettings
{
    /// <summary>
    /// The base URL of an OpenAI-compatible server or of Azure OpenAI, or a GGUF file. Null asks no
    /// model.
    /// </summary>
    public string? Endpoint { get; init; }

    /// <summary>The model's name, or on Azure its deployment's.</summary>
    public string? Model { get; init; }

    /// <summary>A LoRA adapter for a GGUF model, itself in GGUF.</summary>
    public string? Adapter { get; init; }

    public CoordinateFormat Format { get; init; }

    /// <summary>The most questions in one job.</summary>
    public int Budget { get; init; } = 200;

    /// <summary>The most of those that ask for a label's place. Null leaves them all that the guidelines do.</summary>
    public int? MostProposals { get; init; }

    /// <summary>The most calls in flight from one process.</summary>
    public int Concurrency { get; init; } = 4;

    public int TimeoutSeconds { get; init; } = 120;

    public void Validate(Credentials credentials)
    {
        Require(Budget >= 0, $"--llm-budget must be 0 or more, not {Budget}.");
        Require(
            Concurrency is >= 1 and <= 256,
            $"--llm-concurrency must be from 1 to 256, not {Concurrency}.");
        Require(
            TimeoutSeconds is >= 1 and <= 3600,
            $"--llm-timeout must be from 1 to 3600 seconds, not {TimeoutSeconds}.");
        var isFile = Endpoint is not null && !ServiceUrl.IsUrl(Endpoint);
        Require(
            Adapter is null || isFile,
            "--llm-adapter needs --llm FILE.gguf. A server loads its adapters itself.");
        if (isFile)
        {
            RequireGguf(
                Endpoint!, "--llm takes a GGUF file, or a URL such as http://localhost:11434/v1");
            if (Adapter is not null)
                RequireGguf(Adapter, "--llm-adapter takes a LoRA adapter in GGUF");
        }
        else if (Endpoint is not null)
            HostedEndpoint.Parse(Endpoint, Model).RequireAccess(credentials, needsModel: true);
    }

    private static void RequireGguf(string path, string advice)
    {
        Require(File.Exists(path), $"{path}: no such file. {advice}.");
        using var file = File.OpenRead(path);
        Span<byte> magic = stackalloc byte[4];
        file.ReadAtLeast(magic, 4, throwOnEndOfStream: false);
        Require(magic.SequenceEqual("GGUF"u8), $"{path}: this is not a GGUF file. {advice}.");
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
            throw new InputException(message);
    }
}
