using MapLabel.Engine;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Styles;

namespace MapLabel.Advisors.Preferences;

internal enum LabelDistance { Close, Medium, Far }

/// <summary>
/// One of the placements that a reader was shown. A question about one attribute may leave the
/// other out.
/// </summary>
internal readonly record struct LabelOption(Position? Alignment, LabelDistance? Distance)
{
    private static readonly Dictionary<string, Position> Alignments = AlignmentNames();

    private static readonly Dictionary<string, LabelDistance> Distances = new()
    {
        ["close"] = LabelDistance.Close,
        ["near"] = LabelDistance.Close,
        ["medium"] = LabelDistance.Medium,
        ["far"] = LabelDistance.Far,
    };

    /// <summary>
    /// Reads <c>TL medium</c>, <c>(Top Left, Medium)</c>, <c>far</c> and the like. Null if it is
    /// none of these.
    /// </summary>
    public static LabelOption? TryParse(string text)
    {
        var letters = text.Select(each => char.IsLetterOrDigit(each) ? each : ' ');
        var words = string.Concat(letters)
            .ToLowerInvariant()
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var distances = Array.FindAll(words, Distances.ContainsKey);
        if (words.Length == 0 || distances.Length > 1)
            return null;

        LabelDistance? distance = distances is [var word] ? Distances[word] : null;
        var rest = string.Concat(words.Except(distances));
        if (rest.Length == 0)
            return new(null, distance);
        return Alignments.TryGetValue(rest, out var alignment) ? new(alignment, distance) : null;
    }

    public static LabelOption Parse(string text, string place) => TryParse(text)
        ?? throw new InputException($"{place}: '{Spelling.Shorten(text)}' is not a placement. "
            + "Give an alignment (TR, TL, BR, BL, R, L, T, B), a distance (close, medium, far), "
            + "or both, as in 'TL medium'.");

    public static string NameOf(LabelDistance distance) => distance.ToString().ToLowerInvariant();

    private static Dictionary<string, Position> AlignmentNames()
    {
        (string Letter, string[] Words)[] rows =
        [
            ("T", ["top", "upper", "above"]),
            ("B", ["bottom", "lower", "below"]),
            ("", ["", "direct"]),
        ];
        (string Letter, string[] Words)[] columns =
            [("L", ["left"]), ("R", ["right"]), ("", ["", "center", "centre"])];
        Dictionary<string, Position> names = [];
        foreach (var (row, column) in rows.SelectMany(_ => columns, (row, column) => (row, column)))
        {
            if (!Enum.TryParse<Position>(row.Letter + column.Letter, out var position))
                continue;
            names[position.ToString().ToLowerInvariant()] = position;
            foreach (var name in row.Words.SelectMany(_ => column.Words, string.Concat))
                names[name] = position;
        }

        return names;
    }
}
