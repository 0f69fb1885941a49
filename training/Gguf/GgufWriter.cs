using System.Runtime.InteropServices;
using static TorchSharp.torch;

namespace MapLabel.Training.Gguf;

internal static unsafe class GgufWriter
{
    /// <summary>The file appears whole or not at all.</summary>
    /// <param name="matrixType">How matrices are stored. Vectors are always floats, as llama.cpp wants them.</param>
    public static void Write(
        string path, IReadOnlyDictionary<string, object> settings, IEnumerable<KeyValuePair<string, Tensor>> tensors,
            int matrixType = Ggml.F32)
    {
        var all = tensors.ToList();
        var file = Ggml.gguf_init_empty();
        var arena = Ggml.ggml_init(new Ggml.ArenaOptions((nuint)(all.Count + 1) * Ggml.ggml_tensor_overhead(), Buffer: 0, LeavesData: 1));
        try
        {
            foreach (var (key, value) in settings)
                Set(file, key, value);
            var contents = all.ConvertAll(each => Add(file, arena, each.Key, each.Value, each.Value.dim() > 1 ? matrixType : Ggml.F32));

            var partial = path + ".partial";
            if (!Ggml.gguf_write_to_file(file, partial, onlyHeader: false))
                throw new IOException($"{partial} could not be written.");
            GC.KeepAlive(contents);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            Ggml.gguf_free(file);
            Ggml.ggml_free(arena);
        }
    }

    /// <summary>Returns the packed values, which the file only points to.</summary>
    private static byte[] Add(nint file, nint arena, string name, Tensor tensor, int type)
    {
        using var scope = NewDisposeScope();
        var values = tensor.detach().cpu().contiguous().data<float>().ToArray();
        var columns = tensor.shape[^1];
        var rows = values.Length / columns;
        var packed = GC.AllocateArray<byte>(checked((int)((long)Ggml.ggml_row_size(type, columns) * rows)), pinned: true);
        var address = (void*)Marshal.UnsafeAddrOfPinnedArrayElement(packed, 0);
        fixed (float* source = values)
            Ggml.ggml_quantize_chunk(type, source, address, start: 0, rows, columns, importance: null);

        Ggml.gguf_add_tensor(file, Ggml.ggml_set_name(Ggml.ggml_new_tensor_2d(arena, type, columns, rows), name));
        Ggml.gguf_set_tensor_data(file, name, address);
        return packed;
    }

    private static void Set(nint file, string key, object value)
    {
        switch (value)
        {
            case string text:
                Ggml.gguf_set_val_str(file, key, text);
                break;
            case int count:
                Ggml.gguf_set_val_u32(file, key, (uint)count);
                break;
            case bool flag:
                Ggml.gguf_set_val_bool(file, key, flag);
                break;
            case string[] texts:
                Ggml.gguf_set_arr_str(file, key, texts, (nuint)texts.Length);
                break;
            case int[] counts:
                fixed (int* first = counts)
                    Ggml.gguf_set_arr_data(file, key, Ggml.ValueKind.Int32, first, (nuint)counts.Length);
                break;
            case float[] numbers:
                fixed (float* first = numbers)
                    Ggml.gguf_set_arr_data(file, key, Ggml.ValueKind.Float32, first, (nuint)numbers.Length);
                break;
            default:
                Ggml.gguf_set_val_f32(file, key, (float)(double)value);
                break;
        }
    }
}
