using System.Runtime.CompilerServices;
using System.Text;
using LLama;
using LLama.Common;
using LLama.Native;
using LLama.Sampling;
using Microsoft.Extensions.AI;

namespace MapLabel.Advisors.Language;

internal sealed class LocalModelException(string message, Exception? inner = null)
    : Exception(message, inner);

/// <summary>
/// A GGUF model in this process, sampled greedily under a grammar. It decodes for itself, because
/// LLamaSharp's stateless executor gives no way to put an adapter on its context. One call at a
/// time.
/// </summary>
internal sealed class GgufChatClient : IChatClient
{
    private const int ContextTokens = 8192;
    private const int UsualReplyTokens = 512;

    /// <summary>Stands for a message's text while the chat template is applied.</summary>
    private const char Gap = '\u0001';

    // llama.cpp keeps the pointer, so the delegate must live as long as the process.
    private static readonly NativeLogConfig.LLamaLogCallback Silence = (_, _) => { };

    private readonly LLamaWeights weights;
    private readonly LoraAdapter? adapter;
    private readonly string path;

    public GgufChatClient(string path, string? adapterPath)
    {
        this.path = path;
        var loading = path;
        try
        {
            NativeLogConfig.llama_log_set(Silence);
            weights = LLamaWeights.LoadFromFile(new ModelParams(path) { GpuLayerCount = 0 });
            loading = adapterPath;
            if (adapterPath is not null)
                adapter = weights.NativeHandle.LoadLoraFromFile(adapterPath);
            if (adapter is not null && PointerOf(adapter) == 0)
                throw new InvalidDataException("The adapter does not fit the model.");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            weights?.Dispose();
            var cause = error is TypeInitializationException or DllNotFoundException
                ? "llama.cpp could not be loaded (on Linux it needs libgomp1)"
                : $"llama.cpp could not load {Path.GetFileName(loading)}";
            throw new LocalModelException(cause, error);
        }
    }

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        return Task.Run(Answer, cancellationToken);

        ChatResponse Answer()
        {
            try
            {
                return Generate([.. messages], options, cancellationToken);
            }
            catch (Exception error)
                when (error is not (OperationCanceledException or LocalModelException))
            {
                var cause = error.Message.TrimEnd('.');
                throw new LocalModelException($"the local model failed ({cause})", error);
            }
        }
    }

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var response = await GetResponseAsync(messages, options, cancellationToken);
        foreach (var update in response.ToChatResponseUpdates())
            yield return update;
    }

    public object? GetService(Type serviceType, object? serviceKey = null) =>
        serviceType.IsInstanceOfType(this) ? this : null;

    public void Dispose() => weights.Dispose();

    // LLamaSharp hides the null that llama.cpp returns for an adapter that it refuses, and using
    // that one crashes the process.
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Pointer")]
    private static extern nint PointerOf(LoraAdapter adapter);

    private ChatResponse Generate(
        List<ChatMessage> messages, ChatOptions? options, CancellationToken cancellation)
    {
        var prompt = Tokenize(messages);
        var room = ContextTokens - prompt.Count;
        var limit = Math.Min(options?.MaxOutputTokens ?? UsualReplyTokens, room);
        if (limit <= 0)
            throw new LocalModelException($"the prompt is longer than {ContextTokens} tokens");

        var size = (uint)(prompt.Count + limit);
        using var context = weights.CreateContext(new ModelParams(path) { ContextSize = size });
        if (adapter is not null)
            context.NativeHandle.SetLoraAdapters([(adapter, 1f)]);
        var schema = (options?.ResponseFormat as ChatResponseFormatJson)?.Schema;
        var grammar = schema is { } shape ? new Grammar(SchemaGrammar.For(shape), "root") : null;
        using var sampler = new GreedySamplingPipeline { Grammar = grammar };

        var batch = new LLamaBatch();
        var position = 0;
        void Feed(LLamaToken[] tokens)
        {
            cancellation.ThrowIfCancellationRequested();
            batch.Clear();
            batch.AddRange(tokens, position, LLamaSeqId.Zero, logitsLast: true);
            position += tokens.Length;
            var result = context.Decode(batch);
            if (result != DecodeResult.Ok)
                throw new LocalModelException($"the local model failed ({result})");
        }

        foreach (var piece in prompt.Chunk((int)context.BatchSize))
            Feed(piece);
        var decoder = new StreamingTokenDecoder(context);
        var written = 0;
        for (; written < limit; written++)
        {
            var token = sampler.Sample(context.NativeHandle, batch.TokenCount - 1);
            if (token.IsEndOfGeneration(weights.Vocab))
                break;
            decoder.Add(token);
            Feed([token]);
        }
        return new ChatResponse(new ChatMessage(ChatRole.Assistant, decoder.Read()))
        {
            FinishReason = written < limit ? ChatFinishReason.Stop : ChatFinishReason.Length,
            Usage = new UsageDetails { InputTokenCount = prompt.Count, OutputTokenCount = written },
        };
    }

    // Only the template may hold control tokens. The messages are tokenized apart, so that a name
    // cannot end a turn.
    private List<LLamaToken> Tokenize(List<ChatMessage> messages)
    {
        var hasTemplate = weights.Metadata.ContainsKey("tokenizer.chat_template");
        var template = hasTemplate ? new LLamaTemplate(weights) : new LLamaTemplate("chatml");
        template.AddAssistant = true;
        messages.ForEach(message => template.Add(message.Role.Value, $"{Gap}"));
        var frame = Encoding.UTF8.GetString(template.Apply()).Split(Gap);
        var tokens = new List<LLamaToken>();
        for (var i = 0; i < frame.Length; i++)
        {
            Add(frame[i], startsText: i == 0, isTemplate: true);
            if (i < messages.Count)
                Add(messages[i].Text, startsText: false, isTemplate: false);
        }
        return tokens;

        void Add(string text, bool startsText, bool isTemplate) =>
            tokens.AddRange(weights.Tokenize(text, startsText, isTemplate, Encoding.UTF8));
    }
}
