using MapLabel.Engine.Maps;
using MapLabel.Engine.Work;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Names once what is mapped several times: a node in its own building, a stop on each side of the street, a square and its paving.
/// The named points and areas are dealt into groups by name, of which one at a time is in memory.
/// </summary>
internal sealed class OsmDuplicates(OsmData data, Spool spool)
{
    private const double StopMetres = 300;
    private const double SameSpotMetres = 15;
    private const int PlacesPerGroup = 30_000;

    /// <summary>A chain's name may occur thousands of times. Its twins are near it in a list from west to east.</summary>
    private const int Neighbours = 64;

    private const double StopPriority = 1;
    private const double DistrictPriority = 6;
    private const double SettlementPriority = 7;

    private readonly RecordLog places = new(spool);
    private readonly ByteWriter record = new();

    public void Add(OsmThing place)
    {
        record.Clear();
        record.Key(default(ContentHash).With(place.Name!).Value);
        data.Codec.Write(record, place.Feature);
        ShapeCodec.Decimal.Write(record, place.Spot);
        places.Add(record.Written);
    }

    /// <summary>As they were added.</summary>
    public IEnumerable<OsmThing> All() => places.Records().Select(Unpack);

    /// <summary>All that were added. Of those that are one, all but one have yielded their name.</summary>
    public IEnumerable<OsmThing> Distinct(CancellationToken cancel)
    {
        foreach (var group in Groups())
        {
            cancel.ThrowIfCancellationRequested();
            var some = group.Records().Select(Unpack).ToList();
            foreach (var namesakes in some.GroupBy(place => place.Name))
                MergeTwins([.. namesakes]);
            foreach (var place in some)
                yield return place;
        }
    }

    private static void MergeTwins(List<OsmThing> row)
    {
        row.Sort(FromWestToEast);
        for (var i = 0; i < row.Count; i++)
        {
            for (var j = i + 1; j < Math.Min(row.Count, i + Neighbours) && row[i].Name is not null; j++)
            {
                if (row[j].Name is not null && AreOne(row[i], row[j]))
                    Merge(row[i], row[j]);
            }
        }
    }

    private static int FromWestToEast(OsmThing a, OsmThing b)
    {
        var order = a.Bounds.MinX.CompareTo(b.Bounds.MinX);
        return order != 0 ? order : string.CompareOrdinal(a.Feature.Id, b.Feature.Id);
    }

    private static bool IsStop(OsmThing thing) => thing.Sort.Type is "bus_stop" or "tram_stop" or "station" or "halt" or "bus_station";

    /// <summary>A town is not one with the station or the inn that is called after it.</summary>
    private static bool IsPlace(OsmThing thing) =>
        thing.IsTerritory || thing.Sort is { Class: "place", Priority: >= DistrictPriority } or { Type: "islet" };

    private static bool AreOne(OsmThing a, OsmThing b)
    {
        var metres = a.Bounds.DistanceTo(b.Bounds) * OsmThing.MetresPerDegree;
        if (a.IsTerritory || b.IsTerritory)
            return metres < SameSpotMetres && (a.Sort.Type == b.Sort.Type || (IsPlace(a) && IsPlace(b)));
        if (!IsStop(a) && !IsStop(b))
            return metres < SameSpotMetres;

        var isOneMinor = a.Sort.Priority <= StopPriority || b.Sort.Priority <= StopPriority;
        return metres < StopMetres && ((IsStop(a) && IsStop(b)) || isOneMinor);
    }

    private static void Merge(OsmThing a, OsmThing b)
    {
        var (kept, dropped) = Standing(a).CompareTo(Standing(b)) >= 0 ? (a, b) : (b, a);
        dropped.YieldNameTo(kept.Feature.Id!);

        // A plain building is whatever its node says it is.
        if (kept.Sort.Class == "building" && dropped.Kind == FeatureKind.Point)
            kept.Sort = dropped.Sort;
    }

    /// <summary>Settlements and stations are named at their nodes, and everything else in its area. A territory comes last.</summary>
    private static (int Form, double Priority, double Size) Standing(OsmThing thing)
    {
        var form = thing switch
        {
            { IsTerritory: true } => -1,
            { Kind: FeatureKind.Area } => 1,
            { Sort: { Class: "place", Priority: >= SettlementPriority } or { Type: "station" } } => 2,
            _ => 0,
        };
        return (form, thing.Sort.Priority!.Value, thing.Bounds.Width() * thing.Bounds.Height());
    }

    private IEnumerable<RecordLog> Groups()
    {
        var groups = new RecordLog?[places.Count / PlacesPerGroup + 1];
        foreach (var packed in places.Records())
        {
            var group = new ByteReader(packed).Key() % (ulong)groups.Length;
            (groups[group] ??= new RecordLog(spool)).Add(packed);
        }

        return groups.OfType<RecordLog>();
    }

    private OsmThing Unpack(ArraySegment<byte> packed)
    {
        var reader = new ByteReader(packed[sizeof(ulong)..]);
        var feature = data.Codec.Read(reader);
        return new OsmThing(feature, data.Layer.Schema) { Spot = ShapeCodec.Decimal.Read(reader) };
    }
}
