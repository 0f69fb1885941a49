using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Releases;

/// <summary>What a user of an earlier release has stored.</summary>
internal sealed class Release(int number)
{
    private readonly string folder =
        Path.Combine(MapLabelTool.Repository, $"tests/Workflow.Tests/Releases/Fixtures/{number}");

    public static Release Release1 { get; } = new(1);

    public static Release Release2 { get; } = new(2);

    /// <summary>The path of a file that the user gave to the release.</summary>
    public string Given(string name) => Path.Combine(folder, "given", name);

    /// <summary>The path of a file or folder that the release wrote.</summary>
    public string Written(string name) => Path.Combine(folder, "written", name);

    public JsonNode WrittenJson(string name) => JsonNode.Parse(File.ReadAllText(Written(name)));

    /// <summary>Copies a written folder, for a test that would change it.</summary>
    public void CopyWritten(string name, string destination)
    {
        Directory.CreateDirectory(destination);
        foreach (var file in Directory.GetFiles(Written(name)))
            File.Copy(file, Path.Combine(destination, Path.GetFileName(file)));
    }
}
