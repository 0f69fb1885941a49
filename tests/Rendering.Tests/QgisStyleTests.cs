using System.Globalization;
using MapLabel.Formats.Projection;
using static MapLabel.Rendering.Tests.SampleResults;

namespace MapLabel.Rendering.Tests;

public class QgisStyleTests
{
    [Theory]
    [InlineData("labels.geojson", "EPSG:4326", "EPSG:3857", 2776000, 8437000, 1.2)]
    [InlineData("labels.geojson", "EPSG:2154", "EPSG:2154", 652000, 6862000, 0.25)]
    [InlineData("labels.geojson", null, "", 0, 0, 1)]
    [InlineData("labels.gpkg", "EPSG:4326", "EPSG:3857", 2776000, 8437000, 1.2)]
    [InlineData("labels.gpkg", "EPSG:2154", "EPSG:2154", 652000, 6862000, 0.25)]
    public void QGIS_draws_the_labels_where_they_were_put(
        string file, string? crs, string projectCrs, double x, double y, double unitsPerPixel)
    {
        Assert.SkipUnless(Directory.Exists("/usr/lib/python3/dist-packages/qgis"),
            "Needs python3-qgis, qgis-providers and fonts-noto-core.");
        var view = new MapView { Crs = crs, IsLonLat = crs == "EPSG:4326", OriginX = x, OriginY = y, UnitsPerPixel = unitsPerPixel };
        var script = Path.Combine(AppContext.BaseDirectory, "render_in_qgis.py");
        var frame = new[] { x, y, unitsPerPixel, 400, 300 }.Select(value => value.ToString(CultureInfo.InvariantCulture));

        string[] files = file == "labels.gpkg" ? [file] : [file, "labels.qml"];

        var png = Convert(Result(Map(EveryForm()), view), files, "qgis.png", ["/usr/bin/python3", script, file, projectCrs, .. frame]);

        AssertInkFills(EveryForm(), png, slack: 2);
    }
}
