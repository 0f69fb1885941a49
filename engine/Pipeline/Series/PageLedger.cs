namespace MapLabel.Engine.Pipeline.Series;

/// <summary>A pinned label of a feature on some page, and whether that page sets it at its pin.</summary>
internal sealed record PagePin(ulong Feature, string Text, bool IsFollowed);

/// <summary>What the report needs to know of a page's features, beside their verdicts.</summary>
/// <param name="Spans">By key, the number of pages of each named feature that is on several.</param>
internal sealed record PageLedger(IReadOnlyDictionary<ulong, int> Spans, IReadOnlyList<PagePin> Pins);
