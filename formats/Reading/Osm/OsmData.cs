using System.Globalization;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Takes an OpenStreetMap file's elements, in any order and whichever way they were encoded, into scratch space.
/// What a map shows is decided here, so that the tags of all the rest go no further.
/// </summary>
internal sealed class OsmData : IDisposable
{
    private readonly ReadContext context;
    private readonly TextTemplate[] texts;

    public OsmData(FileContent file, string format, ReadContext context)
        : this(file.Name, file.Stem, format, context) { }

    /// <param name="file">What messages call it.</param>
    public OsmData(string file, string layer, string format, ReadContext context)
    {
        this.context = context;
        var asked = context.Options.Text is { } field && !field.AsSpan().ContainsAny('{', '}') ? new TextTemplate([field.Trim()]) : null;
        var number = context.Options.RulesMayFollow ? new TextTemplate(["addr:housenumber"]) : null;
        texts = [.. (context.Options.Style?.Templates ?? []).Append(asked).Append(number).OfType<TextTemplate>()];
        Layer = NewLayer(file, layer, format, context);
        Codec = new SourceCodec(Layer.Schema);
        Nodes = new OsmElements(Codec);
        Ways = new OsmElements(Codec);
        Relations = new OsmElements(Codec);
    }

    public SourceLayer Layer { get; }

    public SourceCodec Codec { get; }

    public OsmPositions Positions { get; } = new();

    public RoadRoutes Routes { get; } = new();

    /// <summary>Only those that a map shows, or that have a name.</summary>
    public OsmElements Nodes { get; }

    public OsmElements Ways { get; }

    /// <summary>Likewise. Rings are told from holes by where they lie, since roles are often wrong.</summary>
    public OsmElements Relations { get; }

    /// <summary>The ids of the ways that are coastline.</summary>
    public SortedSet<long> Coast { get; } = [];

    /// <summary>The box that the extract says it was cut to.</summary>
    public Envelope Bounds { get; } = new();

    public static SourceLayer NewLayer(string file, string name, string format, ReadContext context)
    {
        context.Credit("© OpenStreetMap contributors (ODbL)");
        return new SourceLayer(file, name, format, context) { DeclaredSystem = "EPSG:4326", IsTagged = true };
    }

    public void AddNode(long id, double longitude, double latitude, OsmTags tags)
    {
        if (!OsmPositions.IsOnEarth(longitude, latitude))
            throw new FormatException($"node {id} lies at ({longitude}, {latitude}), which is not on the Earth.");

        Count(vertices: 1, isFeature: !tags.IsEmpty);
        Positions.Add(id, longitude, latitude);
        var hasOtherText = !tags.IsEmpty && HasOtherText(tags);
        if (tags.IsEmpty || (tags["name"] is null && !hasOtherText))
            return;

        var sort = OsmSorts.Of(tags, FeatureKind.Point) ?? (hasOtherText ? OsmSorts.OfPlainNode(tags) : null);
        var (feature, leftOut) = Draft('n', id, FeatureKind.Point, tags, sort);
        feature?.Shape = Shape.Point(OsmPositions.Rounded(longitude), OsmPositions.Rounded(latitude));
        if (feature is not null || leftOut is not null)
            Nodes.Add(id, [], feature, leftOut, OsmAnchors.None);
    }

    public void AddWay(long id, ReadOnlySpan<long> nodes, OsmTags tags, OsmAnchors anchors)
    {
        Count(nodes.Length, isFeature: true);

        // Overpass may list no nodes at all, and then only the tags tell.
        var mayBeClosed = nodes.IsEmpty || (nodes.Length > 3 && nodes[0] == nodes[^1]);
        var isArea = mayBeClosed && OsmSorts.IsArea(tags);
        var area = isArea ? OsmSorts.Of(tags, FeatureKind.Area) : null;
        var line = area is null ? OsmSorts.Of(tags, FeatureKind.Line) : null;
        var kind = isArea && line is null ? FeatureKind.Area : FeatureKind.Line;
        var (feature, leftOut) = Draft('w', id, kind, tags, area ?? line);
        Ways.Add(id, nodes, feature, leftOut, AnchorsOfText(anchors, feature, tags));
        if (tags["natural"] == "coastline")
            Coast.Add(id);
    }

