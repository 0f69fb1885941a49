using System.Diagnostics;
using System.Text.Json.Nodes;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Deployment;

public sealed class FunctionsAppTests
{
    [Fact]
    public async Task The_published_app_lists_every_trigger()
    {
        using var folder = new TempFolder();
        string[] publish =
        [
            "publish", Path.Combine(MapLabelTool.Repository, "functions"), "-c", "Release", "-o", folder["app"],
            "--artifacts-path", folder["build"], "-p:RunAnalyzers=false", "-nodeReuse:false",
        ];

        var result = await MapLabelTool.RunAsync(new ProcessStartInfo("dotnet", publish));

        Assert.True(result.ExitCode == 0, result.Output);
        var triggers = JsonNode.Parse(File.ReadAllText(folder["app/functions.metadata"])).AsArray()
            .Select(function => (Name: (string)function["name"], Binding: function["bindings"].AsArray().Single(IsTrigger)))
            .ToLookup(trigger => (string)trigger.Binding["type"]);
        Assert.Equal(Steps.Orchestrators.Keys.Order(), triggers["orchestrationTrigger"].Select(trigger => trigger.Name).Order());
        Assert.Equal(
            Steps.Activities.Keys.Append(Steps.RecordFailure).Order(), triggers["activityTrigger"].Select(trigger => trigger.Name).Order());
        Assert.Equal(
            ["delete maps/{id}", "get health", "get maps", "get maps/{id}", "get maps/{id}/{file}", "post maps"],
            triggers["httpTrigger"].Select(trigger => $"{trigger.Binding["methods"][0]} {trigger.Binding["route"]}")
                .Order(StringComparer.Ordinal));
        Assert.All(triggers["httpTrigger"], trigger => Assert.Equal("Function", (string)trigger.Binding["authLevel"]));
        var upload = Assert.Single(triggers["blobTrigger"]).Binding;
        Assert.Equal(("uploads/{name}", "EventGrid"), ((string)upload["path"], (string)upload["source"]));
        var timers = triggers["timerTrigger"].ToDictionary(trigger => trigger.Name, trigger => trigger.Binding);
        Assert.Equal("%MAPLABEL_SCHEDULE%", (string)timers["OnSchedule"]["schedule"]);
        Assert.True((bool)timers["OnRescue"]["runOnStartup"]);
        foreach (var file in new[] { "host.json", "extensions.json", "models/minilm.bin", "libHarfBuzzSharp.so", "libonnxruntime.so" })
            Assert.True(File.Exists(folder[$"app/{file}"]), file);
    }

    private static bool IsTrigger(JsonNode binding) => ((string)binding["type"]).EndsWith("Trigger", StringComparison.Ordinal);
}
