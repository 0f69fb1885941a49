using System.Diagnostics;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Guidelines;

/// <summary>The specifications of benchmarks/houses, with a model's recorded replies, on invented maps.</summary>
public sealed class HouseTests
{
    [Fact]
    public async Task Each_house_is_followed_and_the_report_admits_what_is_not()
    {
        Assert.SkipUnless(
            Directory.Exists("/usr/lib/python3/dist-packages/shapely"), "Needs python3-shapely and python3-gdal.");
        var judge = Path.Combine(MapLabelTool.Repository, "benchmarks", "houses", "judge.py");
        var tool = Path.Combine(AppContext.BaseDirectory, "maplabel.dll");

        var result = await MapLabelTool.RunAsync(new ProcessStartInfo("/usr/bin/python3", ["-B", judge, tool]));

        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        Assert.Contains("town-plan: 14 of 14 demands followed", result.Output);
    }
}
