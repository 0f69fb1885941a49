using MapLabel.Engine.Maps;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Names once what is mapped several times: a node in its own building, a stop on each side of the street, a square and its paving.
/// </summary>
internal static class OsmDuplicates
{
    private const double StopMetres = 300;
    private const double SameSpotMetres = 15;

    // A chain's name may occur thousands of times. Its twins are near it in a list from west to east.
    private const int Neighbours = 64;

    public static void Remove(List<OsmThing> things)
    {
        var named = things.Where(thing => thing.Name is not null && thing.Shape.Kind != FeatureKind.Line && !thing.Extent.IsNull);
        foreach (var group in named.GroupBy(thing => thing.Name))
        {
            var row = group.OrderBy(thing => thing.Extent.MinX).ToList();
            for (var i = 0; i < row.Count; i++)
            {
                for (var j = i + 1; j < Math.Min(row.Count, i + Neighbours) && row[i].Name is not null; j++)
                {
                    if (row[j].Name is not null && AreOne(row[i], row[j]))
                        Merge(row[i], row[j]);
                }
            }
        }
        things.RemoveAll(thing => thing.Shape.Kind == FeatureKind.Point && thing.Name is null);
    }

    private static bool IsStop(OsmThing thing) => thing.Sort.Type is "bus_stop" or "tram_stop" or "station" or "halt" or "bus_station";

    private static bool AreOne(OsmThing a, OsmThing b)
    {
        var metres = a.Extent.Distance(b.Extent) * OsmLayer.MetresPerDegree;
        if (IsStop(a) || IsStop(b))
            return metres < StopMetres && ((IsStop(a) && IsStop(b)) || Math.Min(a.Sort.Priority!.Value, b.Sort.Priority!.Value) <= 1);
        return metres < SameSpotMetres;
    }

    private static void Merge(OsmThing a, OsmThing b)
    {
        var (kept, dropped) = Standing(a).CompareTo(Standing(b)) >= 0 ? (a, b) : (b, a);
        dropped.Name = null;
        // A plain building is whatever its node says it is.
        if (kept.Sort.Class == "building" && dropped.Shape.Kind == FeatureKind.Point)
            kept.Sort = dropped.Sort;
    }

    // Settlements and stations are named at their nodes, and everything else in its area.
    private static (int, double, double) Standing(OsmThing thing) => (
        thing.Shape.Kind == FeatureKind.Area ? 1 : thing.Sort is { Class: "place", Priority: >= 7 } or { Type: "station" } ? 2 : 0,
        thing.Sort.Priority!.Value,
        thing.Extent.Area);
}
