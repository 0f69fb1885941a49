using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Package.Tests.Qgis;

public sealed class PluginTests
{
    [Fact]
    public async Task The_plugins_zip_passes_its_tests_in_headless_QGIS()
    {
        Assert.SkipUnless(
            Directory.Exists("/usr/lib/python3/dist-packages/qgis"), "Needs python3-qgis, qgis-providers and fonts-noto-core.");
        using var folder = new TempFolder();
        var tests = Checkout.PathOf("tests", "Package.Tests", "Qgis", "test_plugin.py");

        await Checkout.RunAsync(folder, "/usr/bin/python3", Checkout.PathOf("plugin", "make_zip.py"), "plugin.zip");
        var output = await Checkout.RunAsync(
            folder, "/usr/bin/python3", "-B", tests, "plugin.zip", Checkout.Tool, Checkout.PathOf("samples"));

        Assert.Contains("Legal labels: QGIS", output);
    }
}
