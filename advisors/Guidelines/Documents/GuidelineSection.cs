using MapLabel.Engine.StyleSheets;

namespace MapLabel.Advisors.Guidelines.Documents;

/// <summary>
/// One heading's worth of guidelines: the unit that is indexed, retrieved and followed.
/// </summary>
/// <param name="Source">The file's name within the guidelines, and the line or page.</param>
/// <param name="Parents">The headings above it, outermost first.</param>
/// <param name="AppliesTo">What follows "Applies to:", if the section has such a paragraph.</param>
/// <param name="Keys">Its block of style keys, if it has one.</param>
internal sealed record GuidelineSection(
    string Title, string Source, string[] Parents, string Text, string? AppliesTo, StyleSheet? Keys)
{
    public string File => Source[..Math.Max(0, Source.LastIndexOf(':'))];

    public bool IsAbove(GuidelineSection other) =>
        File == other.File && other.Parents.AsSpan().StartsWith([.. Parents, Title]);
}
