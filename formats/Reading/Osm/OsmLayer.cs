using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Scenes;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>An element that the map shows.</summary>
internal sealed class OsmThing(string id, OsmTags tags, FeatureSort sort, Shape shape)
{
    public string Id => id;

    public OsmTags Tags => tags;

    public FeatureSort Sort { get; set; } = sort;

    public Shape Shape => shape;

    public Envelope Extent { get; } = shape.Extent();

    /// <summary>Null if it has none, or if it is not to be labelled.</summary>
    public string? Name { get; set; } = sort.Priority is null ? null : tags["name"];
}

/// <summary>Makes a map's layer of OpenStreetMap's elements: what has a name to label, and the background that is only drawn.</summary>
internal static class OsmLayer
{
    public const double MetresPerDegree = 111_320;

    public static SourceLayer Build(FileContent file, OsmData data, string format, ReadContext context)
    {
        context.Credit("© OpenStreetMap contributors (ODbL)");
        var things = new List<OsmThing>();
        foreach (var node in data.Nodes.DistinctBy(node => node.Id).OrderBy(node => node.Id))
        {
            if (node.Tags["name"] is not null && OsmSorts.Of(node.Tags, FeatureKind.Point) is { } sort)
                things.Add(new($"n{node.Id}", node.Tags, sort, Shape.Point(node.Longitude, node.Latitude)));
        }
        things.AddRange(data.Ways.Values.OrderBy(way => way.Id).Select(way => FromWay(way, data)).OfType<OsmThing>());

        var (frame, isExact) = OsmFrame.Choose(data, things);
        var shown = context.Options.Bbox is [var west, var south, var east, var north] ? new Envelope(west, east, south, north) : frame;
        var waters = new CutWaters(shown, things);
        foreach (var relation in data.Relations.DistinctBy(relation => relation.Id).OrderBy(relation => relation.Id))
        {
            context.Cancel.ThrowIfCancellationRequested();
            if (relation.Tags["type"] is "multipolygon" or "boundary" && OsmSorts.Of(relation.Tags, FeatureKind.Area) is { } sort)
                things.Add(new($"r{relation.Id}", relation.Tags, sort,
                    Multipolygons.Assemble(relation, data, shown, sort.Type == "water" ? waters : null)));
        }
        var coast = data.Ways.Values.Where(way => way.Tags["natural"] == "coastline")
            .OrderBy(way => way.Id).SelectMany(way => data.Stretches(way.Nodes));
        if (waters.Sea([.. coast]) is { IsEmpty: false } sea)
            things.Add(new("sea", new(["natural", "sea"]), new("natural", "sea"), sea));
        OsmDuplicates.Remove(things);

        var layer = new SourceLayer(file.Name, file.Stem, format)
        {
            DeclaredSystem = "EPSG:4326",
            Frame = frame.IsNull || frame.Width > 180 ? null : [frame.MinX, frame.MinY, frame.MaxX, frame.MaxY],
            FrameNeedsMargin = !isExact,
        };
        layer.Features.AddRange(
            things.Where(thing => !thing.Shape.IsEmpty || thing.Name is not null).Select(thing => ToFeature(thing, layer.Schema)));
        return layer;
    }

    private static OsmThing? FromWay(OsmWay way, OsmData data)
    {
        if (way.Tags.Pairs.Length == 0)
            return null;
        if (way.IsClosed && OsmSorts.IsArea(way.Tags) && OsmSorts.Of(way.Tags, FeatureKind.Area) is { } area)
            return new($"w{way.Id}", way.Tags, area, new(FeatureKind.Area, [[[.. data.Stretches(way.Nodes).SelectMany(path => path)]]]));
        return OsmSorts.Of(way.Tags, FeatureKind.Line) is { } line
            ? new($"w{way.Id}", way.Tags, line, new(FeatureKind.Line, [[.. data.Stretches(way.Nodes)]]))
            : null;
    }

    private static SourceFeature ToFeature(OsmThing thing, FieldSchema schema)
    {
        var pairs = thing.Tags.Pairs;
        var isLabelled = thing.Name is not null || (thing.Tags["name"] is null && thing.Sort.Priority is not null);
        for (var i = 0; i + 1 < pairs.Length; i += 2)
        {
            // Without its names, in any language, no text template can label it after all. "tunnel=no" would pass for a tunnel.
            var isName = pairs[i].StartsWith("name", StringComparison.Ordinal);
            if ((isLabelled || !isName) && !(pairs[i + 1] == "no" && pairs[i] is "tunnel" or "bridge" or "building"))
                schema.Set(schema.Column(pairs[i]), pairs[i + 1]);
        }
        return new SourceFeature(thing.Shape, schema.TakeRow())
        {
            Id = thing.Id,
            Sort = thing.Name is null ? thing.Sort : Rank(thing),
            Problem = thing.Shape.IsEmpty ? "the extract holds too little of its outline" : null,
        };
    }

    // Size and an encyclopedia's article are the signs of note that the data has.
    private static FeatureSort Rank(OsmThing thing)
    {
        var metres = thing.Extent.IsNull
            ? 0
            : Math.Sqrt(thing.Extent.Area * Math.Cos(double.DegreesToRadians(thing.Extent.MinY))) * MetresPerDegree;
        var isNoted = thing.Shape.Kind != FeatureKind.Line && thing.Sort.Class != "place"
            && (thing.Tags.Has("wikipedia") || thing.Tags.Has("wikidata"));
        var (priority, importance) = (thing.Sort.Priority!.Value, FieldMeanings.ByPopulation(thing.Tags["population"]));
        if (thing.Shape.Kind == FeatureKind.Area)
        {
            importance = Math.Clamp(Math.Log2(metres / 30 + 1), 1, 3);
            priority += (thing.Sort.Class, metres) switch
            {
                ("natural" or "leisure", > 500) => 1,
                ("natural" or "leisure", < 50) when priority > 3 => -2,
                _ => 0,
            };
        }
        return thing.Sort with
        {
            Priority = isNoted && priority < 5 ? priority + 1 : priority,
            Importance = Math.Round(Math.Min(4, importance + (isNoted ? 1 : 0)), 2),
        };
    }
}