    /// <summary>For a way that a relation spells out.</summary>
    public void AddMemberWay(long id, ReadOnlySpan<long> nodes)
    {
        Count(nodes.Length, isFeature: false);
        Ways.Add(id, nodes, feature: null, leftOut: null, OsmAnchors.None);
    }

    public void AddRelation(long id, ReadOnlySpan<long> ways, OsmTags tags, OsmAnchors anchors)
    {
        Count(ways.Length, isFeature: true);
        Routes.Offer(ways, tags);
        if (OsmSorts.KindOfRelation(tags) is not { } kind)
        {
            if (NameOf(tags) is { } name)
                Relations.Add(id, [], null, new(KeyOf('r', id), name, OsmReasons.OfRelation(tags)), OsmAnchors.None);
            return;
        }

        var (feature, leftOut) = Draft('r', id, kind, tags, OsmSorts.Of(tags, kind));
        if (feature is not null || leftOut is not null)
            Relations.Add(id, feature is null ? [] : ways, feature, leftOut, AnchorsOfText(anchors, feature, tags));
    }

    public List<double[]> StretchesOfWays(IEnumerable<long> ways) =>
        [.. ways.Select(Ways.Find).OfType<OsmElement>().SelectMany(way => Positions.Stretches(way.References))];

    public void Dispose()
    {
        Positions.Dispose();
        Routes.Dispose();
        Nodes.Dispose();
        Ways.Dispose();
        Relations.Dispose();
    }

    private static string KeyOf(char type, long id) => string.Create(CultureInfo.InvariantCulture, $"{type}{id}");

    private static string? NameOf(OsmTags tags) => tags["name"] is var name && Names.IsBlank(name) ? null : name;

    private void Count(int vertices, bool isFeature)
    {
        context.CountVertices(Layer.File, vertices);
        if (isFeature)
            context.CountFeature(Layer.File);
    }

    /// <summary>Whether the user has asked for a text that it has beside a name, such as a house number.</summary>
    private bool HasOtherText(OsmTags tags)
    {
        if (texts.Length == 0)
            return false;
        HashSet<string> keys = new(StringComparer.OrdinalIgnoreCase);
        for (var i = 0; i < tags.Pairs.Length; i += 2)
            keys.Add(tags.Pairs[i]);
        return Array.Exists(texts, text => text.CanFill(key => keys.Contains(key) && !OsmNames.IsNameKey(key.ToLowerInvariant())));
    }

    /// <summary>A point in place of an outline is only of use to a label.</summary>
    private OsmAnchors AnchorsOfText(OsmAnchors anchors, SourceFeature? feature, OsmTags tags)
    {
        if (ReferenceEquals(anchors, OsmAnchors.None))
            return anchors;
        var isLabelled = feature?.Sort!.Priority is not null && (tags["name"] is not null || HasOtherText(tags));
        return isLabelled ? anchors : OsmAnchors.None;
    }

    /// <summary>What a map shows of an element, and its name if that is not to be labelled.</summary>
    private (SourceFeature?, LeftOutName?) Draft(char type, long id, FeatureKind kind, OsmTags tags, FeatureSort? sort)
    {
        var name = NameOf(tags);
        if (sort is null)
            return (null, name is null ? null : new(KeyOf(type, id), name, OsmReasons.NotShown(tags, kind)));

        var key = KeyOf(type, id);
        var isDrawnOnly = sort.Priority is null;
        var leftOut = isDrawnOnly && name is not null ? new LeftOutName(key, name, OsmReasons.DrawnOnly(tags, sort)) : null;
        var schema = Layer.Schema;
        var pairs = tags.Pairs;
        for (var i = 0; i + 1 < pairs.Length; i += 2)
        {
            // "tunnel=no" would pass for a tunnel.
            var isDenial = pairs[i + 1] == "no" && pairs[i] is "tunnel" or "bridge" or "building";
            var isNoName = isDrawnOnly ? OsmNames.IsNameKey(pairs[i]) : name is null && pairs[i] == "name";
            if (!isDenial && !isNoName)
                schema.Set(schema.Column(pairs[i]), OsmNames.Parted(pairs[i], pairs[i + 1], kind));
        }

        if (leftOut is not null)
            schema.Set(schema.Column(UnnamedFeatures.NameLeftOut), true);
        return (new SourceFeature(new Shape(kind, []), schema.TakeRow()) { Id = key, Sort = sort }, leftOut);
    }
}
