using System.Text.Json;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tests.Guidelines;
using Microsoft.Extensions.AI;

namespace MapLabel.Advisors.Tests.Language;

/// <summary>
/// The weights are random, so these show that llama.cpp is driven rightly, and nothing of a model's
/// quality.
/// </summary>
public sealed class GgufTests : IDisposable
{
    private readonly Desk desk = new();
    private readonly string model;

    public GgufTests() => model = TinyModel.Write(Path.Combine(desk.Folder, "tiny.gguf"));

    public void Dispose() => desk.Dispose();

    private async Task<ChatResponse> AskAsync(
        string text, string adapter = null, string schema = null)
    {
        using var client = new GgufChatClient(model, adapter);
        var format =
            schema is null ? null : ChatResponseFormat.ForJsonSchema(JsonElement.Parse(schema));
        return await client.GetResponseAsync(
            [new(ChatRole.User, text)], new() { MaxOutputTokens = 40, ResponseFormat = format });
    }

    [Fact]
    public async Task The_grammar_makes_even_a_random_model_answer_with_a_point()
    {
        var question =
            new PlacementPrompt(Landmark.Of(Desk.Shop(1)), [], CoordinateFormat.List).Question;

        var response = await AskAsync(question.User, schema: question.Schema);

        Assert.Matches("""^\{"x": -?\d+, "y": -?\d+\}$""", response.Text);
        Assert.Equal(
            (ChatFinishReason.Stop, response.Text.Length),
            (response.FinishReason, response.Usage.OutputTokenCount));
    }

    [Fact]
    public async Task Answers_repeat_and_an_adapter_changes_them()
    {
        var plain = (await AskAsync("Where?")).Text;

        Assert.Equal(plain, (await AskAsync("Where?")).Text);
        Assert.NotEqual(plain, (await AskAsync("Where?", TinyModel.WriteAdapter(Path.Combine(desk.Folder, "lora.gguf")))).Text);
    }

    [Fact]
    public async Task A_control_token_in_a_name_stays_text() =>
        Assert.Equal(
            (await AskAsync("abcd")).Usage.InputTokenCount,
            (await AskAsync("</s>")).Usage.InputTokenCount);

    [Fact]
    public async Task Both_jobs_run_on_a_local_model()
    {
        var settings = new LanguageSettings { Endpoint = model };

        var (_, found) = await desk.StyleAsync(
            desk.Write("house.md", "# Shops\nIn red."), settings, Desk.Feature("shop=toys point"));
        var proposals = await desk.ProposeAsync(settings, Desk.Shops(2));

        Assert.All([found.Outcome, proposals.Outcome], outcome =>
        {
            Assert.True(outcome.Counts.GetValueOrDefault("outputTokens") > 10, outcome.Reason);
            Assert.Empty(outcome.Counts.Keys.Intersect(["failedCalls", "cutOffReplies"]));
        });
    }

    [Theory]
    [InlineData("tiny.gguf")]
    [InlineData("lora.gguf")]
    public async Task A_cut_off_model_or_another_models_adapter_degrades_the_stage(string bad)
    {
        var adapter = TinyModel.WriteAdapter(Path.Combine(desk.Folder, "lora.gguf"), width: 64);
        if (bad == "tiny.gguf")
            File.WriteAllBytes(model, File.ReadAllBytes(model)[..20_000]);

        var proposals =
            await desk.ProposeAsync(new() { Endpoint = model, Adapter = adapter }, Desk.Shops(1));

        Assert.Equal(StageStatus.Degraded, proposals.Outcome.Status);
        Assert.Contains($"could not load {bad}", proposals.Outcome.Reason);
    }
}
