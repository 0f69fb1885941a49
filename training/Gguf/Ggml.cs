using System.Reflection;
using System.Runtime.InteropServices;
using MapLabel.Advisors.Language;

namespace MapLabel.Training.Gguf;

/// <summary>
/// The base library of llama.cpp, which reads and writes GGUF and knows every quantisation. LLamaSharp ships it and does not wrap it.
/// </summary>
internal static unsafe partial class Ggml
{
    public const int F32 = 0;
    public const int F16 = 1;

    private const string Library = "ggml-base";

    static Ggml()
    {
        ChatTokens.StartLibrary();
        NativeLibrary.SetDllImportResolver(typeof(Ggml).Assembly, Resolve);
    }

    public enum ValueKind { UInt32 = 4, Int32 = 5, Float32 = 6, String = 8 }

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint gguf_init_from_file(string path, OpenOptions options);

    [LibraryImport(Library)]
    public static partial nint gguf_init_empty();

    [LibraryImport(Library)]
    public static partial void gguf_free(nint file);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long gguf_find_key(nint file, string key);

    [LibraryImport(Library)]
    public static partial ValueKind gguf_get_kv_type(nint file, long key);

    [LibraryImport(Library)]
    public static partial void* gguf_get_val_data(nint file, long key);

    [LibraryImport(Library)]
    public static partial nint gguf_get_val_str(nint file, long key);

    [LibraryImport(Library)]
    public static partial nuint gguf_get_data_offset(nint file);

    [LibraryImport(Library)]
    public static partial long gguf_get_n_tensors(nint file);

    [LibraryImport(Library)]
    public static partial nint gguf_get_tensor_name(nint file, long tensor);

    [LibraryImport(Library)]
    public static partial long* gguf_get_tensor_ne(nint file, long tensor);

    [LibraryImport(Library)]
    public static partial int gguf_get_tensor_type(nint file, long tensor);

    [LibraryImport(Library)]
    public static partial nuint gguf_get_tensor_offset(nint file, long tensor);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gguf_set_val_str(nint file, string key, string value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gguf_set_val_u32(nint file, string key, uint value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gguf_set_val_f32(nint file, string key, float value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gguf_set_val_bool(nint file, string key, [MarshalAs(UnmanagedType.U1)] bool value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gguf_set_arr_str(nint file, string key, string[] values, nuint count);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gguf_set_arr_data(nint file, string key, ValueKind kind, void* values, nuint count);

    [LibraryImport(Library)]
    public static partial void gguf_add_tensor(nint file, nint tensor);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void gguf_set_tensor_data(nint file, string name, void* data);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    [return: MarshalAs(UnmanagedType.U1)]
    public static partial bool gguf_write_to_file(nint file, string path, [MarshalAs(UnmanagedType.U1)] bool onlyHeader);

    [LibraryImport(Library)]
    public static partial nint ggml_init(ArenaOptions options);

    [LibraryImport(Library)]
    public static partial void ggml_free(nint arena);

    [LibraryImport(Library)]
    public static partial nuint ggml_tensor_overhead();

    [LibraryImport(Library)]
    public static partial nint ggml_new_tensor_2d(nint arena, int type, long columns, long rows);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint ggml_set_name(nint tensor, string name);

    [LibraryImport(Library)]
    public static partial nuint ggml_row_size(int type, long columns);

    [LibraryImport(Library)]
    public static partial TypeTraits* ggml_get_type_traits(int type);

    [LibraryImport(Library)]
    public static partial nuint ggml_quantize_chunk(
        int type, float* values, void* packed, long start, long rows, long columns, float* importance);

    /// <summary>LLamaSharp has loaded the library, so Linux and Windows know it by its name. macOS needs its path.</summary>
    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? paths)
    {
        if (name != Library)
            return 0;
        if (OperatingSystem.IsMacOS())
            return NativeLibrary.Load(
                Path.Combine(AppContext.BaseDirectory, "runtimes", RuntimeInformation.RuntimeIdentifier, "native", $"lib{name}.dylib"));
        return NativeLibrary.Load(OperatingSystem.IsWindows() ? $"{name}.dll" : $"lib{name}.so");
    }

    public record struct OpenOptions(byte LeavesData, nint Arena);

    public record struct ArenaOptions(nuint Bytes, nint Buffer, byte LeavesData);

    [StructLayout(LayoutKind.Sequential)]
    public struct TypeTraits
    {
        public nint Name;
        public long BlockSize;
        public long InterleavedBlockSize;
        public nuint TypeSize;
        public byte IsQuantised;
        public delegate* unmanaged<void*, float*, long, void> ToFloat;
    }
}
