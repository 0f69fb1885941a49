using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tests.Guidelines;
using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using static MapLabel.Advisors.Tests.Guidelines.Desk;

namespace MapLabel.Advisors.Tests.Language;

public sealed class ProposalTests : IDisposable
{
    private const string BelowRight = """{"x": 120, "y": 110}""";

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    private static LanguageSettings At(LoopbackServer server) => new() { Endpoint = server.Url, Model = "small" };

    [Fact]
    public async Task A_worker_without_a_model_finishes_a_job_that_was_planned_with_one()
    {
        using var advisor = desk.Advisor("none");
        var retrieved = new TileGuidelines([new SlotGuidelines(1, [])], StageOutcome.Skipped(""));

        var proposals = await advisor.ProposeAsync(Shops(1), retrieved, default);

        Assert.Equal((0, StageStatus.Degraded), (proposals.Hints.Count, proposals.Outcome.Status));
    }

    [Fact]
    public async Task An_openai_compatible_server_gets_a_schema_a_limit_that_ollama_knows_and_the_key()
    {
        using var server = new LoopbackServer(_ => Response.Chat(BelowRight));
        desk.Environment[Credentials.ModelKeyName] = "secret";

        var proposals = await desk.ProposeAsync(At(server), Shops(1), guidelines: null);

        var request = server.Requests.Single();
        Assert.Equal(("/v1/chat/completions", "Bearer secret", "small"),
            (request.Path, request.Headers["Authorization"], (string)request.Json["model"]));
        Assert.Equal((1024, true), ((int)request.Json["max_tokens"], (bool)request.Json["response_format"]["json_schema"]["strict"]));
        Assert.StartsWith("Guidelines:\n- \"Shops\"", request.Prompt);
        Assert.Equal(new Hint(1, 520, 290, Influence.Proposal), proposals.Hints.Single());
        Assert.Equal((StageStatus.Ran, 100, 7),
            (proposals.Outcome.Status, proposals.Outcome.Counts["inputTokens"], proposals.Outcome.Counts["outputTokens"]));
    }

    [Fact]
    public async Task Azure_openai_is_called_by_deployment_with_its_key_header()
    {
        using var server = new LoopbackServer(_ => Response.Chat(BelowRight));
        desk.Environment[Credentials.ModelKeyName] = "secret";

        var proposals = await desk.ProposeAsync(new() { Endpoint = $"{server.Url}/openai/deployments/labels" }, Shops(1));

        Assert.True(proposals.Hints.Count == 1, proposals.Outcome.Reason);
        var request = server.Requests.Single();
        Assert.Equal(("/openai/deployments/labels/chat/completions", "secret"), (request.Path, request.Headers["api-key"]));
        Assert.Matches(@"^\d{4}-\d\d-\d\d", request.Query["api-version"]);
    }

    [Fact]
    public async Task A_vendors_key_is_not_sent_to_another_server_and_no_key_reaches_the_report()
    {
        using var server = new LoopbackServer(_ => Response.Error(404, "No model for vendor-secret"));
        desk.Environment["OPENAI_API_KEY"] = "vendor-secret";

        var proposals = await desk.ProposeAsync(At(server), Shops(1));

        Assert.DoesNotContain("vendor-secret", server.Requests.Single().Headers["Authorization"]);
        Assert.Contains("404 (No model for [key])", proposals.Outcome.Reason);
    }

    [Fact]
    public void What_the_guidelines_leave_of_the_budget_goes_to_proposals()
    {
        using var advisor = desk.Advisor("none", new() { Endpoint = "http://localhost/v1", Budget = 3 });
        var left = advisor.ProposalsLeft(new ClassGuidelines([], [], Calls: 1, GuidelineAdvisor.NoProposals));

        Assert.Equal(2, left);
        Assert.Equal(3, advisor.QuotaOutcome(left, free: 5).Counts["beyondBudget"]);
    }

    [Fact]
    public async Task A_question_is_paid_for_once_within_a_run_and_across_runs()
    {
        using var server = new LoopbackServer(_ => Response.Chat(BelowRight));
        Slot[] tile = [Shop(1, "Chain"), Shop(2, "Chain", x: 800), Shop(3)];

        var first = await desk.ProposeAsync(At(server), tile);
        var second = await desk.ProposeAsync(At(server), tile);

        Assert.Equal(2, server.Requests.Count);
        Assert.Equal(first.Hints, second.Hints);
        Assert.Equal(first.Outcome.Counts, second.Outcome.Counts);
        await desk.ProposeAsync(At(server) with { Model = "other" }, tile);
        Assert.Equal(4, server.Requests.Count);
    }

