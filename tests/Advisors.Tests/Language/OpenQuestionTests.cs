using System.Text.Json.Nodes;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tests.Guidelines;

namespace MapLabel.Advisors.Tests.Language;

/// <summary>Long questions, whose answer may be any JSON object.</summary>
public sealed class OpenQuestionTests : IDisposable
{
    private const string Answer = """{"rules": []}""";

    private static readonly Question Open = new("Answer in JSON.", "Which rules?", Schema: null) { ReplyTokens = 3000 };

    private readonly Desk desk = new();
    private readonly StageTally tally = new();

    public void Dispose() => desk.Dispose();

    [Fact]
    public async Task A_server_is_asked_for_any_object_with_room_for_a_long_reply()
    {
        using var server = new LoopbackServer(_ => Response.Chat(Answer));
        using var model = ModelAt(server.Url);

        Assert.Equal(Answer, await AskAsync(model, Open));

        var request = server.Requests.Single().Json;
        Assert.Equal(("json_object", 3000), ((string)request["response_format"]["type"], (int)request["max_tokens"]));
        Assert.Equal("object", (string)request["response_format"]["schema"]["type"]);
    }

    [Fact]
    public async Task A_server_that_refuses_any_object_still_gets_schemas()
    {
        using var server = new LoopbackServer(
            request => (string)request.Json["response_format"]?["type"] == "json_object"
            ? Response.Error(400, "'response_format.type' must be 'json_schema' or 'text'")
            : Response.Chat(Answer));
        using var model = ModelAt(server.Url);

        Assert.Equal(Answer, await AskAsync(model, Open));
        await AskAsync(model, Open with { Schema = """{"type": "object"}""" });

        Assert.Equal(
            ["json_object", null, "json_schema"],
            server.Requests.Select(request => (string)request.Json["response_format"]?["type"]));
    }

    [Fact]
    public async Task A_stored_answer_is_found_without_a_call()
    {
        using var server = new LoopbackServer(_ => Response.Chat(Answer));
        using var model = ModelAt(server.Url);

        Assert.Null(await model.FindStoredAsync(Open, (text, _) => text, tally, default));
        Assert.Empty(server.Requests);
        await AskAsync(model, Open);

        Assert.Equal(Answer, await model.FindStoredAsync(Open, (text, _) => text, tally, default));
        Assert.Single(server.Requests);
    }

    [Theory]
    [InlineData("fp_ollama", 4096, 18_000, true)]
    [InlineData("fp_ollama", 2050, 12_000, true)]
    [InlineData("other", 3000, 30_000, true)]
    [InlineData("fp_ollama", 4500, 18_000, false)]
    [InlineData("other", 4096, 18_000, false)]
    public async Task An_answer_to_part_of_a_prompt_is_not_used(string server, int tokens, int characters, bool isCut)
    {
        var body = System.Text.Json.JsonSerializer.SerializeToNode(Response.Chat(Answer).Body);
        body["system_fingerprint"] = server;
        body["usage"]["prompt_tokens"] = tokens;
        using var loopback = new LoopbackServer(_ => new Response(200, body));
        using var model = ModelAt(loopback.Url);

        var answer = await AskAsync(model, Open with { User = new string('a', characters) });

        Assert.Equal((isCut, isCut), (answer is null, Counted("longPrompts")));
    }

    [Fact]
    public async Task A_prompt_too_long_for_llama_cpps_server_is_sent_once()
    {
        using var server = new LoopbackServer(_ => Response.Error(
            400, "request (9000 tokens) exceeds the available context size (4096 tokens), try increasing it"));
        using var model = ModelAt(server.Url);

        await AskAsync(model, Open);

        Assert.Equal((true, 1), (Counted("longPrompts"), server.Requests.Count));
    }

    [Theory]
    [InlineData(8192, true)]
    [InlineData(16384, false)]
    public async Task A_local_model_reads_as_much_as_it_was_trained_for(uint context, bool isTooLong)
    {
        using var model = ModelAt(TinyModel.Write(Path.Combine(desk.Folder, "tiny.gguf"), context));

        await AskAsync(model, Open with { User = new string('a', 8200), ReplyTokens = 5 });

        Assert.Equal((isTooLong, false), (Counted("longPrompts"), Counted("failedCalls")));
    }

    [Fact]
    public async Task The_grammar_makes_a_model_that_knows_no_better_answer_with_an_object()
    {
        using var model = ModelAt(Path.Combine(AppContext.BaseDirectory, "tiny-cartographer.gguf"));

        var answer = await AskAsync(model, Open with { ReplyTokens = 300 });

        Assert.IsType<JsonObject>(JsonNode.Parse(answer));
    }

    private LanguageModel ModelAt(string endpoint) =>
        new(new() { Endpoint = endpoint }, desk, new Credentials(_ => null));

    private Task<string> AskAsync(LanguageModel model, Question question) =>
        model.AskAsync(question, (text, _) => text, tally, default);

    private bool Counted(string name) => tally.Outcome("").Counts.ContainsKey(name);
}
