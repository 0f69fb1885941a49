namespace MapLabel.Advisors.Language;

internal sealed record ChatReply(string Text, long InputTokens, long OutputTokens)
{
    /// <summary>The name of the count and the cause, if there is no text to read.</summary>
    public (string Name, string Cause)? Fault { get; init; }

    /// <summary>The server did not answer, which may be over by the next run.</summary>
    public bool IsOutage { get; init; }

    /// <summary>Why a local model was asked in another format than its template's.</summary>
    public string? TemplateWarning { get; init; }

    public static ChatReply Failed(string name, string cause) =>
        new("", 0, 0) { Fault = (name, cause) };

    /// <summary>Null if what was stored is damaged.</summary>
    public static ChatReply? FromStored(string stored)
    {
        if (stored.Split(' ', 3) is not [var input, var output, var text])
            return null;
        if (!long.TryParse(input, out var read) || !long.TryParse(output, out var written))
            return null;
        return new ChatReply(text, read, written);
    }

    public string ToStored() => $"{InputTokens} {OutputTokens} {Text}";
}
