using MapLabel.Engine.Maps;

namespace MapLabel.Engine.Work;

/// <summary>
/// A web map in several languages has one edition of its labels for each. Editions are solved apart, and share the base
/// map.
/// </summary>
internal static class Editions
{
    /// <summary>Stands for the names as the data gives them.</summary>
    public const string Local = "local";

    /// <summary>
    /// A feature's name in a language, from a field such as <c>name:fr</c> or <c>name_fr</c>. Null if it has none.
    /// </summary>
    public static string? NameIn(string language, IReadOnlyDictionary<string, object> fields)
    {
        if (language == Local)
            return null;

        // Shapefiles, and tiles made from them, often have their fields in capitals.
        var name = fields.GetValueOrDefault($"name:{language}")
            ?? fields.GetValueOrDefault($"name_{language}")
            ?? fields.GetValueOrDefault($"NAME_{language.ToUpperInvariant()}");
        return name is string text && !Names.IsBlank(text) ? text : null;
    }

    /// <summary>
    /// The feature as an edition has it. A style's templates find its name in that language as <c>name</c>.
    /// </summary>
    public static MapFeature Of(MapFeature feature, string language, int edition)
    {
        var numbered = feature with
        {
            Key = KeyIn(edition, feature.Key),
            Edition = edition,
            Earlier = feature.Earlier?.Where(label => label.Life?.Edition == edition).ToArray(),
        };
        if (NameIn(language, feature.Fields) is not { } name)
            return numbered;

        var fields = new Dictionary<string, object>(feature.Fields, StringComparer.OrdinalIgnoreCase);
        fields["name"] = name;
        return numbered with { Text = feature.Text is null ? null : name, Fields = fields };
    }

    /// <summary>Whether some field could hold names in a language.</summary>
    public static bool IsAmong(string language, IEnumerable<string> fields) => language == Local
        || fields.Intersect([$"name:{language}", $"name_{language}"], StringComparer.OrdinalIgnoreCase).Any();

    public static string NoteOnMissing(string language) =>
        $"No feature has a field name:{language} or name_{language}, so the map in {language} has the usual names.";

    /// <summary>The first edition keeps its keys.</summary>
    public static ulong KeyIn(int edition, ulong key) => edition == 0 ? key : new ContentHash(key).With(edition).Value;
}
