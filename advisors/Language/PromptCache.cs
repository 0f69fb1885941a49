using LLama;
using LLama.Common;
using LLama.Native;

namespace MapLabel.Advisors.Language;

/// <summary>
/// A model's context, which keeps what it computed for the beginning that a prompt shares with the one before. Arithmetic depends on
/// how tokens are batched, so a prompt is always read in the same pieces, and only whole pieces are kept. An answer therefore never
/// depends on what was asked before it.
/// </summary>
internal sealed class PromptCache(LLamaWeights weights, string path, LoraAdapter? adapter) : IDisposable
{
    /// <summary>Enough to keep the processor's matrix units busy, and few enough that little of a shared beginning is lost.</summary>
    private const int PieceTokens = 32;

    /// <summary>A large model needs 128 MB for each 1,000 tokens, so the context grows only as prompts do.</summary>
    private const int ContextStep = 2048;

    private readonly LLamaBatch batch = new();
    private readonly List<LLamaToken> known = [];
    private LLamaContext? context;
    private int position;

    public LLamaContext Context => context!;

    /// <summary>Where the logits of the last token lie.</summary>
    public int LastRow => batch.TokenCount - 1;

    /// <summary>The size of the context that is made for a prompt and its reply.</summary>
    public static int ContextFor(int tokens) => (tokens + ContextStep - 1) / ContextStep * ContextStep;

    /// <summary>Returns how many of the prompt's tokens did not have to be read again.</summary>
    public int Read(List<LLamaToken> prompt, int room, CancellationToken cancellation)
    {
        Reserve(prompt.Count + room);

        // The last token is always read, for its logits.
        var shared = known.Zip(prompt.SkipLast(1)).TakeWhile(pair => pair.First == pair.Second).Count();
        var kept = Keep(shared / PieceTokens * PieceTokens);
        foreach (var piece in prompt.Skip(kept).Chunk(PieceTokens))
        {
            Add(piece, cancellation);
            known.AddRange(piece);
        }

        return kept;
    }

    public void Add(LLamaToken[] tokens, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        batch.Clear();
        batch.AddRange(tokens, position, LLamaSeqId.Zero, logitsLast: true);
        position += tokens.Length;
        if (Context.Decode(batch) is not DecodeResult.Ok and var result)
            throw new LocalModelException($"the local model failed ({result})");
    }

    public void Forget() => known.Clear();

    public void Dispose() => context?.Dispose();

    private void Reserve(int tokens)
    {
        var size = (uint)ContextFor(tokens);
        if (context?.ContextSize >= size && IsStretched(context.ContextSize) == IsStretched(size))
            return;

        Dispose();
        known.Clear();
        context = null;
        context = weights.CreateContext(new ModelParams(path) { ContextSize = size, UBatchSize = PieceTokens });
        if (adapter is not null)
            context.NativeHandle.SetLoraAdapters([(adapter, 1f)]);
    }

    /// <summary>Phi-3 codes positions in another way in a context that is longer than its original one.</summary>
    private bool IsStretched(uint size)
    {
        var key = $"{weights.Metadata["general.architecture"]}.rope.scaling.original_context_length";
        return uint.TryParse(weights.Metadata.GetValueOrDefault(key), out var original) && size > original;
    }

    private int Keep(int tokens)
    {
        var memory = Context.NativeHandle;
        memory.MemorySequenceRemove(LLamaSeqId.Zero, tokens, -1);

        // A model with a recurrent state or a sliding window cannot be wound back.
        var isWoundBack = memory.MemorySequenceMinPosition(LLamaSeqId.Zero).Value == 0
            && memory.MemorySequenceMaxPosition(LLamaSeqId.Zero).Value == tokens - 1;
        position = isWoundBack ? tokens : 0;
        if (!isWoundBack)
            memory.MemoryClear(data: false);
        known.RemoveRange(position, known.Count - position);
        return position;
    }
}
