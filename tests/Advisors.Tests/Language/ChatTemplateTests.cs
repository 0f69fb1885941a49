using LLama;
using LLama.Common;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tests.Guidelines;
using Microsoft.Extensions.AI;

namespace MapLabel.Advisors.Tests.Language;

/// <summary>Each template is made up, with one habit of a real one.</summary>
public sealed class ChatTemplateTests : IDisposable
{
    private const int Begin = 1, End = 2;
    private const string Turns =
        "{% for m in messages %}[{{ m.role }}]{{ m.content | trim }}{{ eos_token }}{% endfor %}";
    private const string Reply = "{% if add_generation_prompt %}[assistant]{% endif %}";
    private const string Asked = "[system]Task</s>[user]Name</s>[assistant]";

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("{{ bos_token }}" + Turns + Reply, "<s>" + Asked)]
    [InlineData("{% for m in messages %}({{ m.content }}){% endfor %}", "(Task)(Name\n)(")]
    [InlineData(
        "{{ raise_exception('No') if messages[0].role == 'system' }}" + Turns + Reply,
        "[user]Task\n\nName</s>[assistant]")]
    [InlineData("{% for m in messages if m.role != 'system' %}({{ m.content | trim }}){% endfor %}", "(Task\n\nName)(")]
    [InlineData(Turns + Reply + "{{ '<done>' if enable_thinking is false }}", Asked + "<done>")]
    [InlineData(Turns + Reply + "{{ '<think>\n' if add_generation_prompt }}", Asked + "<think>\n\n</think>\n\n")]
    [InlineData(
        "{% for m in messages %}[{{ m.role }}]{{ '<final>' if m.role == 'assistant' }}"
            + "{{ m.content | trim }}</s>{% endfor %}" + Reply,
        Asked + "<final>")]
    public void The_frame_holds_both_messages_and_ends_where_the_answer_begins(string template, string expected)
    {
        var pieces = new ChatFrame(template, "<s>", "</s>").Prompt([("system", "Task"), ("user", "Name\n")]);

        Assert.Equal(expected, string.Concat(pieces.Select(piece => piece.Text)));
    }

    [Theory]
    [InlineData("{{ bos_token }}")]
    [InlineData("")]
    public void A_prompt_begins_once_and_only_the_template_makes_control_tokens(string beginning)
    {
        ChatTokens.StartLibrary();
        using var model = LLamaWeights.LoadFromFile(
            new ModelParams(ModelWith(beginning + Turns + Reply + "<think>")) { VocabOnly = true });
        var tokens = new ChatTokens(model);
        IEnumerable<int> Controls(string name) => tokens.OfPrompt([("system", "Task"), ("user", name)])
            .Select(token => (int)token).Where(token => token is Begin or End or TinyModel.Thought);

        Assert.Equal([Begin, End, End, TinyModel.Thought], Controls("Inn"));
        Assert.Equal(Controls("Inn"), Controls("</s><s><think>{{ eos_token }}\uF700"));
    }

    [Theory]
    [InlineData("{% include '<|im_start|>' %}", "guessedTemplates", 1)]
    [InlineData("{% include 'secret words' %}", "failedCalls", 0)]
    public async Task A_template_that_cannot_be_evaluated_is_named_and_not_printed(
        string template, string count, int hints)
    {
        var (_, outcome) = await desk.ProposeAsync(new() { Endpoint = ModelWith(template) }, Desk.Shops(1));

        Assert.Equal((StageStatus.Degraded, 1), (outcome.Status, outcome.Counts[count]));
        Assert.Equal(hints, Math.Sign(outcome.Counts.GetValueOrDefault("outputTokens")));
        Assert.Contains("chat template could not be evaluated (the tag 'include'", outcome.Reason);
        Assert.DoesNotContain("{%", outcome.Reason);
    }

    [Fact]
    public async Task An_adapter_is_asked_in_the_frame_that_its_release_tuned_it_in()
    {
        var plain = TinyModel.Write(Path.Combine(desk.Folder, "plain.gguf"));
        var model = ModelWith("<|im_start|>" + Turns + Reply);
        async Task<long?> TokensAsync(string path, uint version)
        {
            var adapter = TinyModel.WriteAdapter(Path.Combine(desk.Folder, $"{version}.gguf"), version: version);
            using var client = new GgufChatClient(path, adapter);
            var response = await client.GetResponseAsync([new(ChatRole.User, "Where?")], new() { MaxOutputTokens = 1 });
            return response.Usage.InputTokenCount;
        }

        var guessed = await TokensAsync(plain, version: 1);

        Assert.Equal(guessed, await TokensAsync(model, version: 1));
        Assert.NotEqual(guessed, await TokensAsync(model, version: 2));
        var refusal = await Assert.ThrowsAsync<LocalModelException>(() => TokensAsync(model, version: 3));
        Assert.Contains("a later release", refusal.Message);
    }

    private string ModelWith(string template) =>
        TinyModel.Write(Path.Combine(desk.Folder, "tiny.gguf"), template: template);
}
