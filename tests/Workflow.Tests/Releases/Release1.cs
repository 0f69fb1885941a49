using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Releases;

/// <summary>What a user of the first release has stored.</summary>
internal static class Release1
{
    private static readonly string Folder = Path.Combine(MapLabelTool.Repository, "tests/Workflow.Tests/Releases/Fixtures/1");

    /// <summary>The path of a file that the user gave to the release.</summary>
    public static string Given(string name) => Path.Combine(Folder, "given", name);

    /// <summary>The path of a file or folder that the release wrote.</summary>
    public static string Written(string name) => Path.Combine(Folder, "written", name);

    public static JsonNode WrittenJson(string name) => JsonNode.Parse(File.ReadAllText(Written(name)));

    /// <summary>Copies a written folder, for a test that would change it.</summary>
    public static void CopyWritten(string name, string destination)
    {
        Directory.CreateDirectory(destination);
        foreach (var file in Directory.GetFiles(Written(name)))
            File.Copy(file, Path.Combine(destination, Path.GetFileName(file)));
    }
}
