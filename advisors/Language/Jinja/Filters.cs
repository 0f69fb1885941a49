using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using static MapLabel.Advisors.Language.Jinja.Values;

namespace MapLabel.Advisors.Language.Jinja;

/// <summary>
/// What may follow a bar, and what may follow "is". An unknown name fails only when it is reached, so a template's
/// branches for tools may use any.
/// </summary>
internal static class Filters
{
    public static object? Apply(string name, object? value, Arguments arguments) => name switch
    {
        "trim" => Methods.Call(Text(value), "strip", arguments),
        "upper" or "lower" or "title" or "capitalize" or "replace" => Methods.Call(Text(value), name, arguments),
        "string" or "safe" => Text(value),
        "int" => Integer(value),
        "length" or "count" => (long)Items(value).Count,
        "list" => Items(value),
        "first" => Member(Items(value), 0L),
        "last" => Member(Items(value), -1L),
        "reverse" => Slice(value, null, null, -1L),
        "items" => Pairs(value),
        "dictsort" => Pairs(value).OrderBy(pair => Member(pair, 0L), Comparer<object?>.Create(Compare)).ToList(),
        "join" => Methods.Join(Text(arguments.Get(0, "d", "")), Items(value)),
        "default" or "d" => IsMissing(value, arguments) ? arguments.Get(0, "default_value", "") : value,
        "tojson" when arguments.Get(0, "indent") is null => Json(value),
        "map" => Items(value).ConvertAll(item => Mapped(item, arguments)),
        "select" or "reject" => Items(value).FindAll(item => Passes(item, arguments) == (name == "select")),
        "selectattr" or "rejectattr" => Items(value).FindAll(
            item => Passes(Member(item, arguments.Placed[0]), arguments.After(1)) == (name == "selectattr")),
        _ => throw new TemplateException($"the filter '{name}' is not known"),
    };

    public static bool Test(string name, object? value, Arguments arguments) => name switch
    {
        "defined" => value != Undefined,
        "undefined" => value == Undefined,
        "none" => value is null,
        "true" => value is true,
        "false" => value is false,
        "boolean" => value is bool,
        "integer" => value is long,
        "float" => value is double,
        "number" => value is long or double or bool,
        "string" => value is string,
        "mapping" => value is Mapping,
        "iterable" or "sequence" => value is string or List<object?> or Mapping || value == Undefined,
        "callable" => value is Function,
        "even" => int.IsEvenInteger(Whole(value)),
        "odd" => int.IsOddInteger(Whole(value)),
        "equalto" or "eq" or "==" or "sameas" => AreEqual(value, arguments.Placed[0]),
        "ne" or "!=" => !AreEqual(value, arguments.Placed[0]),
        "in" => Contains(arguments.Placed[0], value),
        _ => throw new TemplateException($"the test '{name}' is not known"),
    };

    private static bool IsMissing(object? value, Arguments arguments) =>
        arguments.Flag(1, "boolean") ? !IsTrue(value) : value == Undefined;

    private static long Integer(object? value) => value is long or double or bool
        ? (long)Number(value)
        : long.TryParse(Text(value), CultureInfo.InvariantCulture, out var number) ? number : 0;

    private static object? Mapped(object? item, Arguments arguments) => arguments.Budget.Charge(
        arguments.Named.TryGetValue("attribute", out var key)
            ? Member(item, key)
            : Apply(arguments.Text(0), item, arguments.After(1)));

    private static bool Passes(object? item, Arguments arguments) =>
        arguments.Budget.Charge(arguments.Placed).Count == 0
            ? IsTrue(item)
            : Test(arguments.Text(0), item, arguments.After(1));

    /// <summary>Spaced as Python writes it, which is what models were trained on.</summary>
    private static string Json(object? value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        string text => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"",
        List<object?> list => $"[{string.Join(", ", list.Select(Json))}]",
        Mapping mapping =>
            $"{{{string.Join(", ", mapping.Select(pair => $"{Json(Text(pair.Key))}: {Json(pair.Value)}"))}}}",
        _ => Text(value),
    };
}
