using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Inputs;

public class InspectTests
{
    [Fact]
    public async Task Inspect_prints_what_label_would_use()
    {
        using var folder = new TempFolder();
        var file = folder.Write("towns.csv", "Label;x;y;size\nUlm;573000;5361000;3\nAalen;580000;5410000;1\nLost;;;\n");

        var result = await MapLabelTool.RunAsync("inspect", file, "--crs", "25832");

        Assert.Equal(0, result.ExitCode);
        string[] facts =
        [
            "Layer towns", @"3 \(points: 2, without geometry: 1\)", "UTM zone 32N", "573000, 5361000, 580000, 5410000",
            "Label, x, y, size", "Text field +Label", "Rank fields +none", @"Zoom +\d+",
        ];
        Assert.All(facts, fact => Assert.Matches(fact, result.Output));
    }

    [Fact]
    public async Task An_unclear_text_field_stops_label_but_not_inspect()
    {
        using var folder = new TempFolder();
        var file = folder.Write("a.csv", "city,river,lon,lat\nBonn,Rhine,7.1,50.7\n");

        var (inspected, labelled) =
            (await MapLabelTool.RunAsync("inspect", file), await MapLabelTool.RunAsync("label", file, "--out", folder["out"]));

        Assert.Equal((0, 2), (inspected.ExitCode, labelled.ExitCode));
        Assert.All([inspected.Output, labelled.Error], text => Assert.Contains("city, river. Choose one with --text", text));
    }
}
