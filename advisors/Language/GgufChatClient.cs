using System.Runtime.CompilerServices;

using LLama;
using LLama.Common;
using LLama.Native;
using LLama.Sampling;
using Microsoft.Extensions.AI;

namespace MapLabel.Advisors.Language;

internal sealed class LocalModelException(string message, Exception? inner = null)
    : Exception(message, inner);

/// <summary>The model's context cannot hold a prompt and its reply.</summary>
internal sealed class LongPromptException() : Exception("The prompt is too long for the model.");

/// <summary>
/// A GGUF model in this process, sampled greedily under a grammar. It decodes for itself, because
/// LLamaSharp's stateless executor gives no way to put an adapter on its context. One call at a
/// time.
/// </summary>
internal sealed class GgufChatClient : IChatClient
{
    /// <summary>Some models are trained for more than a computer's memory holds.</summary>
    private const int MostContextTokens = 32768;

    private const int UsualReplyTokens = 512;

    private readonly LLamaWeights weights;
    private readonly LoraAdapter? adapter;
    private readonly ChatTokens tokens;
    private readonly PromptCache cache;

    public GgufChatClient(string path, string? adapterPath)
    {
        var loading = path;
        try
        {
            ChatTokens.StartLibrary();
            weights = LLamaWeights.LoadFromFile(new ModelParams(path) { GpuLayerCount = 0 });
            loading = adapterPath;
            if (adapterPath is not null)
                adapter = weights.NativeHandle.LoadLoraFromFile(adapterPath);
            if (adapter is not null && AdapterFormat.WasRefused(adapter))
                throw new InvalidDataException("The adapter does not fit the model.");

            var version = adapter is null ? null : AdapterFormat.VersionOf(adapter);
            if (version > AdapterFormat.Version)
                throw new LocalModelException($"a later release of MapLabel tuned the adapter");
            tokens = new ChatTokens(weights, guessesFrame: version == AdapterFormat.GuessedFrameVersion);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            weights?.Dispose();
            if (error is LocalModelException)
                throw;
            var cause = error is TypeInitializationException or DllNotFoundException
                ? "llama.cpp could not be loaded (on Linux it needs libgomp1)"
                : $"llama.cpp could not load {Path.GetFileName(loading)}";
            throw new LocalModelException(cause, error);
        }

        cache = new PromptCache(weights, path, adapter);
    }

    public string? TemplateWarning => tokens.Warning;

    /// <summary>Makes the next call read its whole prompt.</summary>
    public void ForgetPrompts() => cache.Forget();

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
                when (error is not (OperationCanceledException or LocalModelException or LongPromptException))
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

    public void Dispose()
    {
        cache.Dispose();
        weights.Dispose();
    }

    private ChatResponse Generate(
        List<ChatMessage> messages, ChatOptions? options, CancellationToken cancellation)
    {
        var prompt = tokens.OfPrompt(messages.ConvertAll(message => (message.Role.Value, message.Text)));
        var room = Math.Min(weights.ContextSize, MostContextTokens) - prompt.Count;
        var limit = Math.Min(options?.MaxOutputTokens ?? UsualReplyTokens, room);
        if (limit <= 0)
            throw new LongPromptException();

        var format = options?.ResponseFormat as ChatResponseFormatJson;
        var grammar = format is null ? null : new Grammar(SchemaGrammar.For(format.Schema), "root");
        using var sampler = new GreedySamplingPipeline { Grammar = grammar };

        var reused = cache.Read(prompt, limit, cancellation);
        var decoder = new StreamingTokenDecoder(cache.Context);
        var written = 0;
        for (; written < limit; written++)
        {
            var token = sampler.Sample(cache.Context.NativeHandle, cache.LastRow);
            if (token.IsEndOfGeneration(weights.Vocab))
                break;
            decoder.Add(token);
            cache.Add([token], cancellation);
        }

        if (written == room)
            throw new LongPromptException();
        return new ChatResponse(new ChatMessage(ChatRole.Assistant, decoder.Read()))
        {
            FinishReason = written < limit ? ChatFinishReason.Stop : ChatFinishReason.Length,
            Usage = new UsageDetails { InputTokenCount = prompt.Count, OutputTokenCount = written, CachedInputTokenCount = reused },
        };
    }
}
