namespace MapLabel.Formats.Reading.Tables;

/// <summary>A spreadsheet's names for its columns: A is 0, Z is 25 and AA is 26.</summary>
internal static class ColumnLetters
{
    private const int Letters = 26;
    private const int LongestName = 3;

    public static string Of(int column) =>
        (column < Letters ? "" : Of(column / Letters - 1)) + (char)('A' + column % Letters);

    /// <summary>The column of a cell such as AB12.</summary>
    public static int In(string cell)
    {
        var number = 0;
        foreach (var letter in cell.TakeWhile(char.IsAsciiLetter).Take(LongestName))
            number = number * Letters + char.ToUpperInvariant(letter) - 'A' + 1;
        return number - 1;
    }
}
