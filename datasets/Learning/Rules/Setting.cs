using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace MapLabel.Datasets.Learning.Rules;

/// <summary>Writes style keys as a person would.</summary>
internal static class Setting
{
    public static string Of(string key, object? value) => $"\"{key}\": {JsonOf(value)}";

    public static string JsonOf(object? value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        double number => number.ToString(CultureInfo.InvariantCulture),
        string text => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"",
        IEnumerable<string> texts => $"[{string.Join(", ", texts.Select(JsonOf))}]",
        _ => throw new ArgumentException($"A style has no value such as {value}.", nameof(value)),
    };

    /// <summary>An enum's members as a style names them.</summary>
    public static string[] Words<T>(IEnumerable<T> members)
        where T : struct, Enum => [.. members.Select(member => member.ToString().ToLowerInvariant())];
}
