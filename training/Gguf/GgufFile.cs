using System.Runtime.InteropServices;
using MapLabel.Engine;
using Microsoft.Win32.SafeHandles;
using static TorchSharp.torch;

namespace MapLabel.Training.Gguf;

/// <param name="Rows">All but the first of its dimensions, multiplied.</param>
internal sealed record StoredTensor(string Name, int Type, long Columns, long Rows, long Offset)
{
    public long Count => Columns * Rows;

    public long RowBytes => (long)Ggml.ggml_row_size(Type, Columns);
}

/// <summary>A GGUF file's settings, and its tensors as they lie on the disk. They are unpacked each time that they are asked for.</summary>
internal sealed unsafe class GgufFile : IDisposable
{
    private const int BytesAtOnce = 1 << 22;

    private readonly nint header;
    private readonly SafeFileHandle file;

    /// <exception cref="InputException">The file is missing or damaged.</exception>
    public GgufFile(string path)
    {
        Path = path;
        if (!File.Exists(path))
            throw new InputException($"{path}: no such file.");
        header = Ggml.gguf_init_from_file(path, new Ggml.OpenOptions(LeavesData: 1, Arena: 0));
        if (header == 0)
            throw new InputException($"{path}: this is not a GGUF file that llama.cpp can read.");

        file = File.OpenHandle(path);
        Tensors = Enumerable.Range(0, (int)Ggml.gguf_get_n_tensors(header)).Select(Describe).ToDictionary(tensor => tensor.Name);
        if (Tensors.Values.FirstOrDefault(tensor => tensor.Offset + tensor.Rows * tensor.RowBytes > Bytes) is { } cut)
        {
            Dispose();
            throw new InputException($"{path}: the file ends before its tensor {cut.Name} does. Download it again.");
        }
    }

    public string Path { get; }

    public long Bytes => RandomAccess.GetLength(file);

    public IReadOnlyDictionary<string, StoredTensor> Tensors { get; }

    public string? Text(string key) =>
        Ggml.gguf_find_key(header, key) is >= 0 and var at && Ggml.gguf_get_kv_type(header, at) == Ggml.ValueKind.String
        ? Marshal.PtrToStringUTF8(Ggml.gguf_get_val_str(header, at))
        : null;

    public double? Number(string key) =>
        Ggml.gguf_find_key(header, key) is not (>= 0 and var at) ? null : Ggml.gguf_get_kv_type(header, at) switch
        {
            Ggml.ValueKind.UInt32 => *(uint*)Ggml.gguf_get_val_data(header, at),
            Ggml.ValueKind.Int32 => *(int*)Ggml.gguf_get_val_data(header, at),
            Ggml.ValueKind.Float32 => (double)*(float*)Ggml.gguf_get_val_data(header, at),
            _ => null,
        };

    /// <summary>A matrix, or a vector if it has one row.</summary>
    public Tensor Read(string name)
    {
        var stored = Tensors[name];
        var values = empty(stored.Rows, stored.Columns);
        var rowsAtOnce = Math.Max(1, BytesAtOnce / stored.RowBytes);
        for (long row = 0; row < stored.Rows; row += rowsAtOnce)
        {
            using var some = values.narrow(0, row, Math.Min(rowsAtOnce, stored.Rows - row));
            Unpack(stored, row, MemoryMarshal.Cast<byte, float>(some.bytes));
        }

        return stored.Rows == 1 ? values.squeeze_(0) : values;
    }

    public Tensor ReadRows(string name, long[] rows)
    {
        var stored = Tensors[name];
        var values = new float[rows.Length * stored.Columns];
        for (var i = 0; i < rows.Length; i++)
            Unpack(stored, rows[i], values.AsSpan(i * (int)stored.Columns, (int)stored.Columns));
        return tensor(values, [rows.Length, stored.Columns]);
    }

    public void Dispose()
    {
        if (!file.IsClosed)
            Ggml.gguf_free(header);
        file.Dispose();
    }

    private StoredTensor Describe(int index)
    {
        var sizes = Ggml.gguf_get_tensor_ne(header, index);
        return new StoredTensor(
            Marshal.PtrToStringUTF8(Ggml.gguf_get_tensor_name(header, index))!,
            Ggml.gguf_get_tensor_type(header, index),
            Columns: sizes[0],
            Rows: sizes[1] * sizes[2] * sizes[3],
            Offset: (long)(Ggml.gguf_get_data_offset(header) + Ggml.gguf_get_tensor_offset(header, index)));
    }

    private void Unpack(StoredTensor stored, long firstRow, Span<float> values)
    {
        var packed = new byte[values.Length / stored.Columns * stored.RowBytes];
        if (RandomAccess.Read(file, packed, stored.Offset + firstRow * stored.RowBytes) != packed.Length)
            throw new IOException($"{Path} has changed while it was being read.");
        if (stored.Type == Ggml.F32)
        {
            MemoryMarshal.Cast<byte, float>(packed).CopyTo(values);
            return;
        }

        var traits = Ggml.ggml_get_type_traits(stored.Type);
        if (traits->ToFloat is null)
            throw new InputException(
                $"{Path}: {stored.Name} has the type {Marshal.PtrToStringUTF8(traits->Name)}, which llama.cpp cannot unpack.");
        fixed (byte* source = packed)
        fixed (float* target = values)
            traits->ToFloat(source, target, values.Length);
    }
}