    [Fact]
    public async Task No_more_calls_are_in_flight_than_allowed()
    {
        var (inFlight, peaks) = (0, new System.Collections.Concurrent.ConcurrentBag<int>());
        using var pair = new System.Threading.Barrier(2);
        using var server = new LoopbackServer(_ =>
        {
            peaks.Add(Interlocked.Increment(ref inFlight));
            pair.SignalAndWait(TimeSpan.FromSeconds(20));
            Thread.Sleep(30);
            Interlocked.Decrement(ref inFlight);
            return Response.Chat(BelowRight);
        });

        await desk.ProposeAsync(At(server) with { Concurrency = 2 }, Shops(8));

        Assert.Equal(2, peaks.Max());
    }

    [Theory]
    [InlineData(429, "1", 0.95)]
    [InlineData(503, null, 0)]
    public async Task A_busy_server_is_asked_again_no_sooner_than_it_says(int status, string? retryAfter, double seconds)
    {
        var times = new List<DateTime>();
        using var server = new LoopbackServer(_ =>
        {
            times.Add(DateTime.UtcNow);
            return times.Count > 1 ? Response.Chat(BelowRight)
                : Response.Error(status, "Busy", retryAfter is null ? [] : [("Retry-After", retryAfter)]);
        });

        var proposals = await desk.ProposeAsync(At(server), Shops(1));

        Assert.Equal((StageStatus.Ran, 1), (proposals.Outcome.Status, proposals.Hints.Count));
        Assert.True((times[1] - times[0]).TotalSeconds >= seconds);
    }

    [Fact]
    public async Task A_server_without_structured_output_is_asked_plainly()
    {
        using var server = new LoopbackServer(request => request.Json["response_format"] is null ? Response.Chat("(120, 110)")
            : Response.Error(400, "No"));

        var proposals = await desk.ProposeAsync(At(server) with { Concurrency = 1 }, Shops(3));

        Assert.Equal((3, 4), (proposals.Hints.Count, server.Requests.Count));
        Assert.Equal(1024, (int)server.Requests.Last().Json["max_tokens"]);
    }

    [Theory]
    [InlineData("/openai/deployments/labels", 1)]
    [InlineData("/v1", 2)]
    public async Task A_reasoning_model_keeps_the_schema_and_a_limit_with_room_for_its_thoughts(string route, int refusals)
    {
        using var server = new LoopbackServer(AzureChatService.Answer);
        desk.Environment[Credentials.ModelKeyName] = "secret";

        var proposals = await desk.ProposeAsync(new() { Endpoint = server.Url + route, Concurrency = 1 }, Shops(3));

        Assert.Equal((StageStatus.Ran, 3, 3 + refusals), (proposals.Outcome.Status, proposals.Hints.Count, server.Requests.Count));
        var last = server.Requests.Last().Json;
        Assert.Equal((8192, true), ((int)last["max_completion_tokens"], (bool)last["response_format"]["json_schema"]["strict"]));
    }

    [Fact]
    public async Task A_filtered_prompt_is_sent_once_is_named_as_such_and_trips_no_breaker()
    {
        using var server = new LoopbackServer(AzureChatService.Answer);
        Slot[] tile = [Shop(1), .. Enumerable.Range(2, 4).Select(key => Shop(key, $"Very Rude {key}")), Shop(6)];

        var (hints, outcome) = await desk.ProposeAsync(At(server) with { Concurrency = 1 }, tile);

        Assert.Equal((2, 4, false), (hints.Count, outcome.Counts["filteredPrompts"], outcome.MetOutage));
        Assert.Contains("content filter refused a prompt", outcome.Reason);
        Assert.Equal(4, server.Requests.Count(request => request.Prompt.Contains("Rude")));
    }

    [Fact]
    public async Task An_Azure_resource_is_asked_on_its_v1_route()
    {
        using var server = new LoopbackServer(_ => Response.Chat(BelowRight));
        var credentials = new Credentials(name => name == Credentials.ModelKeyName ? "secret" : null);
        var resource = HostedEndpoint.Parse("https://name.openai.azure.com", "labels") with { Base = new Uri(server.Url) };
        using var chat = HostedChat.Connect(resource, credentials);

        await chat.GetResponseAsync([new(Microsoft.Extensions.AI.ChatRole.User, "Where?")]);

        var request = server.Requests.Single();
        Assert.Equal(
            ("/openai/v1/chat/completions", "secret", "labels"), (request.Path, request.Headers["api-key"], (string)request.Json["model"]));
    }

