using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tests.Guidelines;

namespace MapLabel.Advisors.Tests.Language;

public sealed class ThinkingTests : IDisposable
{
    private const string Effort = "reasoning_effort", Template = "chat_template_kwargs";

    private static readonly Response Place = Response.Chat("""{"x": 120, "y": 110}""");

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Fact]
    public async Task Thinking_is_switched_off_in_the_words_of_Ollama_and_of_llama_cpp()
    {
        using var server = new LoopbackServer(_ => Place);

        await ProposeAsync(server.Url, shops: 1);

        var request = server.Requests.Single().Json;
        Assert.Equal(("none", false), ((string)request[Effort], (bool)request[Template]["enable_thinking"]));
    }

    [Fact]
    public async Task Azure_gets_neither_switch()
    {
        using var server = new LoopbackServer(_ => Place);
        desk.Environment[Credentials.ModelKeyName] = "secret";

        await ProposeAsync($"{server.Url}/openai/deployments/labels", shops: 1);

        Assert.DoesNotMatch($"{Effort}|{Template}", server.Requests.Single().Body);
    }

    [Theory]
    [InlineData(Effort, "invalid think value: \"none\"", Template, 1)]
    [InlineData(Template, "Unrecognized request argument supplied: chat_template_kwargs", Effort, 1)]
    [InlineData(Template, "Bad request", "seed", 2)]
    public async Task A_refused_switch_is_dropped_once_and_the_schema_stays(
        string key, string message, string kept, int refusals)
    {
        using var server = new LoopbackServer(
            request => request.Json[key] is null ? Place : Response.Error(400, message));

        var (hints, _) = await ProposeAsync(server.Url, shops: 3);

        Assert.Equal((3, 3 + refusals), (hints.Count, server.Requests.Count));
        Assert.All([kept, "response_format"], name => Assert.NotNull(server.Requests.Last().Json[name]));
    }

    [Theory]
    [InlineData("")]
    [InlineData("<think>Perhaps {\"x\": 5")]
    [InlineData("The shop is a point, so")]
    [InlineData("{\"x\"")]
    public async Task A_model_that_thinks_all_the_same_gets_room_for_it_from_then_on(string cutOff)
    {
        using var server = new LoopbackServer(
            request => (int)request.Json["max_tokens"] < 5000 ? Response.Chat(cutOff, "length") : Place);

        var (hints, outcome) = await ProposeAsync(server.Url, shops: 3);

        Assert.Equal((3, StageStatus.Ran, 4), (hints.Count, outcome.Status, server.Requests.Count));
    }

    [Fact]
    public async Task A_model_that_never_stops_thinking_is_asked_twice()
    {
        using var server = new LoopbackServer(_ => Response.Chat("", "length"));

        var (_, outcome) = await ProposeAsync(server.Url, shops: 1);

        Assert.Equal((1, 2), (outcome.Counts["cutOffReplies"], server.Requests.Count));
    }

    private Task<TileProposals> ProposeAsync(string url, int shops) =>
        desk.ProposeAsync(new() { Endpoint = url, Concurrency = 1 }, Desk.Shops(shops));
}
