using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;

namespace MapLabel.Formats.Tests.Reading;

/// <summary>Writes OpenStreetMap XML. Positions are in thousandths of a degree, and "+" in a value is a space.</summary>
public abstract class OsmFile
{
    private readonly Dictionary<(double, double), int> nodes = [];

    protected List<string> Elements { get; } = [];

    protected string Xml => $"<osm>{string.Concat(Elements)}</osm>";

    protected static string Member(string type, int id, string role = "") => $"<member type='{type}' ref='{id}' role='{role}'/>";

    protected int Node(double x, double y, string tags = "") =>
        nodes.TryGetValue((x, y), out var id) ? id : nodes[(x, y)] = Add("node", $"lon='{x / 1000}' lat='{y / 1000}'", Tags(tags));

    protected int Way(string tags, params double[] path) =>
        Add("way", "", string.Concat(path.Chunk(2).Select(at => $"<nd ref='{Node(at[0], at[1])}'/>")) + Tags(tags));

    protected int Square(string tags, double x, double y, double side) =>
        Way(tags, x, y, x + side, y, x + side, y + side, x, y + side, x, y);

    protected void House(double x, double y) => Way("building=yes", x, y, x + 0.1, y, x + 0.1, y + 0.1, x, y);

    protected int Relation(string tags, params int[] ways) =>
        RelationOf($"type=multipolygon {tags}", [.. ways.Select(way => Member("way", way))]);

    protected int RelationOf(string tags, params string[] members) => Add("relation", "", string.Concat(members) + Tags(tags));

    private protected LoadedMap Read(LoadOptions options = null) => Maps.Load(Xml, options, "a.osm");

    private protected List<SkippedFeature> LeftOut() => Maps.Skipped(Xml, name: "a.osm");

    private static string Tags(string tags) =>
        string.Concat(tags.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(tag => $"<tag k='{tag.Split('=')[0]}' v='{tag.Split('=')[1].Replace('+', ' ')}'/>"));

    private int Add(string kind, string attributes, string content)
    {
        Elements.Add($"<{kind} id='{Elements.Count + 1}' {attributes}>{content}</{kind}>");
        return Elements.Count;
    }
}
