using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Guidelines;

public sealed class IndexCommandTests
{
    [Theory, InlineData("", "1 section in"), InlineData("# Lakes\n\nLakes are blue.\n", "2 sections in")]
    public async Task Indexing_says_how_many_sections_it_found(string more, string count)
    {
        using var folder = new TempFolder();
        var guidelines = folder.Write("house.md", $"# Rivers\n\nRivers are blue.\n\n{more}");

        var run = await MapLabelTool.RunAsync("guidelines", "index", "--guidelines", guidelines);

        Assert.Contains($"Indexed {count}", run.Error);
    }
}
