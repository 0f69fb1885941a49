using System.Globalization;

namespace MapLabel.Advisors.Language.Jinja;

/// <summary>A dictionary, or a namespace.</summary>
internal sealed class Mapping : OrderedDictionary<object, object?>;

/// <summary>
/// Python's rules for a template's values. A value is null, <see cref="Undefined"/>, a bool, a long, a double, a
/// string, a list of values, a <see cref="Mapping"/> or a <see cref="Function"/>.
/// </summary>
internal static class Values
{
    public static object Undefined { get; } = new();

    public static bool IsTrue(object? value) => value switch
    {
        null or false or 0L or 0.0 or "" or List<object?> { Count: 0 } or Mapping { Count: 0 } => false,
        _ => value != Undefined,
    };

    public static string Text(object? value) => value switch
    {
        null => "None",
        string text => text,
        double number => number.ToString("0.0###############", CultureInfo.InvariantCulture),
        bool or long => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        List<object?> list => $"[{string.Join(", ", list.Select(Quoted))}]",
        Mapping mapping =>
            $"{{{string.Join(", ", mapping.Select(pair => $"{Quoted(pair.Key)}: {Quoted(pair.Value)}"))}}}",
        _ => "",
    };

    public static int Whole(object? value) => checked((int)(value as long? ?? throw new InvalidCastException()));

    public static double Number(object? value) =>
        value is long or double or bool
            ? Convert.ToDouble(value, CultureInfo.InvariantCulture)
            : throw new InvalidCastException();

    public static List<object?> Items(object? value) => value switch
    {
        List<object?> list => [.. list],
        Mapping mapping => [.. mapping.Keys],
        string text => [.. text.EnumerateRunes().Select(letter => letter.ToString())],
        _ => value is null || value == Undefined ? [] : throw new InvalidCastException(),
    };

    public static List<object?> Pairs(object? value) =>
        [.. Items(value).Select(key => new List<object?> { key, Member(value, key) })];

    public static bool AreEqual(object? left, object? right) => (left, right) switch
    {
        (long or double or bool, long or double or bool) => Number(left) == Number(right),
        (List<object?> first, List<object?> second) =>
            first.Count == second.Count && first.Zip(second, AreEqual).All(same => same),
        (Mapping first, Mapping second) =>
            first.Count == second.Count && first.All(pair => AreEqual(pair.Value, Member(second, pair.Key))),
        _ => Equals(left, right),
    };

    public static int Compare(object? left, object? right) => (left, right) switch
    {
        (string first, string second) => string.CompareOrdinal(first, second),
        _ => Number(left).CompareTo(Number(right)),
    };

    public static bool Contains(object? whole, object? part) => whole is string text
        ? text.Contains(Text(part), StringComparison.Ordinal)
        : Items(whole).Exists(item => AreEqual(item, part));

    public static object? Member(object? value, object? key)
    {
        if (value is Mapping mapping && key is not null)
            return mapping.GetValueOrDefault(key, Undefined);
        if (value is not (string or List<object?>) || key is not long index)
            return Undefined;

        var items = Items(value);
        var place = index < 0 ? index + items.Count : index;
        return place >= 0 && place < items.Count ? items[(int)place] : Undefined;
    }

    public static object Slice(object? value, object? start, object? stop, object? step)
    {
        var items = Items(value);
        var stride = step is null ? 1 : Whole(step);
        ArgumentOutOfRangeException.ThrowIfZero(stride);
        var (least, most) = stride > 0 ? (0, items.Count) : (-1, items.Count - 1);
        int Place(object bound) => Math.Clamp(Whole(bound) + (Whole(bound) < 0 ? items.Count : 0), least, most);

        var first = start is not null ? Place(start) : stride > 0 ? least : most;
        var end = stop is not null ? Place(stop) : stride > 0 ? most : least;
        List<object?> taken = [.. Range(first, end, stride).Select(place => items[(int)place])];
        return value is string ? string.Concat(taken) : taken;
    }

    public static IEnumerable<long> Range(long first, long end, long stride)
    {
        for (var number = first; stride > 0 ? number < end : number > end; number += stride)
            yield return number;
    }

    private static string Quoted(object? value) => value is string text ? $"'{text}'" : Text(value);
}
