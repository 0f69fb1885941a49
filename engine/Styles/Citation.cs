namespace MapLabel.Engine.Styles;

/// <summary>A sentence of the user's guidelines whose rules a feature has met.</summary>
/// <param name="Sentence">Its number, which is a hash of its words.</param>
/// <param name="Keys">The keys that those rules set, as far as no later rule has set them otherwise.</param>
internal sealed record Citation(uint Sentence, IReadOnlyList<string> Keys);
