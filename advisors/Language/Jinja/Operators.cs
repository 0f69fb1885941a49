using static MapLabel.Advisors.Language.Jinja.Values;

namespace MapLabel.Advisors.Language.Jinja;

internal static class Operators
{
    public static object Apply(string symbol, object? left, object? right) => (symbol, left, right) switch
    {
        ("==", _, _) => AreEqual(left, right),
        ("!=", _, _) => !AreEqual(left, right),
        ("<", _, _) => Compare(left, right) < 0,
        ("<=", _, _) => Compare(left, right) <= 0,
        (">", _, _) => Compare(left, right) > 0,
        (">=", _, _) => Compare(left, right) >= 0,
        ("in", _, _) => Contains(right, left),
        ("not in", _, _) => !Contains(right, left),
        ("~", _, _) or ("+", string, string) => Text(left) + Text(right),
        ("+", List<object?> first, List<object?> second) => first.Concat(second).ToList(),
        ("*", string text, long) => Repeated(text, Whole(right)),
        (not "/", long, long) => (object)checked((long)Calculate(symbol, Number(left), Number(right))),
        _ => Calculate(symbol, Number(left), Number(right)),
    };

    public static string Repeated(string text, int times)
    {
        Budget.Allow((text.Length + 1L) * times);
        return string.Concat(Enumerable.Repeat(text, Math.Max(times, 0)));
    }

    private static double Calculate(string symbol, double left, double right) => symbol switch
    {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left / right,
        "//" => Math.Floor(left / right),
        _ => left - right * Math.Floor(left / right),
    };
}
