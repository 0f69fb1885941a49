using System.Diagnostics;
using System.Text.Json.Nodes;

namespace MapLabel.Workflow.Tests.Support;

public enum DurableHost { Serve, Functions }

/// <summary>The Functions app as it is deployed, and the stand-in host that runs it.</summary>
internal static class FunctionsApp
{
    private static readonly Lazy<Task<string>> Published = new(PublishAsync);

    /// <summary>The app is published once for all tests.</summary>
    public static Task<string> Folder => Published.Value;

    /// <summary>The app has the settings of local.settings.sample.json, and then these.</summary>
    /// <param name="options">Those of <c>serve</c>, which become the app's variables. A word NAME=VALUE is one already.</param>
    public static async Task<ServeProcess> StartAsync(string storage, params string[] options)
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent.Name;
        var host = Path.Combine(MapLabelTool.Repository, "tests/FunctionsHost/bin", configuration, "net10.0/FunctionsHost.dll");
        var start = MapLabelTool.StartInfo(await Folder);
        start.ArgumentList[0] = host;

        var sample = JsonNode.Parse(File.ReadAllText(Path.Combine(MapLabelTool.Repository, "local.settings.sample.json")));
        foreach (var (name, value) in sample["Values"].AsObject())
            start.Environment[name] = (string)value;
        start.Environment["AzureWebJobsStorage"] = storage;

        for (var words = new Queue<string>(options); words.TryDequeue(out var word);)
        {
            if (word is ['-', '-', .. var option])
                start.Environment[$"MAPLABEL_{option.Replace('-', '_').ToUpperInvariant()}"] = words.Dequeue();
            else
                start.Environment[word.Split('=')[0]] = word.Split('=', 2)[1];
        }

        return await ServeProcess.StartAsync(start);
    }

    private static async Task<string> PublishAsync()
    {
        var folder = Path.Combine(AppContext.BaseDirectory, "functions");
        string[] publish =
        [
            "publish", Path.Combine(MapLabelTool.Repository, "functions"), "-c", "Release", "-o", Path.Combine(folder, "app"),
            "--artifacts-path", Path.Combine(folder, "build"), "-p:RunAnalyzers=false", "-nodeReuse:false",
        ];
        var result = await MapLabelTool.RunAsync(new ProcessStartInfo("dotnet", publish));
        Assert.True(result.ExitCode == 0, result.Output);
        return Path.Combine(folder, "app");
    }
}
