using System.Runtime.InteropServices;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Gathers the parts of one element of XML or JSON, in any order, with the geometry that Overpass adds.</summary>
internal sealed class OsmDraft(OsmData data)
{
    private const int LongestRemark = 300;

    private readonly List<string> pairs = [];
    private readonly List<long> references = [];
    private OsmAnchors anchors = OsmAnchors.None;
    private long? middleOfBounds;
    private bool hasGeometry;

    /// <summary>Overpass gives up on a query in the middle of an answer that is well formed.</summary>
    public static void NoteRemark(string remark, OsmData data, ReadContext context)
    {
        if (!remark.Contains("error", StringComparison.OrdinalIgnoreCase))
            return;

        var said = ReadContext.ShortenTo(remark.Trim(), LongestRemark);
        context.Notes.Add($"{data.Layer.File}: it may be incomplete. Overpass said: {said}");
    }

    public void AddTag(string key, string value)
    {
        pairs.Add(key);
        pairs.Add(value);
    }

    public void AddWayNode(long node)
    {
        hasGeometry |= node <= OsmPositions.Nowhere;
        references.Add(node);
    }

    /// <param name="geometry">Its nodes, if they are listed with the member.</param>
    public void AddMemberWay(long way, List<long> geometry)
    {
        if (geometry.Count > 0)
        {
            hasGeometry = true;
            way = InlineWays.IdFor(way);
            data.AddMemberWay(way, CollectionsMarshal.AsSpan(geometry));
        }

        references.Add(way);
    }

    /// <param name="position">Given if it is listed with the member.</param>
    public void AddMemberNode(long node, string? role, (double Longitude, double Latitude)? position)
    {
        anchors = anchors.WithMember(node, role);
        hasGeometry |= position is not null;
        if (position is var (longitude, latitude))
            data.AddNode(node, longitude, latitude, default);
    }

    public void SetCentre(double longitude, double latitude) =>
        anchors = anchors with { Centre = OsmPositions.IdAt(longitude, latitude) };

    public void SetMiddleOfBounds(double longitude, double latitude) =>
        middleOfBounds = OsmPositions.IdAt(longitude, latitude);

    /// <summary>Hands the element on if it is a node, a way or a relation, and starts the next.</summary>
    public void Finish(string type, long id, double longitude, double latitude)
    {
        // Bounds stand in for geometry that was not asked for. Beside a part of an outline, their middle may be anywhere.
        if (middleOfBounds is not null && !hasGeometry)
            anchors = anchors with { Centre = anchors.Centre ?? middleOfBounds };

        var tags = new OsmTags(CollectionsMarshal.AsSpan(pairs));
        if (type == "node")
            data.AddNode(id, longitude, latitude, tags);
        else if (type == "way")
            data.AddWay(id, CollectionsMarshal.AsSpan(references), tags, anchors);
        else if (type == "relation")
            data.AddRelation(id, CollectionsMarshal.AsSpan(references), tags, anchors);

        pairs.Clear();
        references.Clear();
        anchors = OsmAnchors.None;
        middleOfBounds = null;
        hasGeometry = false;
    }
}
