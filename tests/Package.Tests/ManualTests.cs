using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MapLabel.Workflow.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Package.Tests;

public sealed class ManualTests
{
    [Fact]
    public async Task The_walk_through_s_commands_style_correct_and_publish_the_sample()
    {
        using var folder = new TempFolder();
        var page = File.ReadAllText(Checkout.PathOf("docs", "walk-through.md"));
        var commands = Regex.Matches(page, "```sh\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value);
        var reply = File.ReadAllText(Checkout.PathOf("tests", "Package.Tests", "Replies", "walk-through.json"));
        await using var model = await LoopbackServer.StartAsync(
            context => context.Response.WriteAsJsonAsync(ModelServer.Completion(reply)));
        var settings = $"LLM_URL={model.Urls.Single()} LLM_MODEL=recorded; export MAPLABEL_CACHE=$PWD/cache";
        var script = $"{settings}; PATH=$1:$PATH; cp -r \"$2\" samples\n{string.Concat(commands)}";

        await Checkout.RunAsync(
            folder, "bash", "-ec", script, "walk-through", Path.GetDirectoryName(Checkout.Tool), Checkout.PathOf("samples"));

        ILookup<string, JsonNode> LabelsIn(string result) =>
            JsonNode.Parse(File.ReadAllText(folder[$"{result}/labels.geojson"]))["features"].AsArray()
                .Select(label => label["properties"]).ToLookup(label => (string)label["text"]);

        var (written, learnt) =
            (Assert.Single(LabelsIn("written")["Vienna"]), Assert.Single(LabelsIn("learnt")["Vienna"]));
        Assert.Equal(("VIENNA", 14.67), ((string)written["lines"][0], Math.Round((double)written["font_size"], 2)));
        Assert.Equal(("VIENNA", "#7a1f1f"), ((string)learnt["lines"][0], (string)learnt["color"]));
        var labels = LabelsIn("map");
        var (graz, vienna) = (Assert.Single(labels["Graz"]), Assert.Single(labels["Vienna"]));
        Assert.Equal(("pin", "#7a1f1f", 46.93), ((string)graz["placed_by"], (string)graz["color"], Math.Round((double)graz["y"], 2)));
        Assert.Equal(("VIENNA", "previous"), ((string)vienna["lines"][0], (string)vienna["placed_by"]));
        Assert.Empty(labels["Linz"]);
        Assert.All(
            ["print/map.pdf", "print/labels.gpkg", "web/map.pmtiles"], file => Assert.True(new FileInfo(folder[file]).Length > 10_000));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        string[] pages = [Checkout.PathOf("README.md"),
            .. Directory.GetFiles(Checkout.PathOf("docs"), "*.md", SearchOption.AllDirectories)];
        var links = pages.SelectMany(page => Regex.Matches(File.ReadAllText(page), """(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)""")
            .Select(link => (Target: Resolve(page, link.Groups[1].Value), Heading: link.Groups[2].Value))).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Path.Exists(link.Target), link.Target));
        Assert.All(links.Where(link => link.Heading.Length > 0), link => Assert.Contains(link.Heading, HeadingsOf(link.Target)));
    }

    private static string Resolve(string page, string link) =>
        link.Length == 0 ? page : Path.GetFullPath(link, Path.GetDirectoryName(page));

    private static IEnumerable<string> HeadingsOf(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(line => Regex.Replace(line.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-'));
}
