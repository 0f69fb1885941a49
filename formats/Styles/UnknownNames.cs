using MapLabel.Engine.Settings;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Styles;

/// <summary>
/// Finds the layers and fields that a user's style names and the map lacks. One style may serve many maps, so this is
/// no error, and there is at most one note for layers and one for fields.
/// </summary>
internal static class UnknownNames
{
    private const int MostListed = 4;

    public static IEnumerable<string> Notes(StyleSheet? style, MapCatalog map)
    {
        if (style is null)
            yield break;

        var layers = map.Layers.Select(layer => layer.Name).ToList();
        var unknownLayers = style.Rules
            .Where(rule => !layers.Exists(rule.Conditions.MayCover))
            .SelectMany(rule => rule.Conditions.Layers)
            .Select(name => new Unknown(name, layers));
        if (Listed(unknownLayers) is { } listedLayers)
            yield return $"The style names layers that this map lacks: {listedLayers}.";
        if (Listed(style.Rules.SelectMany(rule => FieldsLacking(rule, map))) is { } listedFields)
            yield return $"The style reads fields that its rules' layers lack: {listedFields}.";
    }

    private static IEnumerable<Unknown> FieldsLacking(StyleRule rule, MapCatalog map)
    {
        // A rule for a sort of feature that is not on this map is meant for another.
        var classes = map.Classes.Select(census => census.Class).Where(rule.Conditions.MayCover);
        var reached = classes.Select(features => features.Layer).ToHashSet();
        if (reached.Count == 0)
            return [];

        var layers = map.Layers.Where(layer => reached.Contains(layer.Name));
        var fields = layers.SelectMany(layer => layer.Fields).ToHashSet(StringComparer.OrdinalIgnoreCase);

        // A template may name missing fields, so long as it has others to fall back on.
        var unfilled = rule.Templates.Where(template => !template.CanFill(fields.Contains));
        var read = rule.Conditions.Fields.Concat(unfilled.SelectMany(template => template.Fields));
        return read.Where(name => !fields.Contains(name)).Select(name => new Unknown(name, fields));
    }

    /// <summary>Null if there are none.</summary>
    private static string? Listed(IEnumerable<Unknown> unknown)
    {
        var all = unknown.DistinctBy(each => each.Name, StringComparer.OrdinalIgnoreCase).ToList();
        var rest = all.Count > MostListed ? $" and {all.Count - MostListed:N0} more" : "";
        return all.Count == 0 ? null : string.Join(", ", all.Take(MostListed).Select(Described)) + rest;
    }

    private static string Described(Unknown unknown)
    {
        var name = $"'{ReadContext.Shorten(unknown.Name)}'";
        var nearest = Spelling.Nearest(unknown.Name, unknown.Known.Order(StringComparer.Ordinal));
        return nearest is null ? name : $"{name} (the nearest is '{ReadContext.Shorten(nearest)}')";
    }

    private sealed record Unknown(string Name, IEnumerable<string> Known);
}
