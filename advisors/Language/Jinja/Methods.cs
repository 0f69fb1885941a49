using System.Globalization;
using static MapLabel.Advisors.Language.Jinja.Values;

namespace MapLabel.Advisors.Language.Jinja;

/// <summary>Python's methods of strings, lists and dictionaries.</summary>
internal static class Methods
{
    public static object? Call(object? value, string name, Arguments arguments) => (value, name) switch
    {
        (string text, _) => OfText(text, name, arguments),
        (Mapping, "items") => Pairs(value),
        (Mapping, "keys") => Items(value),
        (Mapping mapping, "values") => mapping.Values.ToList(),
        (Mapping mapping, "get") =>
            mapping.GetValueOrDefault(arguments.Placed[0] ?? Undefined, arguments.Get(1, "default")),
        (List<object?> list, "append") => Append(list, arguments),
        (List<object?> list, "pop") => Pop(list, Whole(arguments.Get(0, "index", -1L))),
        _ => throw Unknown(name),
    };

    private static object OfText(string text, string name, Arguments arguments)
    {
        var trimmed = (arguments.Get(0, "chars") as string)?.ToCharArray();
        return name switch
        {
            "strip" => text.Trim(trimmed),
            "lstrip" => text.TrimStart(trimmed),
            "rstrip" => text.TrimEnd(trimmed),
            "upper" => text.ToUpperInvariant(),
            "lower" => text.ToLowerInvariant(),
            "title" => CultureInfo.InvariantCulture.TextInfo.ToTitleCase(text.ToLowerInvariant()),
            "capitalize" => text == "" ? "" : char.ToUpperInvariant(text[0]) + text[1..].ToLowerInvariant(),
            "startswith" => Choices(arguments).Any(start => text.StartsWith(start, StringComparison.Ordinal)),
            "endswith" => Choices(arguments).Any(end => text.EndsWith(end, StringComparison.Ordinal)),
            "find" => (long)text.IndexOf(arguments.Text(0), StringComparison.Ordinal),
            "split" => Split(text, arguments.Get(0, "sep") as string, Whole(arguments.Get(1, "maxsplit", -1L))),
            "replace" => Join(arguments.Text(1), Split(text, arguments.Text(0), Whole(arguments.Get(2, "count", -1L)))),
            "join" => Join(text, Items(arguments.Placed[0])),
            _ => throw Unknown(name),
        };
    }

    public static string Join(string separator, List<object?> items)
    {
        Budget.Allow((long)separator.Length * items.Count);
        return string.Join(separator, items.Select(Text));
    }

    private static List<object?> Split(string text, string? separator, int mostCuts)
    {
        var mostParts = mostCuts < 0 ? int.MaxValue : mostCuts + 1;
        return separator is null
            ? [.. text.Split((char[]?)null, mostParts, StringSplitOptions.RemoveEmptyEntries)]
            : [.. text.Split(separator, mostParts)];
    }

    private static IEnumerable<string> Choices(Arguments arguments) =>
        arguments.Placed[0] is List<object?> choices ? choices.Select(Text) : [arguments.Text(0)];

    private static object? Append(List<object?> list, Arguments arguments)
    {
        list.Add(arguments.Placed[0]);

        // This finds a list that now holds itself.
        arguments.Budget.Charge(list);
        return null;
    }

    private static object? Pop(List<object?> list, int index)
    {
        var item = Member(list, (long)index);
        list.RemoveAt(index < 0 ? list.Count + index : index);
        return item;
    }

    private static TemplateException Unknown(string name) => new($"the method '{name}' is not known");
}
