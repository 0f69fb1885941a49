namespace MapLabel.Engine.StyleSheets;

/// <summary>A road that carries several routes lists their numbers with semicolons, in any order.</summary>
internal static class RouteNumbers
{
    /// <summary>One to a line, and always in one order, so that the pieces of a road get the same shield.</summary>
    public static string Stacked(string list)
    {
        if (!list.Contains(';'))
            return list.Trim();

        var numbers = list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Distinct()
            .OrderBy(NetworkOf, StringComparer.Ordinal)
            .ThenBy(number => number.Count(char.IsDigit))
            .ThenBy(number => number, StringComparer.Ordinal);
        return string.Join('\n', numbers);
    }

    private static string NetworkOf(string number) => string.Concat(number.TakeWhile(char.IsLetter));
}
