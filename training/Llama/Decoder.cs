using static TorchSharp.torch;
using static TorchSharp.torch.nn.functional;

namespace MapLabel.Training.Llama;

/// <summary>The arithmetic of a Llama-family decoder, step for step as llama.cpp does it. It holds no weights of its own.</summary>
/// <param name="weights">Gives a tensor by its name in GGUF, or null if the model has none.</param>
internal sealed class Decoder(ModelShape shape, Func<string, Tensor?> weights, Lora? adapter = null)
{
    /// <summary>The turn of each position and pair of channels, as a complex number.</summary>
    /// <param name="context">The size of the context in which llama.cpp would read these positions.</param>
    public Tensor Turns(int length, int context, Device device)
    {
        var speeds = exp(arange(0, shape.TurnedWidth, 2, float64) * (-Math.Log(shape.TurnBase) / shape.TurnedWidth));
        var byContext = context > shape.OriginalContext ? ModelShape.LongTurnFactors : ModelShape.ShortTurnFactors;
        if ((weights(ModelShape.TurnFactors) ?? weights(byContext)) is { } factors)
            speeds /= factors.cpu();
        var angles = arange(length, float64).outer(speeds);
        var (cosines, sines) = (angles.cos() * shape.TurnGain, angles.sin() * shape.TurnGain);
        return complex(cosines.@float(), sines.@float()).unsqueeze(1).to(device);
    }

    /// <summary>
    /// Takes states by example, position and channel. Only the batch's asked rows leave the last layer, which saves most of it.
    /// </summary>
    public Tensor Layer(int layer, Tensor states, Tensor turns, Tensor askedRows)
    {
        var attended = Attend(layer, Norm(states, ModelShape.NameOf(layer, "attn_norm.weight")), turns);
        if (layer == shape.Layers - 1)
        {
            attended = attended.flatten(0, 1).index_select(0, askedRows);
            states = states.flatten(0, 1).index_select(0, askedRows);
        }

        states += Norm(Project(attended, layer, "attn_output"), ModelShape.NameOf(layer, "post_attention_norm.weight"));
        var fed = Feed(layer, Norm(states, ModelShape.NameOf(layer, "ffn_norm.weight")));
        return states + Norm(fed, ModelShape.NameOf(layer, "post_ffw_norm.weight"));
    }

    public Tensor Layers(Tensor states, Tensor askedRows, int context)
    {
        var turns = Turns((int)states.shape[1], context, states.device);
        for (var layer = 0; layer < shape.Layers; layer++)
            states = Layer(layer, states, turns, askedRows);
        return states;
    }

    /// <summary>A model without an output matrix uses its embeddings.</summary>
    public Tensor Logits(Tensor states)
    {
        var matrix = weights(ModelShape.Output) ?? weights(ModelShape.Embeddings)!;
        return Capped(linear(Norm(states, ModelShape.OutputNorm), matrix), shape.LogitCap);
    }

    private static Tensor Capped(Tensor values, double? cap) =>
        cap is { } bound ? (values / bound).tanh() * bound : values;

    /// <summary>GELU by the hyperbolic tangent, as Gemma was trained with it.</summary>
    private static Tensor Gelu(Tensor values)
    {
        const double CubeShare = 0.044715;
        return values * (2 * Math.Sqrt(2 / Math.PI) * (values + CubeShare * values.pow(3))).sigmoid();
    }

    private Tensor Feed(int layer, Tensor states)
    {
        Tensor[] halves = shape.FusesGate
            ? Project(states, layer, "ffn_up").chunk(2, dim: -1)
            : [Project(states, layer, "ffn_gate"), Project(states, layer, "ffn_up")];
        var gate = shape.IsGemma ? Gelu(halves[0]) : silu(halves[0]);
        return Project(gate * halves[1], layer, "ffn_down");
    }

    private Tensor Attend(int layer, Tensor states, Tensor turns)
    {
        Tensor HeadsOf(string part) => Project(states, layer, part).unflatten(2, -1, shape.HeadWidth);
        Tensor Turned(Tensor heads, string norm) =>
            Turn(Norm(heads, ModelShape.NameOf(layer, $"{norm}.weight")), turns);

        // In grouped-query attention, neighbouring heads share their keys and values.
        var group = shape.Heads / shape.KeyHeads;
        Tensor Shared(Tensor heads) => group == 1 ? heads : heads.repeat_interleave(group, dim: 2);

        Tensor[] parts = shape.FusesAttention
            ? HeadsOf("attn_qkv").split([shape.Heads, shape.KeyHeads, shape.KeyHeads], dim: 2)
            : [HeadsOf("attn_q"), HeadsOf("attn_k"), HeadsOf("attn_v")];
        var queries = Turned(parts[0], "attn_q_norm").transpose(1, 2);
        var keys = Shared(Turned(parts[1], "attn_k_norm")).transpose(1, 2);
        var values = Shared(parts[2]).transpose(1, 2);
        var mixed = shape.IsGemma
            ? CappedWeights(layer, queries, keys).matmul(values)
            : scaled_dot_product_attention(queries, keys, values, is_casual: true);
        return mixed.transpose(1, 2).flatten(2);
    }

    /// <summary>Torch's own attention cannot cap its scores.</summary>
    private Tensor CappedWeights(int layer, Tensor queries, Tensor keys)
    {
        var length = queries.shape[2];
        var seen = ones(length, length, ScalarType.Bool, queries.device).tril();
        if (shape.Window is { } window && int.IsEvenInteger(layer))
            seen = seen.triu(1 - window);
        var scores = Capped((queries * shape.ScoreScale).matmul(keys.transpose(2, 3)), shape.ScoreCap);
        return scores.masked_fill(seen.logical_not(), float.NegativeInfinity).softmax(-1);
    }

    /// <summary>Halves come back as pairs. Queries and keys are reordered alike, so their products do not change.</summary>
    private Tensor Turn(Tensor heads, Tensor turns)
    {
        var still = shape.HeadWidth - shape.TurnedWidth;
        var moving = heads.narrow(3, 0, shape.TurnedWidth);
        var pairs = shape.TurnsHalves
            ? moving.unflatten(3, 2, -1).transpose(-1, -2).contiguous()
            : moving.unflatten(3, -1, 2);
        var turned = (pairs.view_as_complex() * turns).view_as_real().flatten(-2);
        return still == 0 ? turned : cat([turned, heads.narrow(3, shape.TurnedWidth, still)], dim: 3);
    }

    private Tensor Norm(Tensor states, string name) => weights(name) is { } gains
        ? states * (states.square().mean([-1], keepdim: true) + shape.Epsilon).rsqrt() * gains
        : states;

    private Tensor Project(Tensor states, int layer, string part)
    {
        var name = ModelShape.NameOf(layer, part);
        var matrix = weights($"{name}.weight")!;
        var bias = weights($"{name}.bias");
        return adapter?.Project(states, $"{name}.weight", matrix, bias) ?? linear(states, matrix, bias);
    }
}
