using MapLabel.Training.Gguf;
using static TorchSharp.torch;

namespace MapLabel.Training.Llama;

/// <summary>
/// A GGUF model under an adapter. Its weights stay quantised in their file, and one layer at a time is unpacked: once on the way
/// forward, which keeps only each layer's input, and once on the way back, which computes the layer again for its gradients.
/// A model that is small when unpacked stays so, and takes one pass.
/// </summary>
internal sealed class FrozenModel : IDisposable
{
    public const long UsualResidentBytes = 500_000_000;

    private readonly GgufFile file;
    private readonly ModelShape shape;
    private readonly Device device;
    private readonly Decoder decoder;
    private readonly bool isResident;
    private readonly Dictionary<string, Tensor> unpacked = [];

    public FrozenModel(GgufFile file, ModelShape shape, Lora? adapter, Device device, long residentBytes = UsualResidentBytes)
    {
        (this.file, this.shape, this.device) = (file, shape, device);
        decoder = new Decoder(shape, Weight, adapter);
        isResident = sizeof(float) * file.Tensors.Values.Sum(tensor => tensor.Count) <= residentBytes;
    }

    /// <summary>
    /// An estimate for batches of so many tokens. It counts the file, which is far too slow to read again for every step.
    /// </summary>
    public static long BytesNeeded(GgufFile file, ModelShape shape, int rank, int tokens)
    {
        // The adapter has its gradients and two moments. A layer keeps about this many states of each width for its way back.
        const int AdapterCopies = 4, StatesOfWidth = 24, StatesOfFeedWidth = 10;
        var largest = Math.Max(
            file.Tensors[ModelShape.Embeddings].Count, shape.MatricesOf(0).Sum(matrix => (long)matrix.Rows * matrix.Columns));
        var states = tokens * ((long)(shape.Layers + StatesOfWidth) * shape.Width + (long)StatesOfFeedWidth * shape.FeedWidth);

        // Gemma's attention keeps the score of every pair of tokens.
        const int CopiesOfScores = 6;
        var scores = shape.IsGemma ? (long)CopiesOfScores * shape.Heads * tokens * tokens : 0;
        return file.Bytes + sizeof(float) * (largest + states + scores + AdapterCopies * Lora.CountFor(shape, rank));
    }

    /// <summary>One row for each token of the replies.</summary>
    public Tensor Logits(TokenBatch batch)
    {
        using var gradients = no_grad();
        var rows = tensor(batch.AskedRows, device: device);
        return decoder.Logits(InputsOfLayers(batch, rows)[^1]);
    }

    public double Loss(TokenBatch batch)
    {
        using var scope = NewDisposeScope();
        return SumOfLosses(Logits(batch), batch).item<float>();
    }

    /// <summary>Adds the gradients of the replies' summed loss, times a weight, to the adapter's. Returns that sum.</summary>
    public double Learn(TokenBatch batch, double weight)
    {
        using var scope = NewDisposeScope();
        var rows = tensor(batch.AskedRows, device: device);
        var inputs = isResident ? [] : InputsOfLayers(batch, rows);
        var last = isResident ? decoder.Layers(Embed(batch), rows, batch.Context) : inputs[^1].requires_grad_();

        double total;
        using (NewDisposeScope())
        {
            var loss = SumOfLosses(decoder.Logits(last), batch);
            (loss * weight).backward();
            total = loss.item<float>();
        }

        var turns = decoder.Turns(batch.Length, batch.Context, device);
        for (var layer = inputs.Count - 2; layer >= 0; layer--)
        {
            using var layerScope = NewDisposeScope();
            var output = decoder.Layer(layer, inputs[layer].requires_grad_(), turns, rows);
            output.backward([inputs[layer + 1].grad!]);
            inputs[layer + 1].Dispose();
        }

        return total;
    }

    public void Dispose()
    {
        foreach (var tensor in unpacked.Values)
            tensor.Dispose();
    }

    private Tensor SumOfLosses(Tensor logits, TokenBatch batch) =>
        nn.functional.cross_entropy(logits, tensor(batch.Answers, device: device), reduction: nn.Reduction.Sum);

    /// <summary>The last of them is the last layer's output.</summary>
    private List<Tensor> InputsOfLayers(TokenBatch batch, Tensor rows)
    {
        using var gradients = no_grad();
        var turns = decoder.Turns(batch.Length, batch.Context, device);
        List<Tensor> inputs = [Embed(batch)];
        for (var layer = 0; layer < shape.Layers; layer++)
        {
            using var scope = NewDisposeScope();
            inputs.Add(decoder.Layer(layer, inputs[^1], turns, rows).MoveToOuterDisposeScope());
        }

        return inputs;
    }

    private Tensor Embed(TokenBatch batch)
    {
        var rows = isResident
            ? Weight(ModelShape.Embeddings)!.index_select(0, tensor(batch.Tokens, device: device))
            : file.ReadRows(ModelShape.Embeddings, batch.Tokens).to(device);
        var states = rows.reshape(batch.Count, batch.Length, shape.Width);
        return shape.IsGemma ? states * Math.Sqrt(shape.Width) : states;
    }

    private Tensor? Weight(string name)
    {
        if (unpacked.TryGetValue(name, out var known) || !file.Tensors.ContainsKey(name))
            return known;

        var weight = file.Read(name).to(device);
        return isResident ? unpacked[name] = weight.DetachFromDisposeScope() : weight;
    }
}
