using System.Runtime.InteropServices;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>An element's keys and values, in turn.</summary>
internal readonly record struct OsmTags(string[] Pairs)
{
    public string? this[string key]
    {
        get
        {
            for (var i = 0; i + 1 < Pairs.Length; i += 2)
            {
                if (Pairs[i] == key)
                    return Pairs[i + 1];
            }
            return null;
        }
    }

    public bool Has(string key) => this[key] is not (null or "no");
}

internal sealed record OsmNode(long Id, double Longitude, double Latitude, OsmTags Tags);

internal sealed record OsmWay(long Id, long[] Nodes, OsmTags Tags)
{
    public bool IsClosed => Nodes.Length > 3 && Nodes[0] == Nodes[^1];
}

/// <param name="Ways">Its members that are ways. Rings are told from holes by where they lie, since roles are often wrong.</param>
internal sealed record OsmRelation(long Id, long[] Ways, OsmTags Tags);

/// <summary>An OpenStreetMap file's elements, whichever way it was encoded.</summary>
internal sealed class OsmData
{
    // OpenStreetMap's own precision, so that XML and PBF give the same numbers.
    private const double Steps = 1e7;

    private readonly List<long> ids = [];
    private readonly List<(int Longitude, int Latitude)> spots = [];
    private bool isSorted = true;

    /// <summary>The nodes that have tags.</summary>
    public List<OsmNode> Nodes { get; } = [];

    public Dictionary<long, OsmWay> Ways { get; } = [];

    public List<OsmRelation> Relations { get; } = [];

    /// <summary>The box that the extract says it was cut to.</summary>
    public Envelope Bounds { get; } = new();

    public void AddNode(long id, double longitude, double latitude, OsmTags tags)
    {
        if (!(Math.Abs(longitude) <= 180 && Math.Abs(latitude) <= 90))
            throw new FormatException($"node {id} lies at ({longitude}, {latitude}), which is not on the Earth.");
        isSorted &= ids.Count == 0 || ids[^1] <= id;
        ids.Add(id);
        spots.Add(((int)Math.Round(longitude * Steps), (int)Math.Round(latitude * Steps)));
        if (tags.Pairs.Length > 0)
            Nodes.Add(new(id, spots[^1].Longitude / Steps, spots[^1].Latitude / Steps, tags));
    }

    /// <summary>The stretches of a way whose nodes are in the file. An extract may have left out those beyond its edge.</summary>
    public List<double[]> Stretches(long[] nodes)
    {
        if (!isSorted)
            CollectionsMarshal.AsSpan(ids).Sort(CollectionsMarshal.AsSpan(spots));
        isSorted = true;

        var stretches = new List<double[]>(1);
        var path = new double[2 * nodes.Length];
        var filled = 0;
        for (var i = 0; i <= nodes.Length; i++)
        {
            if (i < nodes.Length && CollectionsMarshal.AsSpan(ids).BinarySearch(nodes[i]) is >= 0 and var index)
            {
                path[filled++] = spots[index].Longitude / Steps;
                path[filled++] = spots[index].Latitude / Steps;
                continue;
            }
            if (filled >= 4)
                stretches.Add(filled == path.Length ? path : path[..filled]);
            filled = 0;
        }
        return stretches;
    }
}
