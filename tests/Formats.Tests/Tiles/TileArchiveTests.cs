using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Tests.Reading;
using MapLabel.Formats.Tests.Support;
using MapLabel.Formats.Tiles;
using static MapLabel.Formats.Tests.Support.TestFeature;

namespace MapLabel.Formats.Tests.Tiles;

public class TileArchiveTests
{
    private static readonly TestFeature Sea = Area("water", [0, 0, 4096, 0, 4096, 4096, 0, 4096, 0, 0]);

    /// <summary>Zooms 1 to 3 of a sea, in runs that span zooms, with an island in every fifth tile.</summary>
    internal static TestArchive Islands(TilePacking packing = TilePacking.Gzip)
    {
        var archive = new TestArchive { Packing = packing };
        for (var id = TileId.FirstOf(1); id < TileId.FirstOf(4); id++)
        {
            var (zoom, column, row) = TileId.PlaceOf(id);
            var island = Point("place", (int)id, -7, ("name", $"Øy {id}"), ("rank", 2.5), ("capital", true));
            archive.Add(zoom, column, row, id % 5 == 3 ? [Sea, island] : [Sea]);
        }

        return archive;
    }

    [Fact]
    public void Ids_follow_the_specification_both_ways()
    {
        (int, int, int)[] first = [(0, 0, 0), (1, 0, 0), (1, 0, 1), (1, 1, 1), (1, 1, 0), (2, 0, 0)];
        Assert.Equal(first, Enumerable.Range(0, 6).Select(id => TileId.PlaceOf(id)));
        Assert.Equal((12, 3423, 1763), TileId.PlaceOf(19_078_479));

        var random = new Random(1);
        for (var zoom = 0; zoom <= TileId.LastZoom; zoom++)
        {
            var (column, row) = (random.Next(1 << zoom), random.Next(1 << zoom));
            Assert.Equal((zoom, column, row), TileId.PlaceOf(TileId.Of(zoom, column, row)));
        }
    }

    [Theory]
    [InlineData(".mbtiles")]
    [InlineData(".pmtiles")]
    public void Features_come_back_as_they_were_written(string extension)
    {
        int[][] rings = [[0, 0, 90, 0, 90, 90, 0, 0], [50, 10, 80, 40, 80, 10, 50, 10]];
        (string, object)[] values =
            [("name", "Å"), ("Name", "B"), ("f", 0.5f), ("l", -3L), ("u", 4UL), ("s", -5), ("b", false)];
        var given = new TestArchive().Add(
            14, 8625, 5753,
            new TestFeature("park", FeatureKind.Area, rings, values) { Id = ulong.MaxValue },
            new TestFeature("poi", FeatureKind.Point, [[1, 2], [-3, 5000]]),
            Line("road", [0, 0, 9, 9]));
        using var opened = new OpenedArchive(given.As(extension));

        var tile = Assert.Single(opened.Archive.Tiles(14));
        var layers = tile.Layers(name => name != "road").ToList();
        var (park, poi) = (layers[0].Features().Single(), layers[1].Features().Single());

        Assert.Equal((14, 8625, 5753), (tile.Zoom, tile.Column, tile.Row));
        Assert.Equal([("park", 4096), ("poi", 4096)], layers.Select(layer => (layer.Name, layer.Extent)));
        Assert.Equal((ulong.MaxValue, FeatureKind.Area), (park.Id, park.Kind));
        Assert.Equal(rings, park.Paths());
        Assert.Equal(["Å", "B", 0.5, -3.0, 4.0, -5.0, false], values.Select(value => park.Properties[value.Item1]));
        Assert.False(park.Properties.ContainsKey("NAME"));
        Assert.Null(poi.Id);
        Assert.Equal([[1, 2], [-3, 5000]], poi.Paths());
    }

