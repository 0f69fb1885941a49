using static TorchSharp.torch;
using static TorchSharp.torch.nn.functional;

namespace MapLabel.Training.Llama;

/// <summary>The arithmetic of a Llama-family decoder, step for step as llama.cpp does it. It holds no weights of its own.</summary>
/// <param name="weights">Gives a tensor by its name in GGUF, or null if the model has none.</param>
internal sealed class Decoder(ModelShape shape, Func<string, Tensor?> weights, Lora? adapter = null)
{
    /// <summary>The turn of each position and pair of channels, as a complex number.</summary>
    public Tensor Turns(int length, Device device)
    {
        var speeds = exp(arange(0, shape.HeadWidth, 2, float64) * (-Math.Log(shape.TurnBase) / shape.HeadWidth));
        if (weights(ModelShape.TurnFactors) is { } factors)
            speeds /= factors.cpu();
        var angles = arange(length, float64).outer(speeds);
        return complex(angles.cos().@float(), angles.sin().@float()).unsqueeze(1).to(device);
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

        states += Project(attended, layer, "attn_output");
        var normed = Norm(states, ModelShape.NameOf(layer, "ffn_norm.weight"));
        var gated = silu(Project(normed, layer, "ffn_gate")) * Project(normed, layer, "ffn_up");
        return states + Project(gated, layer, "ffn_down");
    }

    public Tensor Layers(Tensor states, Tensor askedRows)
    {
        var turns = Turns((int)states.shape[1], states.device);
        for (var layer = 0; layer < shape.Layers; layer++)
            states = Layer(layer, states, turns, askedRows);
        return states;
    }

    /// <summary>A model without an output matrix uses its embeddings.</summary>
    public Tensor Logits(Tensor states) =>
        linear(Norm(states, ModelShape.OutputNorm), weights(ModelShape.Output) ?? weights(ModelShape.Embeddings)!);

    private Tensor Attend(int layer, Tensor states, Tensor turns)
    {
        Tensor HeadsOf(string part) => Project(states, layer, part).unflatten(2, -1, shape.HeadWidth);
        Tensor Turned(string part) => Turn(Norm(HeadsOf(part), ModelShape.NameOf(layer, $"{part}_norm.weight")), turns);

        // In grouped-query attention, neighbouring heads share their keys and values.
        var group = shape.Heads / shape.KeyHeads;
        Tensor Shared(Tensor heads) => group == 1 ? heads : heads.repeat_interleave(group, dim: 2);

        var queries = Turned("attn_q").transpose(1, 2);
        var keys = Shared(Turned("attn_k")).transpose(1, 2);
        var values = Shared(HeadsOf("attn_v")).transpose(1, 2);
        return scaled_dot_product_attention(queries, keys, values, is_casual: true).transpose(1, 2).flatten(2);
    }

    /// <summary>Halves come back as pairs. Queries and keys are reordered alike, so their products do not change.</summary>
    private Tensor Turn(Tensor heads, Tensor turns)
    {
        var pairs = shape.TurnsHalves ? heads.unflatten(3, 2, -1).transpose(-1, -2).contiguous() : heads.unflatten(3, -1, 2);
        return (pairs.view_as_complex() * turns).view_as_real().flatten(-2);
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
