using System.Globalization;
using System.Text.RegularExpressions;

namespace MapLabel.Advisors.Language.Jinja;

/// <summary>The functions that every chat template may call.</summary>
internal static partial class Functions
{
    /// <summary>No result may depend on the clock. Llama 3's template falls back on this day.</summary>
    private static readonly DateTime Today = new(2024, 7, 26);

    private static readonly Dictionary<string, string> DateParts = new()
    {
        ["%Y"] = "yyyy",
        ["%m"] = "MM",
        ["%b"] = "MMM",
        ["%B"] = "MMMM",
        ["%d"] = "dd",
        ["%A"] = "dddd",
        ["%H"] = "HH",
        ["%M"] = "mm",
        ["%S"] = "ss",
    };

    public static IReadOnlyDictionary<string, object?> All { get; } = new Dictionary<string, object?>
    {
        ["namespace"] = new Function(arguments => arguments.Named),
        ["dict"] = new Function(arguments => arguments.Named),
        ["range"] = new Function(Range),
        ["strftime_now"] = new Function(arguments => DatePart().Replace(arguments.Text(0), PartOfToday)),
        ["raise_exception"] = new Function(_ => throw new TemplateException("it refuses the messages")),
    };

    [GeneratedRegex("%[YmbBdAHMS]")]
    private static partial Regex DatePart();

    private static string PartOfToday(Match part) =>
        Today.ToString(DateParts[part.Value], CultureInfo.InvariantCulture);

    private static List<object?> Range(Arguments arguments)
    {
        var bounds = arguments.Placed.ConvertAll(Values.Whole);
        var (first, end) = bounds.Count == 1 ? (0, bounds[0]) : (bounds[0], bounds[1]);
        var stride = bounds.Count > 2 ? bounds[2] : 1;
        return [.. Values.Range(first, end, stride).Select(number => arguments.Budget.Charge<object>(number))];
    }
}
