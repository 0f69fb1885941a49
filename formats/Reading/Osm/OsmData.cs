using System.Globalization;
using MapLabel.Engine.Maps;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Takes an OpenStreetMap file's elements, in any order and whichever way they were encoded, into scratch space.
/// What a map shows is decided here, so that the tags of all the rest go no further.
/// </summary>
internal sealed class OsmData : IDisposable
{
    // OpenStreetMap's own precision, so that XML and PBF give the same numbers.
    private const double Steps = 1e7;

    private readonly IdTable places = new();
    private readonly ReadContext context;
    private readonly TextTemplate[] texts;

    public OsmData(FileContent file, string format, ReadContext context)
    {
        this.context = context;
        var asked = context.Options.Text is { } field && !field.AsSpan().ContainsAny('{', '}') ? new TextTemplate([field.Trim()]) : null;
        var number = context.Options.RulesMayFollow ? new TextTemplate(["addr:housenumber"]) : null;
        texts = [.. (context.Options.Style?.Templates ?? []).Append(asked).Append(number).OfType<TextTemplate>()];
        Layer = new SourceLayer(file.Name, file.Stem, format, context) { DeclaredSystem = "EPSG:4326", IsTagged = true };
        Codec = new SourceCodec(Layer.Schema);
        Nodes = new OsmElements(Codec);
        Ways = new OsmElements(Codec);
        Relations = new OsmElements(Codec);
    }

    public SourceLayer Layer { get; }

    public SourceCodec Codec { get; }

    /// <summary>Only those that a map shows.</summary>
    public OsmElements Nodes { get; }

    public OsmElements Ways { get; }

    /// <summary>Only the areas that a map shows. Rings are told from holes by where they lie, since roles are often wrong.</summary>
    public OsmElements Relations { get; }

    /// <summary>The ids of the ways that are coastline.</summary>
    public SortedSet<long> Coast { get; } = [];

    /// <summary>The box that the extract says it was cut to.</summary>
    public Envelope Bounds { get; } = new();

    /// <summary>How many of the nodes, closed ways and relations have a name.</summary>
    public long NamedPlaces { get; private set; }

    public void AddNode(long id, double longitude, double latitude, OsmTags tags)
    {
        if (!(Math.Abs(longitude) <= 180 && Math.Abs(latitude) <= 90))
            throw new FormatException($"node {id} lies at ({longitude}, {latitude}), which is not on the Earth.");

        Count(vertices: 1, isFeature: !tags.IsEmpty);
        var x = (int)Math.Round(longitude * Steps);
        var y = (int)Math.Round(latitude * Steps);
        places.Add(id, (long)x << 32 | (uint)y);
        var hasOtherText = !tags.IsEmpty && HasOtherText(tags);
        if (tags.IsEmpty || (tags["name"] is null && !hasOtherText))
            return;

        if (Draft('n', id, FeatureKind.Point, tags, otherwise: hasOtherText ? OsmSorts.OfPlainNode(tags) : null) is { } feature)
        {
            feature.Shape = Shape.Point(x / Steps, y / Steps);
            Nodes.Add(id, [], feature);
        }
    }

    public void AddWay(long id, ReadOnlySpan<long> nodes, OsmTags tags)
    {
        Count(nodes.Length, isFeature: true);
        var isClosed = nodes.Length > 3 && nodes[0] == nodes[^1];
        var area = isClosed && OsmSorts.IsArea(tags) ? Draft('w', id, FeatureKind.Area, tags) : null;
        Ways.Add(id, nodes, area ?? Draft('w', id, FeatureKind.Line, tags));
        if (tags["natural"] == "coastline")
            Coast.Add(id);
    }

    public void AddRelation(long id, ReadOnlySpan<long> ways, OsmTags tags)
    {
        Count(ways.Length, isFeature: true);
        if (tags["type"] is "multipolygon" or "boundary" && Draft('r', id, FeatureKind.Area, tags) is { } feature)
            Relations.Add(id, ways, feature);
    }

    /// <summary>The stretches of a way whose nodes are in the file. An extract may have left out those beyond its edge.</summary>
    public List<double[]> Stretches(long[] nodes)
    {
        var stretches = new List<double[]>(1);
        var path = new double[2 * nodes.Length];
        var filled = 0;
        for (var i = 0; i <= nodes.Length; i++)
        {
            if (i < nodes.Length && places.TryGet(nodes[i], out var place))
            {
                path[filled++] = (int)(place >> 32) / Steps;
                path[filled++] = (int)place / Steps;
                continue;
            }

            if (filled >= 4)
                stretches.Add(filled == path.Length ? path : path[..filled]);
            filled = 0;
        }

        return stretches;
    }

    public List<double[]> StretchesOfWays(IEnumerable<long> ways) =>
        [.. ways.Select(Ways.Find).OfType<OsmElement>().SelectMany(way => Stretches(way.References))];

    public void Dispose()
    {
        places.Dispose();
        Nodes.Dispose();
        Ways.Dispose();
        Relations.Dispose();
    }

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
        return Array.Exists(texts, text => text.CanFill(key => keys.Contains(key) && !OsmThing.IsNameKey(key.ToLowerInvariant())));
    }

    private SourceFeature? Draft(char type, long id, FeatureKind kind, OsmTags tags, FeatureSort? otherwise = null)
    {
        if (tags.IsEmpty || (OsmSorts.Of(tags, kind) ?? otherwise) is not { } sort)
            return null;

        var schema = Layer.Schema;
        var pairs = tags.Pairs;
        for (var i = 0; i + 1 < pairs.Length; i += 2)
        {
            // "tunnel=no" would pass for a tunnel.
            var isDenial = pairs[i + 1] == "no" && pairs[i] is "tunnel" or "bridge" or "building";
            if (!isDenial && (sort.Priority is not null || !OsmThing.IsNameKey(pairs[i])))
                schema.Set(schema.Column(pairs[i]), pairs[i + 1]);
        }

        NamedPlaces += kind != FeatureKind.Line && tags["name"] is not null ? 1 : 0;
        var key = string.Create(CultureInfo.InvariantCulture, $"{type}{id}");
        return new SourceFeature(new Shape(kind, []), schema.TakeRow()) { Id = key, Sort = sort };
    }
}
