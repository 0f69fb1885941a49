using System.Buffers.Binary;
using System.Text;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Tests.Support;

/// <summary>Writes a PBF file in small blocks. Positions are in thousandths of a degree, and "+" in a value is a space.</summary>
internal sealed class TestPbf(double west = 9)
{
    private const int PerBlock = 25;
    private const int NodeField = 1, WayField = 3, RelationField = 4;

    private readonly List<Element> elements = [];
    private readonly Dictionary<(double, double), long> plainNodes = [];

    /// <summary>A town on a coast, with streets, routes, twins, a lake of two ways, and a county with its seat.</summary>
    public static TestPbf Town(int seed, double west = 9)
    {
        var random = new Random(seed);
        var file = new TestPbf(west);
        string Name() => string.Concat(Enumerable.Range(0, 3).Select(_ => $"{"bdklmnrst"[random.Next(9)]}{"aeiou"[random.Next(5)]}"));

        List<long> road = [];
        for (var row = 1; row < 20; row++)
        {
            var name = Name();
            for (var x = 0; x < 30; x += 3)
            {
                var way = file.Way($"highway=residential name={name}+Street", x, row, x + 1.5, row + 0.1, x + 3, row);
                if (row == 10)
                    road.Add(way);
                file.Square("building=yes", x + 1, row + 0.3, 0.3);
            }
        }

        for (var i = 0; i < 120; i++)
        {
            var (name, x, y) = (Name(), 29 * random.NextDouble(), 1 + 18 * random.NextDouble());
            file.Node(x, y, $"amenity={(i % 9 == 0 ? "bench" : "school")} name={name}");
            if (i % 4 == 0)
                file.Square($"building=yes name={name}", x - 0.1, y - 0.1, 0.2);
        }

        file.Way("natural=coastline", -1, 0.4, 10, 0.2, 15, 0.5);
        file.Way("natural=coastline", 15, 0.5, 20, 0.1, 31, 0.4);
        file.Relation("type=route route=road ref=B+7", road);
        file.Relation("type=multipolygon natural=water name=Long+Lake", [file.Way("", 2, 20, 9, 20, 9, 22), file.Way("", 9, 22, 2, 22, 2, 20)]);
        const string County = "type=boundary boundary=administrative admin_level=8";
        var seat = file.Node(14, 12.5, "place=town name=Eastby");
        file.Relation($"{County} name=Eastby", [file.Square("", 11, 5, 12)], (seat, "admin_centre"));
        file.Relation($"{County} name=Westmark", [file.Square("", 1, 5, 9)], (file.Node(4, 7.5), "label"));
        file.Relation($"{County} name=Beyond", [999_999]);
        return file;
    }

    public long Node(double x, double y, string tags = "")
    {
        if (tags == "" && plainNodes.TryGetValue((x, y), out var known))
            return known;

        var id = Add(NodeField, tags, (to, _) =>
        {
            Signed(to, 8, (long)((47 + y / 1000) * 1e7));
            Signed(to, 9, (long)(((west + x / 1000 + 180) % 360 - 180) * 1e7));
        });
        return tags == "" ? plainNodes[(x, y)] = id : id;
    }

    public long Way(string tags, params double[] path)
    {
        var nodes = path.Chunk(2).Select(at => Node(at[0], at[1])).ToList();
        return Add(WayField, tags, (to, _) => Deltas(to, 8, nodes));
    }

    public long Square(string tags, double x, double y, double side) =>
        Way(tags, x, y, x + side, y, x + side, y + side, x, y + side, x, y);

    public void Relation(string tags, List<long> ways, params (long Id, string Role)[] nodes) => Add(RelationField, tags, (to, texts) =>
    {
        Numbers(to, 8, ways.Select(_ => 0).Concat(nodes.Select(node => texts.Of(node.Role))));
        Deltas(to, 9, [.. ways, .. nodes.Select(node => node.Id)]);
        Numbers(to, 10, ways.Select(_ => 1).Concat(nodes.Select(_ => 0)));
    });

    /// <param name="shuffle">Puts the elements in any order, and repeats some, as merged extracts do.</param>
    /// <param name="padding">Bytes that each block has in a field which no reader knows.</param>
    public void Write(Stream file, Random shuffle = null, int padding = 0)
    {
        Element[] all = shuffle is null ? [.. elements.OrderBy(each => each.Field)] : [.. elements, .. elements.Take(200)];
        shuffle?.Shuffle(all);
        WriteBlock(file, "OSMHeader", new ByteWriter());
        foreach (var some in all.Chunk(PerBlock))
        {
            var texts = new Numbering<string>();
            texts.Of("");
            var (block, table) = (new ByteWriter(), new ByteWriter());
            foreach (var element in some)
                Message(block, 2, group => Message(group, element.Field, to => element.Write(to, texts)));

            foreach (var text in texts.Values)
                Bytes(table, 1, Encoding.UTF8.GetBytes(text));
            Bytes(block, 1, table.Written);
            Bytes(block, 99, new byte[padding]);
            WriteBlock(file, "OSMData", block);
        }
    }

    private static void WriteBlock(Stream file, string type, ByteWriter block)
    {
        var (header, blob) = (new ByteWriter(), new ByteWriter());
        Bytes(blob, 1, block.Written);
        Bytes(header, 1, Encoding.UTF8.GetBytes(type));
        header.Count(3 << 3);
        header.Count(blob.Length);
        file.Write(BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(header.Length)));
        file.Write(header.Written);
        file.Write(blob.Written);
    }

    private static void Bytes(ByteWriter to, int field, ReadOnlySpan<byte> bytes)
    {
        to.Count(field << 3 | 2);
        to.Bytes(bytes);
    }

    private static void Message(ByteWriter to, int field, Action<ByteWriter> write)
    {
        var message = new ByteWriter();
        write(message);
        Bytes(to, field, message.Written);
    }

    private static void Signed(ByteWriter to, int field, long value)
    {
        to.Count(field << 3);
        to.Signed(value);
    }

    private static void Numbers(ByteWriter to, int field, IEnumerable<int> values) =>
        Message(to, field, packed => values.ToList().ForEach(packed.Count));

    private static void Deltas(ByteWriter to, int field, List<long> values) =>
        Message(to, field, packed => values.Zip([0, .. values], (value, last) => value - last).ToList().ForEach(packed.Signed));

    /// <summary>Ids lie far apart, so that neighbours have different owners.</summary>
    private long Add(int field, string tags, Action<ByteWriter, Numbering<string>> rest)
    {
        var id = 301L * (elements.Count + 1);
        var pairs = tags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(tag => tag.Replace('+', ' ').Split('=')).ToList();
        elements.Add(new Element(field, (to, texts) =>
        {
            to.Count(1 << 3);
            to.Unsigned((ulong)(field == NodeField ? 2 * id : id));
            Numbers(to, 2, pairs.Select(pair => texts.Of(pair[0])));
            Numbers(to, 3, pairs.Select(pair => texts.Of(pair[1])));
            rest(to, texts);
        }));
        return id;
    }

    private sealed record Element(int Field, Action<ByteWriter, Numbering<string>> Write);
}