    [Fact]
    public void Every_layout_and_packing_gives_the_same_tiles_in_the_order_of_their_ids()
    {
        TilePacking[] packings = [TilePacking.None, TilePacking.Zlib, TilePacking.Brotli, TilePacking.Zstd];
        string[] schemas =
            [TestArchive.PlainTable, TestArchive.IndexedTable, TestArchive.PlainViews, TestArchive.IndexedViews];
        byte[][] files =
        [
            .. schemas.Select(Islands().MbTiles),
            .. packings.Select(packing => Islands(packing).MbTiles()),
            .. packings.Select(packing => Islands(packing).PmTiles()),
            Islands().PmTiles(leafSize: 10, TilePacking.Brotli),
            Islands().PmTiles(leafSize: 3, TilePacking.None),
        ];
        using var plain = new OpenedArchive(Islands().PmTiles());

        Assert.Equal(84 + 17, plain.Listing().Count);
        Assert.All(files, file =>
        {
            using var opened = new OpenedArchive(file);
            Assert.True(TileArchive.Recognises(opened.File));
            Assert.Equal((1, 3), (opened.Archive.MinZoom, opened.Archive.MaxZoom));
            Assert.Equal(Enumerable.Range(5, 16), opened.Archive.Tiles(2).Select(tile => (int)tile.Id));
            Assert.Equal(plain.Listing(), opened.Listing());
        });
    }

    [Fact]
    public void Tiles_that_GDAL_converts_keep_their_credit_as_plain_text()
    {
        var archive = new TestArchive { Metadata = { ["attribution"] = "<a href='a'>&copy; Us</a>\n &amp; them" } };
        var folder = Directory.CreateTempSubdirectory("maplabel-tiles-");
        try
        {
            var path = Path.Combine(folder.FullName, "seas.mbtiles");
            File.WriteAllBytes(path, archive.Add(1, 1, 0, Sea).MbTiles());

            var map = Reading.Maps.Load(new LoadOptions { MayConvert = true }, InputFile.FromPath(path));

            Assert.Equal(["© Us & them"], map.Catalog.Credits);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Theory]
    [InlineData(".mbtiles")]
    [InlineData(".pmtiles")]
    public void Zooms_are_the_tiles_own_and_so_are_bounds_that_are_not_stated(string extension)
    {
        var bounds = new Rect(9.5, 47, 9.75, 47.25);
        var stated = new TestArchive { Degrees = bounds, Metadata = { ["attribution"] = "© Us", ["maxzoom"] = "14" } };
        using var withBounds = new OpenedArchive(stated.Add(1, 1, 0, Sea).As(extension));
        using var without = new OpenedArchive(new TestArchive().Add(1, 1, 0, Sea).As(extension));

        Assert.Equal((bounds, "© Us"), (withBounds.Archive.Degrees, withBounds.Archive.Attribution));
        Assert.Equal(1, (int)withBounds.Archive.Metadata["maxzoom"]);
        Assert.Equal("water", (string)withBounds.Archive.Metadata["vector_layers"][0]["id"]);
        Assert.Null(without.Archive.Attribution);
        Assert.Equal(
            new Rect(0, 0, 180, 85), without.Archive.Degrees with { MaxY = Math.Round(without.Archive.Degrees.MaxY) });
    }

    [Fact]
    public void Layers_are_listed_from_the_tiles_when_there_is_no_metadata()
    {
        using var opened = new OpenedArchive(Islands().MbTiles(TestArchive.IndexedTable + "DROP TABLE metadata"));

        var layers = opened.Archive.Metadata["vector_layers"].AsArray();

        Assert.Equal(["place", "water"], layers.Select(layer => (string)layer["id"]));
    }

    [Fact]
    public void Tiles_beyond_the_worlds_edge_are_left_out_with_a_note()
    {
        using var opened = new OpenedArchive(
            Islands().MbTiles(TestArchive.IndexedTable + "INSERT INTO tiles VALUES (0, 1, 0, x'')"));

        Assert.Equal(1, opened.Archive.MinZoom);
        Assert.Contains("1 of its tiles lie outside the world", Assert.Single(opened.Context.Notes));
    }

    [Theory]
    [InlineData(".mbtiles")]
    [InlineData(".pmtiles")]
    public void Tiles_that_come_without_a_style_are_told_to_bring_it(string extension)
    {
        var refusal = Maps.Refusal(
            () => Maps.Load(Islands().As(extension), $"a{extension}", new() { Layers = ["place"] }));

        Assert.Contains("Give it with --style, or send one zip", refusal);
    }

    [Fact]
    public void A_GeoPackage_and_a_table_are_not_archives()
    {
        using var package = new OpenedArchive(BinaryFiles.GeoPackage("", ("a", "A", "POINT(1 2)")), "a.gpkg");
        using var table = new OpenedArchive([.. "PMTiles,lon,lat\nA,1,2"u8], "a.csv");

        Assert.False(TileArchive.Recognises(package.File));
        Assert.False(TileArchive.Recognises(table.File));
    }
}
