using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Osm;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Meanings;

/// <summary>Gives a feature its class and type in OpenStreetMap's words, from evident fields or else from its layer's name.</summary>
internal sealed class FeatureSorter(SourceLayer layer)
{
    private const FeatureKind Point = FeatureKind.Point, Line = FeatureKind.Line, Area = FeatureKind.Area;

    // The first row with a word of the value decides. A type of "*" is the word itself.
    private static readonly (FeatureKind Kind, string Words, string Class, string Type)[] Vocabulary =
    [
        (Point, "capital", "place", "capital"),
        (Point, "city town village hamlet suburb neighbourhood island country state sea ocean", "place", "*"),
        (Point, "peak mountain summit", "natural", "peak"),
        (Point, "airport", "aeroway", "aerodrome"),
        (Point, "place settlement", "place", ""),
        (Line, "river canal stream", "waterway", "*"),
        (Line, "waterway watercourse lake", "waterway", "river"),
        (Line, "coast coastline", "natural", "coastline"),
        (Line, "boundary border", "boundary", "administrative"),
        (Line, "rail railway railroad", "railway", "rail"),
        (Line, "motorway trunk primary secondary tertiary residential service footway cycleway path track", "highway", "*"),
        (Line, "road street highway", "highway", ""),
        (Area, "lake reservoir water pond river", "natural", "water"),
        (Area, "ocean sea", "natural", "sea"),
        (Area, "country state county municipality parcel", "boundary", "*"),
        (Area, "sovereignty dependency world", "boundary", "country"),
        (Area, "province canton", "boundary", "state"),
        (Area, "commune", "boundary", "municipality"),
        (Area, "lot cadastre", "boundary", "parcel"),
        (Area, "park garden", "leisure", "*"),
        (Area, "forest wood", "natural", "wood"),
        (Area, "building", "building", "yes"),
        (Area, "land", "natural", "land"),
    ];

    private readonly int classColumn = layer.Schema.Find("class");
    private readonly int typeColumn = layer.Schema.FindAny("subclass", "featurecla", "fclass", "type", "category", "kind");
    private readonly bool hasPopulation = RankFields.Population(layer.Schema) >= 0;
    private readonly int capitalColumn = layer.Schema.FindAny(RankFields.Capital);
    private readonly OvertureSorts? overture = OvertureSorts.IsOverture(layer.Schema) ? new(layer.Schema) : null;
    private readonly int[] tagColumns = TagColumns(layer.Schema);
    private readonly Dictionary<string, FeatureSort>?[] known = new Dictionary<string, FeatureSort>[3];
    private (object? Class, object? Type, FeatureKind Kind, FeatureSort? Sort) last;

    public FeatureSort Of(SourceFeature feature)
    {
        if (overture?.Of(feature) is { } translated)
            return translated;

        var sort = ByClassAndType(feature);
        var isPlainPlace = feature.Shape.Kind == Point && sort is { Class: "place", Type: "" };
        var isCapital = isPlainPlace && RankFields.MarksCapital(feature.Fields.At(capitalColumn));
        return isCapital ? sort with { Type = "capital" } : sort;
    }

    private FeatureSort ByClassAndType(SourceFeature feature)
    {
        // Overture's type names its table, and says nothing of a feature.
        var (broad, narrow, kind) = (feature.Fields.At(classColumn), overture is null ? feature.Fields.At(typeColumn) : null,
            feature.Shape.Kind);
        for (var i = 0; broad is null && i < tagColumns.Length; i++)
        {
            if (feature.Fields.At(tagColumns[i]) is string value && value.Length > 0 && !value.AsSpan().ContainsAnyExcept(TagLetters))
                (broad, narrow) = (layer.Schema.Names[tagColumns[i]], value);
        }
        if (last.Sort is not null && Equals(broad, last.Class) && Equals(narrow, last.Type) && kind == last.Kind)
            return last.Sort;

        var sorts = known[(int)kind] ??= [];
        var key = $"{broad}\n{narrow}";
        if (!sorts.TryGetValue(key, out var sort))
            sorts[key] = sort = Derive(Lower(broad), Lower(narrow), kind);
        last = (broad, narrow, kind, sort);
        return sort;
    }

    private static ReadOnlySpan<char> TagLetters => "abcdefghijklmnopqrstuvwxyz_";

    private static int[] TagColumns(FieldSchema schema)
    {
        var columns = new List<int>();
        foreach (var key in OsmSorts.Keys)
        {
            if (schema.Find(key) is >= 0 and var column)
                columns.Add(column);
        }
        return columns.ToArray();
    }

    private static string Lower(object? value) => FieldValue.Text(value)?.Trim().ToLowerInvariant() ?? "";

    private FeatureSort Derive(string broad, string narrow, FeatureKind kind)
    {
        if (Array.IndexOf(OsmSorts.Keys, broad) >= 0)
            return new(broad, narrow);
        // Natural Earth's: only an admin-0 capital is a country's.
        if (kind == Point && narrow.StartsWith("admin-", StringComparison.Ordinal))
            return new("place", narrow == "admin-0 capital" ? "capital" : "city");
        if (broad.Length > 0)
            return narrow.Length == 0 && Match(broad, kind) is { } named ? named : new(broad, narrow);

        // Points that have people living in them are settlements, whatever their file is called.
        var byLayer = Match(layer.Name.ToLowerInvariant(), kind);
        if (kind == Point && hasPopulation)
            byLayer ??= new FeatureSort("place", "");
        return Match(narrow, kind)
            ?? (byLayer is null ? new("", narrow) : byLayer.Type.Length == 0 ? byLayer with { Type = narrow } : byLayer);
    }

    private static FeatureSort? Match(string value, FeatureKind kind)
    {
        var words = Array.ConvertAll(value.Split(['_', '-', ' ', '.', '/'], StringSplitOptions.RemoveEmptyEntries), Singular);
        foreach (var row in Vocabulary)
        {
            if (row.Kind == kind && Array.Find(row.Words.Split(' '), words.Contains) is { } word)
                return new(row.Class, row.Type == "*" ? word : row.Type);
        }
        return null;
    }

    private static string Singular(string word) => word.EndsWith("ies", StringComparison.Ordinal) ? word[..^3] + "y" : word.TrimEnd('s');
}
