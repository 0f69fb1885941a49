using System.Globalization;
using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Administrative areas, and the outlines of settlements and regions. Most of them have a node as well, which then
/// carries the name.
/// </summary>
internal sealed class Territories(OsmData data)
{
    /// <summary>From this level down, a territory is a municipality or a part of one.</summary>
    private const int LocalLevel = 7;
    private const int DistrictLevel = 9;

    public static bool IsAdministrative(FeatureSort sort) => sort is { Class: "boundary", Type: "administrative" };

    public static bool IsTerritory(FeatureSort sort, FeatureKind kind) => kind switch
    {
        FeatureKind.Point => IsAdministrative(sort),
        FeatureKind.Line => false,
        _ => IsAdministrative(sort) || IsSettlement(sort) || IsRegion(sort),
    };

    public static bool IsSettlement(FeatureSort sort) => sort.Class == "place"
        && sort.Type is "capital" or "city" or "town" or "village" or "hamlet" or "isolated_dwelling" or "farm"
            or "borough" or "suburb" or "quarter" or "neighbourhood" or "locality";

    public static bool IsRegion(FeatureSort sort) => sort.Class == "place"
        && sort.Type is "country" or "state" or "province" or "region" or "county" or "district" or "municipality";

    /// <summary>Null if the tag is missing, or no number.</summary>
    public static int? LevelOf(object? tag) =>
        int.TryParse(tag as string, CultureInfo.InvariantCulture, out var level) ? level : null;

    /// <summary>
    /// No shape unless the file has all of it. A part of a border does not tell on which side the territory lies.
    /// </summary>
    public Shape OutlineOf(IEnumerable<long> ways)
    {
        List<double[]> paths = [];
        foreach (var id in ways.Distinct())
        {
            if (data.Ways.Find(id) is not { } way || WholePath(way) is not { } path)
                return Shape.None;
            paths.Add(path);
        }

        var rings = Multipolygons.Join(paths, keepDirection: false);
        return rings.Count > 0 && rings.TrueForAll(Multipolygons.IsClosed) ? RingNesting.ToArea(rings) : Shape.None;
    }

    /// <summary>The id of the member that is labelled in the territory's stead, if there is one.</summary>
    public string? NodeThatNames(OsmThing territory, OsmAnchors anchors)
    {
        if (PlaceAt(anchors.Label) is { } label)
            return label.Feature.Id;
        return PlaceAt(anchors.Seat) is { } seat && AreOne(territory, seat) ? seat.Feature.Id : null;
    }

    private static bool AreOne(OsmThing territory, OsmThing seat)
    {
        if (territory.Name == seat.Name)
            return true;

        // A district's node is the district itself, however the two are spelt.
        var level = LevelOf(territory.Feature.Fields.GetValueOrDefault("admin_level"));
        if (level >= DistrictLevel && seat.Sort.Type is "borough" or "suburb" or "quarter" or "neighbourhood")
            return true;

        // "Borough of Eastby" says nothing that its seat "Eastby" does not.
        var isLocal = level >= LocalLevel || IsSettlement(territory.Sort);
        return isLocal && HasWords(territory.Name!, seat.Name!);
    }

    private static bool HasWords(string name, string words) => $" {name} ".Contains($" {words} ", StringComparison.Ordinal);

    private double[]? WholePath(OsmElement way) =>
        data.Positions.Stretches(way.References) is [var path] && path.Length == 2 * way.References.Length ? path : null;

    private OsmThing? PlaceAt(long? node)
    {
        if (node is null || data.Nodes.Find(node.Value)?.Feature is not { Sort.Class: "place" } feature)
            return null;
        var place = new OsmThing(feature, data.Layer.Schema);
        return place.Name is null ? null : place;
    }
}
