using MapLabel.Engine.Maps;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>OpenStreetMap parts several names in one tag with semicolons, which no map prints.</summary>
internal static class OsmNames
{
    /// <summary>A name along a line cannot be broken.</summary>
    private const string AlongLine = " / ";

    public static bool IsNameKey(string key) => key.StartsWith("name", StringComparison.Ordinal);

    /// <summary>A tag's value as a map sets it.</summary>
    public static string Parted(string key, string value, FeatureKind kind)
    {
        if (!value.Contains(';') || !(IsNameKey(key) || key.Contains("_name", StringComparison.Ordinal)))
            return value;

        // Two semicolons stand for one that belongs to the name.
        const string Literal = "\0";
        var names = value.Replace(";;", Literal, StringComparison.Ordinal)
            .Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(name => name.Replace(Literal, ";", StringComparison.Ordinal))
            .Distinct()
            .ToList();
        if (names.Count == 0)
            return value;
        return kind == FeatureKind.Line ? string.Join(AlongLine, names) : string.Join(Names.LineSeparator, names);
    }

    /// <summary>The name of a point or an area as it was tagged.</summary>
    public static string AsTagged(string name) => name.Replace(Names.LineSeparator, ';');
}
