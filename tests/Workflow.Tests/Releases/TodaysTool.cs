using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Releases;

/// <summary>Today's command line, and what it writes.</summary>
internal static class TodaysTool
{
    /// <summary>In degrees: a twentieth of a pixel on these maps.</summary>
    public const double SamePlace = 0.0001;

    /// <summary>Returns the output of a command that must succeed.</summary>
    public static async Task<string> RunAsync(params string[] args)
    {
        var result = await MapLabelTool.RunAsync(args);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output;
    }

    /// <summary>The properties of each label in a result's folder.</summary>
    public static List<JsonNode> LabelsIn(string result)
    {
        var labels = JsonNode.Parse(File.ReadAllText(Path.Combine(result, "labels.geojson")));
        return [.. labels["features"].AsArray().Select(label => label["properties"])];
    }
}
