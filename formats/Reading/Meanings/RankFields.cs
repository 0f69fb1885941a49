using System.Text.RegularExpressions;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Meanings;

/// <summary>Finds the fields of a layer that tell which names matter most.</summary>
internal static partial class RankFields
{
    public static readonly string[] Capital = ["capital", "is_capital", "adm0cap", "feature_code"];
    public static readonly string[] FirstZoom = ["min_label", "cartography.min_zoom"];
    public static readonly string[] ScaleRank = ["scalerank", "labelrank"];
    public const string CountryPopulation = "pop_est";
    public const string Prominence = "cartography.prominence";

    private static readonly string[] Plain = ["population", "pop_max", "pop", "pop_total", "inhabitants", "einwohner"];
    private static readonly string[] CapitalWords = ["yes", "true", "1", "2", "primary", "pplc"];

    /// <summary>The column, or -1. Of several censuses, the latest counts.</summary>
    public static int Population(FieldSchema schema)
    {
        if (schema.FindAny(Plain) is >= 0 and var column)
            return column;

        var headings = schema.Names
            .Where(name => !name.Equals(CountryPopulation, StringComparison.OrdinalIgnoreCase))
            .Where(name => People().IsMatch(name) && !Derived().IsMatch(name));
        var latest = headings.MaxBy(name => Year().Match(name).Value, StringComparer.Ordinal);
        return latest is null ? -1 : schema.Find(latest);
    }

    public static bool MarksCapital(object? value) =>
        FieldValue.Text(value) is { } word && CapitalWords.Contains(word.Trim().ToLowerInvariant());

    /// <summary>The names of the fields that rank the features of a layer.</summary>
    public static List<string> Among(IReadOnlyList<string> fields)
    {
        var schema = FieldSchema.Of(fields);
        int[] inferring =
        [
            Population(schema), schema.Find(CountryPopulation), schema.FindAny(Capital), schema.Find(Prominence),
            schema.FindAny(FirstZoom), schema.FindAny(ScaleRank), schema.FindAny("wikidata", "wikipedia"),
        ];
        var given = schema.Find("importance");
        int[] columns = [schema.Find("priority"), .. given >= 0 ? [given] : inferring];
        return [.. columns.Where(column => column >= 0).Select(column => schema.Names[column])];
    }

    [GeneratedRegex(
        @"(?<!\p{L})(pop|populations?|popolazione|popula[cç][aã]o|poblaci[oó]n|(in)?habitante?s|residents"
        + @"|einwohner(zahl)?|inwoners|население|人口)(?!\p{L})",
        RegexOptions.IgnoreCase)]
    private static partial Regex People();

    /// <summary>What makes a heading a figure about a population, and not the number of people.</summary>
    [GeneratedRegex(
        @"%|/|dens|dichte|growth|change|percent|(?<!\p{L})(pct|rate|ratio|share|rank|class|per|km|sq|male|female|year|"
        + @"date|source|code|id|min|other|age|aged|up)(?!\p{L})",
        RegexOptions.IgnoreCase)]
    private static partial Regex Derived();

    [GeneratedRegex(@"\d{4}")]
    private static partial Regex Year();
}
