using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;

namespace MapLabel.Engine.Slots;

/// <summary>Gives the touching areas of one name one slot, on their union.</summary>
internal static class AreaMerger
{
    /// <summary>In px. Neighbours that were drawn one by one leave slivers between them.</summary>
    private const double WidestGap = 0.5;

    private static readonly BufferParameters Cornered = new() { JoinStyle = JoinStyle.Mitre, MitreLimit = 2 };

    public static void Add(SlotMaker maker, List<MapFeature> namesakes)
    {
        namesakes.Sort((a, b) => a.Key.CompareTo(b.Key));
        var index = new RectIndex([.. namesakes.Select(area => Rect.Of(area.Geometry))]);
        var joined = new DisjointSets(namesakes.Count);
        List<int> found = [];
        for (var a = 0; a < namesakes.Count; a++)
        {
            index.Find(index[a].Grow(WidestGap), found);
            foreach (var b in found)
            {
                if (joined.FirstOf(a) != joined.FirstOf(b) && namesakes[a].Geometry.IsWithinDistance(namesakes[b].Geometry, WidestGap))
                    joined.Join(a, b);
            }
        }

        foreach (var members in Enumerable.Range(0, namesakes.Count).GroupBy(joined.FirstOf, area => namesakes[area]))
            maker.AddPointOrArea(UnionOf([.. members]), [.. members.Select(OwnerOf)]);
    }

    /// <summary>It is styled as the member of the highest priority, and then the largest.</summary>
    private static MapFeature UnionOf(MapFeature[] members)
    {
        if (members is [var only])
            return only;

        var lead = members.MaxBy(area => (area.Priority ?? area.Style.Priority, area.Geometry.Area))!;
        var all = GeometryRepair.Factory.CreateGeometryCollection(Array.ConvertAll(members, area => area.Geometry));
        var union = all.Buffer(WidestGap, Cornered).Buffer(-WidestGap, Cornered);
        var earlier = members.SelectMany(area => area.Earlier ?? []).ToList();
        return lead with
        {
            Geometry = union.IsEmpty ? lead.Geometry : union,
            Importance = members.Max(area => area.Importance),
            Earlier = lead.Earlier is null ? null : earlier,
            Corrections = [.. members.SelectMany(area => area.Corrections)],
        };
    }

    /// <summary>The label belongs to the member whose middle it is nearest to.</summary>
    private static Owner OwnerOf(MapFeature area)
    {
        var middle = area.Geometry.Centroid;
        return new Owner(area, Slots: 1, [[(middle.X, middle.Y), (middle.X + WidestGap, middle.Y)]]);
    }
}
