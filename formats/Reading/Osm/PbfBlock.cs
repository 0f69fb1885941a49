using System.Text;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>Reads one PrimitiveBlock: a table of strings, and groups of nodes, ways or relations that refer to it.</summary>
internal sealed class PbfBlock(OsmData data, string file, ReadContext context)
{
    private const int WayMember = 1;

    private readonly List<string> strings = [];
    private readonly List<long> keys = [], values = [], ids = [], latitudes = [], longitudes = [], types = [];
    private long granularity = 100, latitudeOffset, longitudeOffset;

    public void Read(ReadOnlySpan<byte> block)
    {
        // The scale is stored after the groups that need it.
        for (var fields = new ProtoReader(block); fields.Next();)
        {
            switch (fields.Field)
            {
                case 1: ReadStrings(fields.Bytes); break;
                case 17: granularity = fields.Number; break;
                case 19: latitudeOffset = fields.Number; break;
                case 20: longitudeOffset = fields.Number; break;
            }
        }
        for (var fields = new ProtoReader(block); fields.Next();)
        {
            for (var group = new ProtoReader(fields.Field == 2 ? fields.Bytes : []); group.Next();)
            {
                foreach (var list in (ReadOnlySpan<List<long>>)[keys, values, ids, latitudes, longitudes, types])
                    list.Clear();
                if (group.Field == 2)
                    ReadDenseNodes(group.Bytes);
                else if (group.Field is 1 or 3 or 4)
                    ReadElement(group.Field, group.Bytes);
            }
        }
    }

    private void ReadStrings(ReadOnlySpan<byte> table)
    {
        for (var fields = new ProtoReader(table); fields.Next();)
            strings.Add(Encoding.UTF8.GetString(fields.Bytes));
    }

    private void ReadDenseNodes(ReadOnlySpan<byte> message)
    {
        for (var fields = new ProtoReader(message); fields.Next();)
        {
            switch (fields.Field)
            {
                case 1: fields.AddDeltas(ids); break;
                case 8: fields.AddDeltas(latitudes); break;
                case 9: fields.AddDeltas(longitudes); break;
                case 10: fields.AddNumbers(keys); break;
            }
        }
        if (latitudes.Count != ids.Count || longitudes.Count != ids.Count)
            throw new FormatException("the data is damaged: nodes and positions differ in number.");

        // All nodes' keys and values are in one list, with a zero after each node's.
        var pairs = new List<string>();
        for (int node = 0, at = 0; node < ids.Count; node++, at++)
        {
            for (pairs.Clear(); at + 1 < keys.Count && keys[at] != 0; at += 2)
                pairs.AddRange([Text(keys[at]), Text(keys[at + 1])]);
            AddNode(ids[node], longitudes[node], latitudes[node], new(pairs.ToArray()));
        }
    }

    private void ReadElement(int kind, ReadOnlySpan<byte> message)
    {
        long id = 0, latitude = 0, longitude = 0;
        for (var fields = new ProtoReader(message); fields.Next();)
        {
            switch (kind, fields.Field)
            {
                case (_, 1): id = kind == 1 ? ProtoReader.Signed(fields.Number) : fields.Number; break;
                case (_, 2): fields.AddNumbers(keys); break;
                case (_, 3): fields.AddNumbers(values); break;
                case (1, 8): latitude = ProtoReader.Signed(fields.Number); break;
                case (1, 9): longitude = ProtoReader.Signed(fields.Number); break;
                case (3, 8) or (4, 9): fields.AddDeltas(ids); break;
                case (4, 10): fields.AddNumbers(types); break;
            }
        }
        if (keys.Count != values.Count || (kind == 4 && types.Count != ids.Count))
            throw new FormatException("the data is damaged: lists that belong together differ in length.");

        var tags = new OsmTags(new string[2 * keys.Count]);
        for (var i = 0; i < keys.Count; i++)
            (tags.Pairs[2 * i], tags.Pairs[2 * i + 1]) = (Text(keys[i]), Text(values[i]));
        if (kind == 1)
        {
            AddNode(id, longitude, latitude, tags);
            return;
        }
        context.CountFeature(file);
        context.CountVertices(file, ids.Count);
        if (kind == 3)
            data.Ways[id] = new(id, [.. ids], tags);
        else
            data.Relations.Add(new(id, [.. ids.Where((_, member) => types[member] == WayMember)], tags));
    }

    private void AddNode(long id, long longitude, long latitude, OsmTags tags)
    {
        context.CountVertices(file, 1);
        if (tags.Pairs.Length > 0)
            context.CountFeature(file);
        data.AddNode(id, (longitudeOffset + granularity * longitude) / 1e9, (latitudeOffset + granularity * latitude) / 1e9, tags);
    }

    private string Text(long index) =>
        index >= 0 && index < strings.Count
            ? strings[(int)index]
            : throw new FormatException("the data is damaged: a tag's text is missing.");
}
