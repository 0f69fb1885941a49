using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>The numbers that route relations give their ways. All routes are added, and then ways are looked up.</summary>
internal sealed class RoadRoutes : IDisposable
{
    /// <summary>About so many ways are in memory while their numbers are gathered.</summary>
    private const int WaysPerPass = 1 << 20;

    private readonly Spool spool = new();
    private readonly IdTable numbersByWay = new();
    private readonly Numbering<string> numbers = new();
    private readonly ByteWriter record = new();
    private long members;
    private bool isGathered;

    public bool IsEmpty => members == 0;

    private RecordLog Routes => field ??= new RecordLog(spool);

    /// <summary>Takes a relation if it is a road with a number.</summary>
    public void Offer(ReadOnlySpan<long> ways, OsmTags tags)
    {
        if (tags["type"] != "route" || tags["route"] != "road" || tags["ref"]?.Trim() is not { Length: > 0 } number)
            return;

        Add(ways, WithNetwork(number, tags["network"]));
    }

    public void Add(ReadOnlySpan<long> ways, string number)
    {
        record.Clear();
        record.Text(number);
        foreach (var way in ways)
            record.Signed(InlineWays.WayOf(way));
        Routes.Add(record.Written);
        members += ways.Length;
    }

    public IEnumerable<(long Way, string Number)> All()
    {
        foreach (var packed in Routes.Records())
        {
            var route = new ByteReader(packed);
            var number = route.Text();
            while (!route.IsAtEnd)
                yield return (route.Signed(), number);
        }
    }

    /// <summary>Parted by semicolons, as a way's own <c>ref</c> is. Null if it is in no route.</summary>
    public string? NumbersOf(long way)
    {
        if (members == 0)
            return null;
        if (!isGathered)
            Gather();
        return numbersByWay.TryGet(way, out var index) ? numbers.Values[(int)index] : null;
    }

    public void Dispose()
    {
        spool.Dispose();
        numbersByWay.Dispose();
    }

    /// <summary>In the United States a route has "95" and the network "US:I", where its ways have "I 95".</summary>
    private static string WithNetwork(string number, string? network) =>
        char.IsAsciiDigit(number[0]) && network?.Split(':') is ["US", var system] ? $"{system} {number}" : number;

    private static string Joined(string some, string more) =>
        string.Join(';', $"{some};{more}".Split(';').Distinct().Order(StringComparer.Ordinal));

    private void Gather()
    {
        var passes = (ulong)(members / WaysPerPass + 1);
        for (ulong pass = 0; pass < passes; pass++)
        {
            Dictionary<long, string> gathered = [];
            foreach (var (way, number) in All())
            {
                if ((ulong)way % passes == pass && !gathered.TryAdd(way, number))
                    gathered[way] = Joined(gathered[way], number);
            }

            foreach (var (way, ofWay) in gathered)
                numbersByWay.Add(way, numbers.Of(ofWay));
        }

        isGathered = true;
    }
}
