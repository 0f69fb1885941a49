namespace MapLabel.Engine.Results;

internal enum CorrectionStatus { Applied, NoFeature, NotShown }

/// <summary>One entry of the user's corrections, as reading left it.</summary>
/// <param name="Json">As it was given.</param>
/// <param name="Name">Its feature, for a message.</param>
internal sealed record CorrectionEntry(string Json, string Name, bool Hides)
{
    /// <summary>The key of the feature that it was matched to.</summary>
    public ulong? Feature { get; init; }

    /// <summary>Why it takes no effect, if reading can tell.</summary>
    public string? Fault { get; init; }

    /// <summary>What the user should check, although it takes effect.</summary>
    public string? Doubt { get; init; }
}

/// <summary>What became of one correction.</summary>
internal sealed record CorrectionAccount(CorrectionEntry Entry, CorrectionStatus Status, string? Reason)
{
    /// <summary>The word for its status in a report.</summary>
    public string Code => Status switch
    {
        CorrectionStatus.Applied => "applied",
        CorrectionStatus.NoFeature => "no-feature",
        _ => "not-shown",
    };
}
