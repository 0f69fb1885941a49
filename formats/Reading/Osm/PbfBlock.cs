using System.Runtime.InteropServices;
using System.Text;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Reads PrimitiveBlocks: each a table of strings, and groups of nodes, ways or relations that refer to it.
/// The constants are the fields of osmformat.proto.
/// </summary>
internal sealed class PbfBlock(OsmData data)
{
    private const int StringTable = 1, Group = 2, Granularity = 17, LatitudeOffset = 19, LongitudeOffset = 20;
    private const int Node = 1, DenseNodes = 2, Way = 3, Relation = 4;
    private const int Id = 1, Keys = 2, Values = 3, Latitude = 8, Longitude = 9, DenseTags = 10;
    private const int WayNodes = 8, WayLatitudes = 9, WayLongitudes = 10;
    private const int MemberRoles = 8, MemberIds = 9, MemberTypes = 10;
    private const int NodeMember = 0, WayMember = 1;
    private const long UsualGranularity = 100;
    private const double NanodegreesPerDegree = 1e9;

    private readonly List<string> strings = [], pairs = [];
    private readonly List<long> keys = [], values = [], ids = [], latitudes = [], longitudes = [], types = [], roles = [];
    private long granularity, latitudeOffset, longitudeOffset;

    private OsmTags Tags => new(CollectionsMarshal.AsSpan(pairs));

    public void Read(ReadOnlySpan<byte> block)
    {
        strings.Clear();
        (granularity, latitudeOffset, longitudeOffset) = (UsualGranularity, 0, 0);

        // The scale is stored after the groups that need it.
        for (var fields = new ProtoReader(block); fields.Next();)
        {
            switch (fields.Field)
            {
                case StringTable: ReadStrings(fields.Bytes); break;
                case Granularity: granularity = fields.Number; break;
                case LatitudeOffset: latitudeOffset = fields.Number; break;
                case LongitudeOffset: longitudeOffset = fields.Number; break;
            }
        }

        for (var fields = new ProtoReader(block); fields.Next();)
        {
            if (fields.Field == Group)
                ReadGroup(fields.Bytes);
        }
    }

    private void ReadStrings(ReadOnlySpan<byte> table)
    {
        for (var fields = new ProtoReader(table); fields.Next();)
            strings.Add(Encoding.UTF8.GetString(fields.Bytes));
    }

    private void ReadGroup(ReadOnlySpan<byte> group)
    {
        for (var members = new ProtoReader(group); members.Next();)
        {
            foreach (var list in (ReadOnlySpan<List<long>>)[keys, values, ids, latitudes, longitudes, types, roles])
                list.Clear();
            if (members.Field == DenseNodes)
                ReadDenseNodes(members.Bytes);
            else if (members.Field is Node or Way or Relation)
                ReadElement(members.Field, members.Bytes);
        }
    }

    private void ReadDenseNodes(ReadOnlySpan<byte> message)
    {
        for (var fields = new ProtoReader(message); fields.Next();)
        {
            switch (fields.Field)
            {
                case Id: fields.AddDeltas(ids); break;
                case Latitude: fields.AddDeltas(latitudes); break;
                case Longitude: fields.AddDeltas(longitudes); break;
                case DenseTags: fields.AddNumbers(keys); break;
            }
        }

        if (latitudes.Count != ids.Count || longitudes.Count != ids.Count)
            throw new FormatException("the data is damaged: nodes and positions differ in number.");

        // All nodes' keys and values are in one list, with a zero after each node's.
        for (int node = 0, at = 0; node < ids.Count; node++, at++)
        {
            pairs.Clear();
            for (; at + 1 < keys.Count && keys[at] != 0; at += 2)
                AddTag(keys[at], keys[at + 1]);
            AddNode(ids[node], longitudes[node], latitudes[node]);
        }
    }

    private void ReadElement(int kind, ReadOnlySpan<byte> message)
    {
        long id = 0, latitude = 0, longitude = 0;
        for (var fields = new ProtoReader(message); fields.Next();)
        {
            switch (kind, fields.Field)
            {
                case (_, Id): id = kind == Node ? ProtoReader.Signed(fields.Number) : fields.Number; break;
                case (_, Keys): fields.AddNumbers(keys); break;
                case (_, Values): fields.AddNumbers(values); break;
                case (Node, Latitude): latitude = ProtoReader.Signed(fields.Number); break;
                case (Node, Longitude): longitude = ProtoReader.Signed(fields.Number); break;
                case (Way, WayNodes) or (Relation, MemberIds): fields.AddDeltas(ids); break;
                case (Way, WayLatitudes): fields.AddDeltas(latitudes); break;
                case (Way, WayLongitudes): fields.AddDeltas(longitudes); break;
                case (Relation, MemberRoles): fields.AddNumbers(roles); break;
                case (Relation, MemberTypes): fields.AddNumbers(types); break;
            }
        }

        if (keys.Count != values.Count || (kind == Relation && types.Count != ids.Count))
            throw new FormatException("the data is damaged: lists that belong together differ in length.");

        pairs.Clear();
        for (var i = 0; i < keys.Count; i++)
            AddTag(keys[i], values[i]);

        if (kind == Node)
            AddNode(id, longitude, latitude);
        else if (kind == Way)
            AddWay(id);
        else
            AddRelation(id);
    }

    private void AddNode(long id, long longitude, long latitude) => data.AddNode(id, East(longitude), North(latitude), Tags);

    /// <summary>A file with "LocationsOnWays" has the positions here, and may list no plain nodes.</summary>
    private void AddWay(long id)
    {
        if (latitudes.Count != longitudes.Count || (latitudes.Count > 0 && latitudes.Count != ids.Count))
            throw new FormatException("the data is damaged: a way's nodes and positions differ in number.");

        for (var i = 0; i < latitudes.Count; i++)
        {
            var position = OsmPositions.IdAt(East(longitudes[i]), North(latitudes[i]));
            if (position != OsmPositions.Nowhere)
                ids[i] = position;
        }

        data.AddWay(id, CollectionsMarshal.AsSpan(ids), Tags, OsmAnchors.None);
    }

    private void AddRelation(long id)
    {
        var anchors = OsmAnchors.None;
        for (var member = 0; member < Math.Min(roles.Count, ids.Count); member++)
        {
            if (types[member] == NodeMember)
                anchors = anchors.WithMember(ids[member], Text(roles[member]));
        }

        data.AddRelation(id, [.. ids.Where((_, member) => types[member] == WayMember)], Tags, anchors);
    }

    private double East(long longitude) => (longitudeOffset + granularity * longitude) / NanodegreesPerDegree;

    private double North(long latitude) => (latitudeOffset + granularity * latitude) / NanodegreesPerDegree;

    private void AddTag(long key, long value)
    {
        pairs.Add(Text(key));
        pairs.Add(Text(value));
    }

    private string Text(long index) => index >= 0 && index < strings.Count
        ? strings[(int)index]
        : throw new FormatException("the data is damaged: a tag's text is missing.");
}
