using static MapLabel.Formats.Tests.Reading.BinaryFiles;
using static MapLabel.Formats.Tests.Reading.Maps;

namespace MapLabel.Formats.Tests.Reading;

public class GeoPackageTests
{
    private static readonly byte[] TwoLayers = GeoPackage(
        "", ("towns", "Ulm", "POINT Z (573000 5361000 480)"),
            ("odd \"lakes\"", "See", "MULTIPOLYGON(((570000 5360000,571000 5360000,571000 5361000,570000 5360000)))"));

    [Fact]
    public void Every_layer_is_read_in_its_own_system_with_its_keys()
    {
        var map = Load(TwoLayers, "upload");

        Assert.Equal("See (570000, 5360000); Ulm (573000, 5361000)", map.Summary());
        Assert.Equal(
            ("EPSG:32632", "towns", "5", 8), (map.View.Crs, map.Named("Ulm").Layer, map.Named("Ulm").Id, map.Named("Ulm").Priority));
    }

    [Fact]
    public void A_layer_can_be_chosen()
    {
        Assert.Equal("Ulm", Load(TwoLayers, "a.gpkg", new() { Layers = ["Towns"] }).Only().Text);
        Assert.Contains("The layers are: odd \"lakes\", towns", Refusal(() => Load(TwoLayers, "a.gpkg", new() { Layers = ["roads"] })));
    }

    [Fact]
    public void An_arc_follows_its_circle()
    {
        var arc = Convert.ToHexString([1, .. Little(8), .. Little(3), .. Doubles(1000, 0, 1100, 100, 1200, 0)]);

        var map = Load(GeoPackage("", ("kerbs", "A", arc)), "a.gpkg");

        Assert.Equal(100 * Math.PI, map.Only().Geometry.Length * map.View.UnitsPerPixel, 0.2);
        Assert.Equal(100, map.Catalog.Layers[0].Extent[3], 0.2);
    }

    [Fact]
    public void A_view_without_end_is_stopped()
    {
        var file = GeoPackage("""
            CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT NULL AS geom FROM n WHERE i < 0;
            INSERT INTO gpkg_geometry_columns VALUES ('endless', 'geom', 7);
            """);

        Assert.Contains("more work", Refusal(() => Load(file, "a.gpkg")));
    }
}
