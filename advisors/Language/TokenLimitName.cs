using System.ClientModel;
using System.ClientModel.Primitives;
using System.Text.Json.Nodes;

namespace MapLabel.Advisors.Language;

/// <summary>
/// Calls the limit on a reply's tokens what the server calls it. Ollama silently ignores the newer name, and a reasoning model refuses
/// the older one. So an unknown server gets the older name until it asks for the newer.
/// </summary>
internal sealed class TokenLimitName(bool isKnownToBeNewer) : PipelinePolicy
{
    private const string Older = "max_tokens";
    private const string Newer = "max_completion_tokens";

    private volatile string name = isKnownToBeNewer ? Newer : Older;

    public override void Process(PipelineMessage message, IReadOnlyList<PipelinePolicy> pipeline, int currentIndex) =>
        throw new NotSupportedException("Models are only asked asynchronously.");

    public override async ValueTask ProcessAsync(PipelineMessage message, IReadOnlyList<PipelinePolicy> pipeline, int currentIndex)
    {
        var sent = name;
        await ProcessNextAsync(Rename(message, sent), pipeline, currentIndex);

        var asksForNewer = message.Response is { Status: 400 } refusal
            && refusal.Content.ToString().Contains(Newer, StringComparison.Ordinal);
        if (sent == Older && asksForNewer)
            await ProcessNextAsync(Rename(message, name = Newer), pipeline, currentIndex);
    }

    private static PipelineMessage Rename(PipelineMessage message, string wanted)
    {
        using var buffer = new MemoryStream();
        message.Request.Content!.WriteTo(buffer);
        var body = JsonNode.Parse(buffer.ToArray())!.AsObject();
        if (body.Remove(wanted == Older ? Newer : Older, out var limit))
            body[wanted] = limit;
        message.Request.Content = BinaryContent.Create(BinaryData.FromString(body.ToJsonString()));
        return message;
    }
}
