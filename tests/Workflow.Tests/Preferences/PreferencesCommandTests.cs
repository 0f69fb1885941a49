using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Preferences;

public class PreferencesCommandTests
{
    private const string Town = """
        {"type": "FeatureCollection", "bbox": [0, 0, 400, 400], "features": [
          {"type": "Feature", "geometry": {"type": "Point", "coordinates": [200, 200]}, "properties": {"name": "Aston"}}]}
        """;

    [Theory]
    [InlineData("BL,TR\nfar,close\nBL close,TR far", "BL", true)]
    [InlineData("T,R\nclose,medium", "T", false)]
    public async Task A_fitted_profile_moves_the_label_to_where_its_reader_likes_it(string answers, string position, bool hasLeader)
    {
        using var folder = new TempFolder();

        var fit = await MapLabelTool.RunAsync(
            "preferences", "fit", folder.Write("answers.csv", $"chosen,rejected\n{answers}"), "--out", folder["reader.json"]);
        var label = await MapLabelTool.RunAsync(
            "label", folder.Write("town.geojson", Town), "--crs", "pixels", "--formats", "geojson", "--preferences", folder["reader.json"],
                "--out", folder["out"]);

        Assert.Contains("first choices (100%)", fit.Error);
        Assert.True(label.ExitCode == 0, label.Error);
        var properties = JsonNode.Parse(File.ReadAllText(folder["out/labels.geojson"]))["features"][0]["properties"];
        Assert.Equal((position, hasLeader), ((string)properties["position"], properties["leader"] is not null));
    }

    [Fact]
    public async Task The_answers_are_never_overwritten_by_their_profile()
    {
        using var folder = new TempFolder();
        var answers = folder.Write("answers.json", """[["L", "R"]]""");

        var result = await MapLabelTool.RunAsync("preferences", "fit", answers, "--out", answers);

        Assert.Equal((2, """[["L", "R"]]"""), (result.ExitCode, File.ReadAllText(answers)));
    }
}
