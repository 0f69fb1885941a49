using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Package.Tests.Qgis;

public sealed class PluginTests
{
    /// <summary>Names the Python of another QGIS, or a script that starts it.</summary>
    private const string OtherPython = "MAPLABEL_QGIS_PYTHON";

    [Fact]
    public async Task The_plugins_zip_passes_its_tests_in_headless_QGIS()
    {
        Assert.SkipUnless(
            Directory.Exists("/usr/lib/python3/dist-packages/qgis"), "Needs python3-qgis, qgis-providers and fonts-noto-core.");
        await PassesInAsync("/usr/bin/python3");
    }

    [Fact]
    public async Task It_passes_them_in_another_QGIS()
    {
        var python = Environment.GetEnvironmentVariable(OtherPython);
        Assert.SkipWhen(string.IsNullOrEmpty(python), $"Needs the Python of another QGIS in {OtherPython}.");
        await PassesInAsync(python);
    }

    private static async Task PassesInAsync(string python)
    {
        using var folder = new TempFolder();
        var tests = Checkout.PathOf("tests", "Package.Tests", "Qgis", "test_plugin.py");

        await Checkout.RunAsync(folder, python, Checkout.PathOf("plugin", "make_zip.py"), "plugin.zip");
        var output = await Checkout.RunAsync(
            folder, python, "-B", tests, "plugin.zip", Checkout.Tool, Checkout.PathOf("samples"));

        Assert.Contains("Legal labels: QGIS", output);
    }
}
