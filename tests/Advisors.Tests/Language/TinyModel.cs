using System.Text;

namespace MapLabel.Advisors.Tests.Language;

/// <summary>
/// Writes a one-layer Llama with random weights and a vocabulary of bytes, and a LoRA adapter for
/// it, as GGUF version 3.
/// </summary>
internal static class TinyModel
{
    private const int Width = 32;
    private const int Tokens = 3 + 256;

    /// <summary>
    /// A token that llama.cpp finds even in plain text, as it does Qwen's. It has the place of the byte 255.
    /// </summary>
    public const int Thought = Tokens - 1;

    public static string Write(string path, uint context = 8192, string template = null)
    {
        string[] vocabulary =
            ["<unk>", "<s>", "</s>", .. Enumerable.Range(0, 255).Select(value => $"<0x{value:X2}>"), "<think>"];
        string[] squares =
            ["attn_q", "attn_k", "attn_v", "attn_output", "ffn_gate", "ffn_up", "ffn_down"];
        return Write(path, seed: 1,
            new()
            {
                ["general.architecture"] = "llama",
                ["llama.context_length"] = context,
                ["llama.embedding_length"] = (uint)Width,
                ["llama.feed_forward_length"] = (uint)Width,
                ["llama.block_count"] = 1u,
                ["llama.attention.head_count"] = 1u,
                ["llama.attention.layer_norm_rms_epsilon"] = 1e-5f,
                ["tokenizer.ggml.model"] = "llama",
                ["tokenizer.ggml.tokens"] = vocabulary,
                ["tokenizer.ggml.token_type"] =
                    vocabulary.Select((_, i) => i == 0 ? 2 : i < 3 ? 3 : i == Thought ? 4 : 6).ToArray(),
                [template is null ? "general.name" : "tokenizer.chat_template"] = template ?? "tiny",
            },
            [
                ("token_embd.weight", [Width, Tokens]), ("output.weight", [Width, Tokens]), ("output_norm.weight", [Width]),
                ("blk.0.attn_norm.weight", [Width]), ("blk.0.ffn_norm.weight", [Width]),
                .. squares.Select(name => ($"blk.0.{name}.weight", new[] { Width, Width })),
            ]);
    }

    public static string WriteAdapter(string path, int width = Width, uint version = 2) => Write(path, seed: 2,
        new()
        {
            ["general.architecture"] = "llama",
            ["general.type"] = "adapter",
            ["adapter.type"] = "lora",
            ["adapter.lora.alpha"] = 64f,
            ["maplabel.format_version"] = version,
        },
        [("blk.0.ffn_down.weight.lora_a", [width, 4]), ("blk.0.ffn_down.weight.lora_b", [4, width])]);

    private static string Write(
        string path,
        int seed,
        Dictionary<string, object> metadata,
        (string Name, int[] Shape)[] tensors)
    {
        using var file = new BinaryWriter(File.Create(path));
        file.Write("GGUF"u8);
        file.Write(3);
        file.Write((long)tensors.Length);
        file.Write((long)metadata.Count);
        foreach (var (key, value) in metadata)
        {
            WriteValue(file, key);
            file.Write(TypeOf(value));
            WriteValue(file, value);
        }

        // Every tensor's size is a multiple of the format's alignment, 32 bytes.
        var floats = 0L;
        foreach (var (name, shape) in tensors)
        {
            WriteValue(file, name);
            file.Write(shape.Length);
            Array.ForEach(shape, size => file.Write((long)size));
            file.Write(0);
            file.Write(floats * 4);
            floats += shape.Aggregate((a, b) => a * b);
        }
        file.Write(new byte[-file.BaseStream.Position & 31]);
        var random = new Random(seed);
        for (var i = 0; i < floats; i++)
            file.Write(random.NextSingle() - 0.5f);
        return path;
    }

    private static int TypeOf(object value) =>
        value switch { uint => 4, int => 5, float => 6, string => 8, _ => 9 };

    private static void WriteValue(BinaryWriter file, object value)
    {
        switch (value)
        {
            case string text:
                file.Write((long)Encoding.UTF8.GetByteCount(text));
                file.Write(Encoding.UTF8.GetBytes(text));
                break;
            case Array items:
                file.Write(TypeOf(items.GetValue(0)));
                file.Write((long)items.Length);
                foreach (var item in items)
                    WriteValue(file, item);
                break;
            case float number:
                file.Write(number);
                break;
            default:
                file.Write(Convert.ToInt32(value));
                break;
        }
    }
}
