using System.Collections;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Formats.Tests.StyleFiles;

/// <summary>Writes the tables of docs/styles.md from the table of keys.</summary>
internal static class StyleManual
{
    private const string Start =
        "<!-- Written from StyleKeys.cs: run StyleFileTests with UPDATE_SCHEMA=1. -->\n";
    private const string End = "<!-- End of the written tables. -->";

    public static string Refresh(string manual)
    {
        var before = manual[..(manual.IndexOf(Start) + Start.Length)];
        var after = manual[manual.IndexOf(End)..];
        var tables = Enum.GetValues<StyleTopic>().Select(Table);
        return $"{before}\n{string.Join('\n', tables)}\n{after}";
    }

    private static string Table(StyleTopic topic)
    {
        var heading = topic switch
        {
            StyleTopic.Lettering => "Text and type",
            StyleTopic.AnyLabel => "Any label",
            StyleTopic.Others => "Relations to other features",
            StyleTopic.Feature => "The feature itself",
            _ => $"{topic}",
        };
        var table = new StringBuilder($"### {heading}\n\n| Key | Default | Meaning |\n|---|---|---|\n");
        foreach (var key in StyleKeys.All.Where(key => key.Topic == topic))
        {
            var meaning = $"{key.ManualText ?? key.Meaning} {ChoicesOf(key)}".Trim().TrimEnd('.').Replace("|", "\\|");
            table.Append($"| `{key.Name}` | {DefaultOf(key)} | {meaning} |\n");
        }
        return table.ToString();
    }

    private static string DefaultOf(StyleKey key)
    {
        var propertyName = char.ToUpperInvariant(key.Name[0]) + key.Name[1..];
        var value = typeof(LabelStyle).GetProperty(propertyName)?.GetValue(LabelStyle.Default);
        var shown = Show(value);
        return shown.Length > 0 ? shown : $"{key.Unset}";
    }

    private static string Show(object value) => value switch
    {
        bool flag => flag ? "`true`" : "`false`",
        string text => $"`{text}`",
        Enum choice => $"`{JsonNamingPolicy.KebabCaseLower.ConvertName($"{choice}")}`",
        IEnumerable items => string.Join(", ", items.Cast<object>().Select(Show)),
        _ => $"{value}",
    };

    private static string ChoicesOf(StyleKey key)
    {
        var schema = JsonNode.Parse(key.Value.Schema());
        while (schema["anyOf"] is JsonArray forms)
            schema = forms[0];
        var choices = (schema["items"] ?? schema)["enum"]?.AsArray() ?? [];
        return choices.Count == 0 ? "" : $"Values: {string.Join(", ", choices.Select(choice => $"`{choice}`"))}.";
    }
}
