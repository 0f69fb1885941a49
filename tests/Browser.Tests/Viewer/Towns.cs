using System.Text.Json;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Browser.Tests.Viewer;

/// <summary>A labelled map of five towns. With one position each, the capital's label leaves the hamlet none.</summary>
public sealed class Towns : IAsyncLifetime
{
    public const string Markup = "</script><img src=x>{script}";

    public string Page => Folder["out/index.html"];

    internal TempFolder Folder { get; } = new();

    public async ValueTask InitializeAsync() => await LabelAsync(Folder);

    public ValueTask DisposeAsync()
    {
        Folder.Dispose();
        return ValueTask.CompletedTask;
    }

    internal static async Task LabelAsync(TempFolder folder, params string[] options)
    {
        (string Name, double X, double Y, int Priority)[] towns =
        [
            ("Zürich", 8.54, 47.37, 5), ("Capital", 7.45, 46.95, 9), ("Hamlet", 7.45, 46.93, 1),
            ("Quiet", 9.2, 46.4, 5), (Markup, 7.2, 47.6, 5),
        ];
        var places = towns.Select((town, row) => new
        {
            type = "Feature",
            id = row + 1,
            properties = new { name = town.Name, priority = town.Priority },
            geometry = new { type = "Point", coordinates = new[] { town.X, town.Y } },
        });
        double[][][] shore = [[[9.6, 47.7], [9.9, 47.7], [9.9, 47.9], [9.6, 47.7]]];
        var sea = new
        {
            type = "Feature",
            id = "sea",
            properties = new { @class = "sea" },
            geometry = new { type = "Polygon", coordinates = shore },
        };
        object[] features = [.. places, sea];
        var collection = JsonSerializer.Serialize(new { type = "FeatureCollection", features });
        var input = folder.Write("towns.geojson", collection);
        var style = folder.Write("style.json", $$"""
            { "positions": ["TR"], "fitting": [], "distance": 10, "objective": "most-labels",
              "rules": [{ "cites": "Quiet is on the sea.", "where": { "name": ["Quiet", "Hamlet"] },
                          "prefer": [{ "over": "sea" }], "haloWidth": 2 }],
              "sentences": [{ "text": "{{Markup}}" }] }
            """);

        var run = await MapLabelTool.RunAsync(
        [
            "label", input, "--zoom", "8", "--bbox", "6.8,46,10,48", "--style", style, "--guidelines", "none",
            "--formats", "geojson,html,svg,png", "--out", folder["out"], .. options,
        ]);
        Assert.True(run.ExitCode == 0, run.Error);
    }
}
