using System.Globalization;
using MapLabel.Datasets.Learning.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;

namespace MapLabel.Datasets.Learning.Keys;

/// <summary>Finds the templates that could have given labels their texts.</summary>
internal static class Templates
{
    private const int MostTemplates = 10;
    private const int MostFallbacks = 3;
    private const int LongestWording = 12;

    /// <summary>Words round a field are only a template if so many labels have them.</summary>
    private const int FewestUses = 2;

    private static readonly string[] NumberFormats = ["0", "0.0", "#,##0"];

    /// <summary>
    /// Each alone, and with another to fall back on. Of those that fit equally, the earlier is the likelier.
    /// </summary>
    public static List<string[]> Of(IReadOnlyList<Match> matches, bool fallsBackOnName)
    {
        var names = matches.SelectMany(match => match.Feature.Text is { } name ? Whole(name, match.Feature) : [])
            .Commonest(1);
        var all = matches.SelectMany(match => Of(match.Label.Name ?? match.Label.Text, match.Feature));
        var found = all.Commonest(MostTemplates, FewestUses);

        // A rare template, such as that of a few peaks, must not be crowded out by the translations of common names.
        var unusual = matches.Where(
            match => Spellings.KeyOf(match.Label.Name ?? match.Label.Text) != Spellings.KeyOf(match.Feature.Text ?? ""))
            .SelectMany(match => Of(match.Label.Name ?? match.Label.Text, match.Feature))
            .Commonest(MostTemplates, FewestUses);
        var own = fallsBackOnName ? names : [];
        var others = unusual.Union(fallsBackOnName ? [] : found).Except(own).ToList();
        return
        [
            .. own.Select(name => new[] { name }),
            .. others.SelectMany(other => own.Select(name => new[] { other, name })),
            .. others.Select(other => new[] { other }),
            .. own.SelectMany(name => others.Take(MostFallbacks).Select(other => new[] { name, other })),
            .. from first in others.Take(MostFallbacks)
               from second in others.Take(MostFallbacks)
               where first != second
               select own.Prepend(second).Prepend(first).ToArray(),
        ];
    }

    private static List<string> Of(string text, MapFeature feature) =>
        Whole(text, feature).ToList() is [_, ..] whole
            ? whole
            : Composed(text, feature) is { } composed ? [composed] : [];

    private static IEnumerable<string> Whole(string text, MapFeature feature)
    {
        var key = Spellings.KeyOf(text);
        return ValuesOf(feature).Where(value => Spellings.KeyOf(value.Text) == key)
            .DistinctBy(value => value.Field).Select(value => value.Template);
    }

    /// <summary>The text with each field's value, longest first, replaced by the field.</summary>
    private static string? Composed(string text, MapFeature feature)
    {
        const char Taken = '\0';
        var rest = text.Replace('\n', ' ').ToCharArray();
        SortedDictionary<int, string> fields = [];
        foreach (var (_, template, value) in ValuesOf(feature).OrderByDescending(value => value.Text.Length))
        {
            var start = rest.AsSpan().IndexOf(value, StringComparison.OrdinalIgnoreCase);
            bool IsInWord(int index) => index >= 0 && index < rest.Length && char.IsLetterOrDigit(rest[index])
                && char.IsDigit(rest[index]) == char.IsDigit(index < start ? value[0] : value[^1]);
            if (start < 0 || IsInWord(start - 1) || IsInWord(start + value.Length))
                continue;
            fields[start] = template;
            Array.Fill(rest, Taken, start, value.Length);
        }

        if (fields.Count == 0 || rest.Count(char.IsLetterOrDigit) > LongestWording)
            return null;
        return string.Concat(text.Select((sign, index) => fields.GetValueOrDefault(index) ?? (rest[index], sign) switch
        {
            (Taken, _) => "",
            (_, '{' or '}') => $"{sign}{sign}",
            _ => $"{sign}",
        }));
    }

    /// <summary>
    /// Each field as it is and, if it is a number, as it may be rounded. Short names come first, such as name before
    /// name:en.
    /// </summary>
    private static IEnumerable<(string Field, string Template, string Text)> ValuesOf(MapFeature feature)
    {
        var fields = feature.Fields.Where(field => !field.Key.AsSpan().ContainsAny("{}|"))
            .OrderBy(field => field.Key.Length).ThenBy(field => field.Key, StringComparer.Ordinal);
        foreach (var (field, value) in fields)
        {
            if (TextTemplate.TextOf(value)?.Trim() is not { Length: > 0 } text)
                continue;
            yield return (field, $"{{{field}}}", text);
            foreach (var format in FieldValues.NumberOf(value) is null ? [] : NumberFormats)
                yield return (field, $"{{{field}:{format}}}",
                    FieldValues.NumberOf(value)!.Value.ToString(format, CultureInfo.InvariantCulture));
        }
    }
}
