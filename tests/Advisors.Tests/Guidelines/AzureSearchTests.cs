using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines.Retrieval;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tests.Language;
using MapLabel.Engine;

namespace MapLabel.Advisors.Tests.Guidelines;

public sealed class AzureSearchTests : IDisposable
{
    private const string House =
        "# Water\n## Rivers\nIn red.\n```json\n{\"color\": \"red\"}\n```\n## Lakes\nIn green.\n";

    private readonly Desk desk =
        new() { Environment = { [Credentials.SearchKeyName] = SearchService.Key } };
    private readonly SearchService service = new();
    private readonly LoopbackServer server;

    public AzureSearchTests() => server = new LoopbackServer(service.Answer);

    private string Url => $"{server.Url}/indexes/house";

    private AzureSearchIndex Index => new(Url, new Credentials(desk.Environment.GetValueOrDefault));

    public void Dispose()
    {
        server.Dispose();
        desk.Dispose();
    }

    private Task<(int, int)> UploadAsync(string text) =>
        Index.SynchroniseAsync(GuidelineLibrary.Read(desk.Write("house.md", text)), default);

    [Fact]
    public async Task A_hybrid_query_ranks_as_the_embedded_index_does()
    {
        await Index.SynchroniseAsync(GuidelineLibrary.BuiltIn, default);
        var remote = await Index.OpenAsync(default);

        Assert.Equal(GuidelineLibrary.BuiltIn.Fingerprint, remote.Fingerprint);
        var query = "a \"winding\" -watercourse*";
        Assert.Equal(
            (await GuidelineLibrary.BuiltIn.SearchAsync(query, 3, default)).Select(hit => (hit.Section.Title, hit.Score)),
            (await remote.SearchAsync(query, 3, default)).Select(hit => (hit.Section.Title, hit.Score)));
        Assert.Equal("a  winding   watercourse ", (string)server.Requests.Last().Json["search"]);
    }

    [Fact]
    public async Task Indexing_again_uploads_what_changed_and_removes_what_is_stale_on_every_page()
    {
        await Index.SynchroniseAsync(GuidelineLibrary.BuiltIn, default);

        Assert.Equal((2, GuidelineLibrary.BuiltIn.Sections.Count), await UploadAsync(House));
        Assert.Equal((0, 0), await UploadAsync(House));
        Assert.Equal((1, 1), await UploadAsync(House.Replace("green", "grey")));
        Assert.Equal(
            ["In grey.", "In red."],
            service.Documents.Values.Select(document => (string)document["text"]).Order());
    }

    [Fact]
    public async Task A_document_that_fails_for_a_while_is_sent_again_and_one_that_is_refused_is_an_error()
    {
        service.Failures.Enqueue(503);
        await UploadAsync(House);
        Assert.Equal(2, service.Documents.Count);

        service.Failures.Enqueue(400);
        await Assert.ThrowsAsync<Azure.RequestFailedException>(
            () => UploadAsync("# Towns\nIn black."));
        Assert.Equal(2, service.Documents.Count);
    }

    [Fact]
    public async Task A_map_follows_the_guidelines_in_the_index()
    {
        await UploadAsync(House);

        var (styles, found) = await desk.StyleAsync(Url, null, Desk.Feature("waterway=river line"));

        Assert.Equal(
            ("Rivers", "#ff0000", StageStatus.Ran),
            (styles[0].Guideline, styles[0].Color, found.Outcome.Status));
    }

    [Theory]
    [InlineData(SearchService.Key, "no such index")]
    [InlineData("wrong", "refused the key")]
    public async Task A_service_that_refuses_leaves_the_built_in_look_and_a_degraded_stage(
        string key, string reason)
    {
        desk.Environment[Credentials.SearchKeyName] = key;

        var (styles, found) = await desk.StyleAsync(Url, null, Desk.Feature("waterway=river line"));

        Assert.Equal(
            ("Rivers and streams", StageStatus.Degraded),
            (styles[0].Guideline, found.Outcome.Status));
        Assert.Contains(reason, found.Outcome.Reason);
    }

    [Fact]
    public async Task A_busy_service_is_asked_again()
    {
        await UploadAsync(House);
        var calls = 0;
        using var busy = new LoopbackServer(
            request => calls++ == 0 ? Response.Error(503, "Busy.") : service.Answer(request));

        Assert.Equal(
            "Rivers", (await desk.StyleAsync($"{busy.Url}/indexes/house", null, Desk.Feature("waterway=river line"))).Styles[0].Guideline);
    }

    [Fact]
    public async Task An_index_of_a_later_release_is_refused()
    {
        await UploadAsync(House);
        service.Documents.Values.First()["formatVersion"] = 2;

        Assert.Contains(
            "later release",
            (await Assert.ThrowsAsync<InputException>(() => Index.OpenAsync(default))).Message);
    }
}
