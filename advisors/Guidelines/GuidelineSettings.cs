namespace MapLabel.Advisors.Guidelines;

/// <summary>Which guidelines to follow. Keys come from the environment, so this may be stored.</summary>
internal sealed record GuidelineSettings
{
    public const string None = "none";

    /// <summary>Null for the built-in ones, <see cref="None"/>, a file or folder, or the URL of an Azure AI Search index.</summary>
    public string? Path { get; init; }

    /// <summary>How many sections go into a prompt.</summary>
    public int TopK { get; init; } = 3;

    /// <summary>Whether the features within 50 px are part of the query and the prompt.</summary>
    public bool Neighbours { get; init; }
}