    [Fact]
    public async Task The_breaker_leaves_a_server_that_has_died()
    {
        var calls = 0;
        using var server = new LoopbackServer(_ => ++calls <= 2 ? Response.Chat(BelowRight) : Response.Error(500, "Down"));

        var (hints, outcome) = await desk.ProposeAsync(At(server) with { Concurrency = 1 }, Shops(20));

        Assert.Equal((2, StageStatus.Degraded, 3, 15),
            (hints.Count, outcome.Status, outcome.Counts["failedCalls"], outcome.Counts["skippedByBreaker"]));
    }

    [Fact]
    public void The_breaker_tries_one_call_after_a_minute()
    {
        var clock = new Clock();
        var breaker = new CircuitBreaker(clock);
        for (var i = 0; i < 3; i++)
            breaker.Fail("down");
        Assert.Equal("down", breaker.Refusal());

        clock.Seconds = 61;
        Assert.Equal((null, "down"), (breaker.Refusal(), breaker.Refusal()));
        breaker.Succeed();
        Assert.Null(breaker.Refusal());
    }

    [Theory]
    [InlineData("I like maps.", "stop", "unusableReplies", 0)]
    [InlineData("""{"x": 1e9, "y": 0}""", "stop", "unusableReplies", 0)]
    [InlineData("""{"x": 120, "y": 1""", "length", "cutOffReplies", 0)]
    [InlineData("<think>Perhaps (5, 5)", "stop", "leakedReasoning", 0)]
    [InlineData("""Perhaps {"x": 5, "y": 5}</think>(120, 110)""", "stop", "leakedReasoning", 1)]
    [InlineData(null, "content_filter", "filteredReplies", 0)]
    public async Task A_bad_reply_degrades_the_stage_and_is_counted(string? reply, string finish, string count, int hints)
    {
        using var server = new LoopbackServer(_ => Response.Chat(reply, finish));

        var proposals = await desk.ProposeAsync(At(server), Shops(1));

        Assert.Equal((StageStatus.Degraded, 1, hints), (proposals.Outcome.Status, proposals.Outcome.Counts[count], proposals.Hints.Count));
        Assert.All(proposals.Hints, hint => Assert.Equal(520, hint.X));
    }

    [Theory]
    [InlineData("page")]
    [InlineData("empty")]
    [InlineData("hang up")]
    [InlineData("silence")]
    public async Task A_server_that_does_not_chat_degrades_the_stage(string how)
    {
        using var done = new ManualResetEventSlim();
        using var server = new LoopbackServer(_ => how switch
        {
            "page" => new Response(200, "<html>Sign in</html>"),
            "empty" => new Response(200, """{"choices": []}"""),
            "silence" when done.Wait(TimeSpan.FromSeconds(60)) => null,
            _ => null,
        });

        var proposals = await desk.ProposeAsync(At(server) with { TimeoutSeconds = 1 }, Shops(1));
        done.Set();

        Assert.Equal((StageStatus.Degraded, 0), (proposals.Outcome.Status, proposals.Hints.Count));
    }

    [Fact]
    public async Task Neighbours_within_50_px_join_the_prompt_when_asked_for()
    {
        using var server = new LoopbackServer(_ => Response.Chat(BelowRight));
        Slot[] tile = [Shop(1) with { Rank = new(9, Importance: 1) }, Shop(2, "Near", x: 549), Shop(3, "Far", x: 551)];

        await desk.ProposeAsync(At(server) with { Budget = 1 }, tile);
        await desk.ProposeAsync(At(server) with { Budget = 1 }, tile, neighbours: true);

        Assert.DoesNotContain("Near", server.Requests.First().Prompt);
        Assert.EndsWith("labels:\n- \"Near\", \"shop bakery\". Location (point): [(149, 100)]", server.Requests.Last().Prompt);
    }

    [Theory]
    [InlineData("localhost:11434", "no such file")]
    [InlineData("ftp://localhost", "must start with http")]
    [InlineData("http://me:secret@localhost/v1", "no password")]
    [InlineData("http://localhost/v1?key=secret", "no password")]
    [InlineData("http://localhost/openai/deployments/x", "MAPLABEL_LLM_KEY")]
    public void A_bad_setting_is_refused_before_any_work(string endpoint, string message)
    {
        var error = Assert.Throws<InputException>(() => desk.Advisor("none", new() { Endpoint = endpoint }));

        Assert.Contains(message, error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
