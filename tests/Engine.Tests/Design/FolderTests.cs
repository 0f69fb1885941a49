using System.Text.RegularExpressions;

namespace MapLabel.Engine.Tests.Design;

/// <summary>References between the engine's folders point one way, so that each can be understood from those below it.</summary>
public partial class FolderTests
{
    [Fact]
    public void No_folder_of_the_engine_depends_on_itself_by_way_of_others()
    {
        var uses = Sources().ToLookup(source => source.Folder, source => FoldersNamedIn(source.Text));

        Assert.Contains("Shapes", uses["Candidates"].SelectMany(folders => folders));
        Assert.Empty(InCycles(uses.ToDictionary(folder => folder.Key, folder => folder.SelectMany(named => named).ToHashSet())));
    }

    [Fact]
    public void A_cycle_is_found() =>
        Assert.Equal(["A", "B"], InCycles(new() { ["A"] = ["B"], ["B"] = ["A", "C"], ["C"] = ["C"] }));

    /// <summary>What is left when the folders that need nothing more are taken away, again and again.</summary>
    private static string[] InCycles(Dictionary<string, HashSet<string>> uses)
    {
        bool IsAtBottom(string folder) => uses[folder].All(other => other == folder || !uses.ContainsKey(other));
        while (uses.Keys.FirstOrDefault(IsAtBottom) is { } bottom)
            uses.Remove(bottom);
        return [.. uses.Select(folder => folder.Key).Order()];
    }

    /// <summary>A folder's types can only be reached by its name: in a using, or before a type's name.</summary>
    private static IEnumerable<string> FoldersNamedIn(string text) =>
        FolderName().Matches(Comment().Replace(text, "")).Select(match => match.Groups["name"].Value);

    private static IEnumerable<(string Folder, string Text)> Sources()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "MapLabel.slnx")))
            root = root.Parent;

        return
            from folder in new DirectoryInfo(Path.Combine(root.FullName, "engine")).GetDirectories()
            where folder.Name is not ("bin" or "obj")
            from file in folder.GetFiles("*.cs", SearchOption.AllDirectories)
            select (folder.Name, File.ReadAllText(file.FullName));
    }

    [GeneratedRegex(@"MapLabel\.Engine\.(?<name>\w+)|new (?<name>\w+)\.\w+[({]")]
    private static partial Regex FolderName();

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();
}
