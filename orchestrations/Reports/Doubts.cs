namespace MapLabel.Orchestrations.Reports;

/// <summary>Tells the notes that put a map in doubt from those that only say what was done.</summary>
internal static class Doubts
{
    /// <summary>Any other note on the input is a warning, so that a new one is never overlooked.</summary>
    private static readonly string[] Harmless =
        ["so it is taken as longitude and latitude.", ": converted from ", "Web Mercator swells"];

    /// <param name="advice">The notes on how more names would fit.</param>
    public static IReadOnlyList<string> Among(IEnumerable<string> notes, IEnumerable<string> advice) =>
        [.. notes.Except(advice).Where(note => !IsHarmless(note))];

    private static bool IsHarmless(string note) =>
        Array.Exists(Harmless, words => note.Contains(words, StringComparison.Ordinal));
}
