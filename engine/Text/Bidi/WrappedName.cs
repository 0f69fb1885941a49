namespace MapLabel.Engine.Text.Bidi;

/// <summary>Keeps the lines of a wrapped name in the directions that they have in the whole name.</summary>
internal static class WrappedName
{
    private const char RightToLeftMark = '\u200F';
    private const char LeftToRightMark = '\u200E';

    /// <summary>The levels of each line. Null if all run left to right.</summary>
    public static byte[][]? LevelsOf(IReadOnlyList<string> lines)
    {
        if (lines.Count < 2 || !lines.Any(line => BidiLevels.MayBeNeeded(line)))
            return null;

        var levels = BidiLevels.Of(string.Join(' ', lines));
        var byLine = new byte[lines.Count][];
        for (int line = 0, start = 0; line < lines.Count; start += lines[line++].Length + 1)
            byLine[line] = levels[start..(start + lines[line].Length)];
        return byLine;
    }

    /// <summary>For a renderer that takes each line as a paragraph: each begins with the mark of the name's direction.</summary>
    public static IReadOnlyList<string> Marked(IReadOnlyList<string> lines)
    {
        if (LevelsOf(lines) is null)
            return lines;
        var mark = BidiLevels.IsRightToLeft(string.Join(' ', lines)) ? RightToLeftMark : LeftToRightMark;
        return [.. lines.Select(line => mark + line)];
    }
}
