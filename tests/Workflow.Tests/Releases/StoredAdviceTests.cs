using System.Text.Json.Nodes;
using MapLabel.Workflow.Tests.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using static MapLabel.Workflow.Tests.Releases.Release;

namespace MapLabel.Workflow.Tests.Releases;

/// <summary>The model once wanted every label below and to the left. Now it refuses, so only its stored answers can say so.</summary>
public sealed class StoredAdviceTests : IAsyncLifetime
{
    // An answer is stored under its model's address, so the stand-in must listen where it did then.
    private const string Address = "http://127.0.0.1:18431";
    private static readonly string[] ModelOptions = ["--llm", $"{Address}/v1", "--llm-model", "stand-in"];

    private WebApplication model;
    private int calls;

    public async ValueTask InitializeAsync() => await Eventually.TrueAsync(TryListenAsync);

    public ValueTask DisposeAsync() => model.DisposeAsync();

    [Fact]
    public async Task Answers_in_the_cache_folder_are_not_asked_for_again()
    {
        using var folder = new TempFolder();
        Release1.CopyWritten("cache/advice", folder["cache/advice"]);
        var start = MapLabelTool.StartInfo(
            ["label", Release1.Given("towns.geojson"), "--zoom", "10", "--guidelines", "none", "--out", folder["out"], .. ModelOptions]);
        start.Environment["MAPLABEL_CACHE"] = folder["cache"];

        var result = await MapLabelTool.RunAsync(start);

        Assert.True(result.ExitCode == 0, result.Error);
        AssertFollowsStoredAnswers(File.ReadAllText(folder["out/labels.geojson"]));
    }

    [Fact]
    public async Task Answers_in_the_storage_account_are_not_asked_for_again()
    {
        await using var storage = await TestStorage.StartAsync();
        await AccountDump.Read(Release1.Written("account.json.gz")).RestoreContainerAsync(storage.Connection, "cache");
        using var serve = await storage.ServeAsync(ModelOptions);

        var id = await serve.PostAsync(File.ReadAllText(Release1.Given("towns.geojson")), "name=towns.geojson&zoom=10&guidelines=none");

        await serve.EndOfAsync(id);
        AssertFollowsStoredAnswers(await serve.Http.GetStringAsync($"api/maps/{id}/labels.geojson"));
    }

    private void AssertFollowsStoredAnswers(string geoJson)
    {
        Assert.Equal(0, calls);
        var labels = JsonNode.Parse(geoJson)["features"].AsArray().Select(label => label["properties"]);
        var placements = labels.Select(label => ((string)label["placed_by"], (string)label["position"]));
        Assert.Equal(Enumerable.Repeat(("proposal", "BL"), 4), placements);
    }

    /// <summary>False while these tests hold the port in another checkout.</summary>
    private async Task<bool> TryListenAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore();
        model = builder.Build();
        model.Urls.Add(Address);
        model.Run(RefuseAsync);
        try
        {
            await model.StartAsync();
            return true;
        }
        catch (IOException)
        {
            await model.DisposeAsync();
            return false;
        }
    }

    private Task RefuseAsync(HttpContext context)
    {
        Interlocked.Increment(ref calls);
        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        return Task.CompletedTask;
    }
}
