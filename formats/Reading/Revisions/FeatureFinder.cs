using System.Buffers;
using System.Text.Json;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>How a pins file or an earlier result names a feature.</summary>
internal readonly record struct FeatureKey(string? Layer, string? Id, string? Text, Role Role = Role.Name)
{
    public static FeatureKey From(JsonElement entry) =>
        new(Member(entry, "layer"), Member(entry, "feature_id"), Member(entry, "text"), RoleOf(Member(entry, "role")));

    /// <summary>A template makes a text of parts: its lines, or what stands before a bracket.</summary>
    public string[] TextParts => (Text ?? "").Split(['\n', '(', ')', '/', ','], StringSplitOptions.TrimEntries);

    public override string ToString() => (Layer is null ? "" : $"{Layer}/") + Id + (Text is null ? "" : $" ({Text})");

    public static Role RoleOf(string? word) => word switch
    {
        null or "" => Role.Name,
        "shield" => Role.Shield,
        "left" => Role.Left,
        "right" => Role.Right,
        _ => throw new FormatException($"\"role\" must be shield, left or right, not '{ReadContext.Shorten(word)}'."),
    };

    private static string? Member(JsonElement entry, string name) =>
        entry.TryGetProperty(name, out var value) && value.ValueKind is JsonValueKind.String or JsonValueKind.Number
            ? value.ToString()
            : null;
}

/// <summary>Finds features again after an edit. Ids may be row numbers, which shift, so the text and the place count too.</summary>
internal sealed class FeatureFinder(
    List<MapFeature> features, IEnumerable<string> layerNames, IReadOnlyList<string> languages)
{
    private static readonly SearchValues<char> RowNumberSigns = SearchValues.Create("0123456789.");

    private readonly ILookup<string, int> byId = Enumerable.Range(0, features.Count).ToLookup(index => features[index].Id);
    private readonly ILookup<string?, int> byText = features.Index()
        .SelectMany(each => NamesOf(each.Item, languages).Select(name => (Name: name, each.Index)))
        .ToLookup(each => each.Name, each => each.Index);

    private readonly HashSet<string> layers = [.. layerNames];

    /// <summary>Those that match are replaced in this list.</summary>
    public List<MapFeature> Features => features;

    private ILookup<string?, int> LinesByField => field ??= ByField(feature => feature.Kind == FeatureKind.Line);

    private ILookup<string?, int> RowsByField => field ??= ByField(HasRowNumber);

    /// <summary>Whether its id may be only the number of its row, such as 12, or "12.1" for a row's second label.</summary>
    public static bool HasRowNumber(MapFeature feature) =>
        feature.IdIsNumber || !feature.Id.AsSpan().ContainsAnyExcept(RowNumberSigns);

    /// <summary>Its text, and its names in the languages of a web map.</summary>
    public static IEnumerable<string?> NamesOf(MapFeature feature, IReadOnlyList<string> languages) =>
        languages.Select(language => Editions.NameIn(language, feature.Fields) ?? feature.Text)
            .Prepend(feature.Text)
            .Distinct();

    public static IEnumerable<string?> TextsInFieldsOf(MapFeature feature) =>
        feature.Fields.Values.Select(TextTemplate.TextOf);

    /// <summary>The features with this id, whatever their text.</summary>
    public IEnumerable<int> WithId(FeatureKey key) => byId[key.Id ?? ""].Where(index => IsInLayer(index, key));

    /// <summary>The features with this text, whatever their id. That of a line's other labels is in some field.</summary>
    public IEnumerable<int> WithText(FeatureKey key)
    {
        if (key.Text is null)
            return [];

        var named = (key.Role == Role.Name ? byText : LinesByField)[key.Text].Where(index => IsInLayer(index, key));
        if (key.Role != Role.Name || named.Any())
            return named;

        // A style may have taken the text from other fields. Only a row number needs those to find its feature.
        return RowsByField[key.Text.Split('\n')[0]]
            .Where(index => IsInLayer(index, key) && IsInFields(index, key.Text));
    }

    /// <summary>The features with both its id and its text.</summary>
    public IEnumerable<int> WithBoth(FeatureKey key) => WithId(key).Where(index => IsInFields(index, key.Text)
        || (key.Role == Role.Name && NamesOf(features[index], languages).Contains(key.Text)));

    /// <summary>The single points of its layer that lie within half a px of a spot.</summary>
    public IEnumerable<int> At(FeatureKey key, Spot spot) => Enumerable.Range(0, features.Count).Where(
        index => features[index].Geometry is Point && Distance(index, spot.X, spot.Y) < 0.5 && IsInLayer(index, key));

    /// <summary>The features whose text is one line of this text, or the part before a bracket.</summary>
    public IEnumerable<int> WithinText(FeatureKey key) => key.TextParts.SelectMany(part => WithText(key with { Text = part }));

    /// <summary>
    /// Whether the text is still on the map, but under another id, which shows that ids are row numbers that have shifted.
    /// </summary>
    public bool HasMoved(FeatureKey key) =>
        key.Id is not null && !WithBoth(key).Any() && WithText(key).Any();

    public double Distance(int index, double x, double y)
    {
        var geometry = features[index].Geometry;
        return geometry is Point point
            ? double.Hypot(point.X - x, point.Y - y)
            : geometry.Distance(geometry.Factory.CreatePoint(new Coordinate(x, y)));
    }

    /// <summary>Whether the feature's box comes within this many pixels of a spot.</summary>
    public bool IsNear(int index, double x, double y, double reach) =>
        features[index].Geometry.EnvelopeInternal.Intersects(new Envelope(x - reach, x + reach, y - reach, y + reach));

    /// <summary>Some of the features, by each text in their fields.</summary>
    private ILookup<string?, int> ByField(Predicate<MapFeature> isWanted) => features.Index()
        .Where(each => isWanted(each.Item))
        .SelectMany(each => TextsInFieldsOf(each.Item).Distinct().Select(text => (Text: text, each.Index)))
        .ToLookup(each => each.Text, each => each.Index);

    /// <summary>Whether each line of the text is one of the feature's fields.</summary>
    private bool IsInFields(int index, string? text) =>
        text is not null && text.Split('\n').All(TextsInFieldsOf(features[index]).Contains);

    // A layer is named after its file, and an edited file is often saved under a new name.
    private bool IsInLayer(int index, FeatureKey key) =>
        key.Layer is null || features[index].Layer == key.Layer || (layers.Count == 1 && !layers.Contains(key.Layer));
}
