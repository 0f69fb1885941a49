using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Store;

public class CellTests
{
    [Fact]
    public void A_key_depends_on_neither_the_zoom_nor_the_rows_nor_the_cells_and_no_two_share_one()
    {
        var rows = Rows(seed: 1);
        var keys = KeysOf(rows, zoom: 8, chunksPerCell: 1000);
        new Random(1).Shuffle(rows);

        Assert.Equal(keys, KeysOf(rows, zoom: 15, chunksPerCell: 1));
        Assert.Equal(rows.Length, keys.DistinctBy(entry => entry.Key).Count());
    }

    [Fact]
    public async Task Cells_are_small_and_compact_and_hold_their_features()
    {
        using var map = Read(Rows(seed: 2), zoom: 10, chunksPerCell: 2);
        var store = map.Open();

        Assert.InRange(store.Cells.Count, 6, 40);
        Assert.InRange(store.Cells.Sum(cell => cell.Width() * cell.Height()) / (store.Frame.Width * store.Frame.Height), 0.5, 4);
        foreach (var (index, bounds) in store.Cells.Index())
            Assert.All(await store.ReadAsync(index, null, default), feature => Assert.True(bounds.Contains(Rect.Of(feature.Geometry))));
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public async Task Sorted_cells_give_a_filter_the_same_features_with_the_same_keys(int seed)
    {
        using var map = Read(Rows(seed), zoom: 10, chunksPerCell: 4);
        var (cached, sorted) = (map.Open(), map.Open(mostInMemory: 0));
        var frame = cached.Frame.Bounds();
        var random = new Random(seed);
        var twin = map.Features().First(feature => feature.Text == "Twin").Geometry.Coordinate;

        for (var round = 0; round < 8; round++)
        {
            var corner = Rect.At(random.NextDouble() * frame.MaxX, random.NextDouble() * frame.MaxY);
            var filter = new InRectangle(corner.Union(Rect.At(twin.X, twin.Y)));

            var found = await FoundAsync(sorted, filter);

            Assert.Equal(await FoundAsync(cached, filter), found);
            Assert.Equal(3, found.Count(feature => feature.Text == "Twin"));
        }
    }

    [Fact]
    public void A_pile_of_features_on_one_spot_is_still_dealt_into_cells()
    {
        using var map = Read([.. Enumerable.Range(0, 6000).Select(i => Town($"Flat {i}", 8, 47))], zoom: 10, chunksPerCell: 1);

        Assert.True(map.Catalog.Cells.Count > 5);
        Assert.Equal(6000, map.Features().Count());
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void A_ring_that_passes_at_a_glance_is_valid(int seed)
    {
        var random = new Random(seed);
        var rings = Enumerable.Range(0, 5000)
            .Select(_ => ShapeTidying.Ring([.. Enumerable.Range(0, 2 * random.Next(3, 7)).Select(_ => (double)random.Next(5))]))
            .OfType<double[]>()
            .ToLookup(SimpleRing.IsSurelyValid);

        Assert.True(rings[true].Count() > 500 && rings[false].Count() > 500);
        Assert.All(rings[true], ring => Assert.True(new Shape(FeatureKind.Area, [[ring]]).ToGeometry().IsValid));
    }

    /// <summary>Towns, some lines across the whole map, and a few features that are equal in everything.</summary>
    private static string[] Rows(int seed)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable.Range(0, 8000).Select(i => Town($"Town {i}", 8 + random.NextDouble(), 47 + random.NextDouble())),
            .. Enumerable.Range(0, 40).Select(i => Feature("LineString", $"[[8,47],[9,{47 + i / 40.0}]]")),
            .. Enumerable.Repeat(Town("Twin", 8.5, 47.5), 3),
        ];
    }

    private static async Task<(ulong Key, string Text)[]> FoundAsync(CellStore store, IFeatureFilter filter)
    {
        List<MapFeature> found = [];
        for (var cell = 0; cell < store.Cells.Count; cell++)
            found.AddRange(await store.ReadAsync(cell, filter, default));
        return [.. found.Select(feature => (feature.Key, feature.Text)).Order()];
    }

    private static StoredMap Read(string[] rows, double zoom, int chunksPerCell) =>
        MapLoader.Read([Text("map.geojson", Collection(rows))], new() { Zoom = zoom }, default, chunksPerCell: chunksPerCell);

    private static (ulong Key, string Text)[] KeysOf(string[] rows, double zoom, int chunksPerCell)
    {
        using var map = Read(rows, zoom, chunksPerCell);
        return [.. map.Features().Select(feature => (feature.Key, feature.Text)).Order()];
    }
}
