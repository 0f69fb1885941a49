using System.Runtime.CompilerServices;
using System.Text;
using LLama.Native;

namespace MapLabel.Advisors.Language;

/// <summary>The versions of the adapters that MapLabel's tuner writes.</summary>
internal static class AdapterFormat
{
    public const string VersionKey = "maplabel.format_version";

    /// <summary>Tuned in llama.cpp's guess at the chat template, and so always asked in it.</summary>
    public const int GuessedFrameVersion = 1;

    public const int Version = 2;

    /// <summary>Null for an adapter from another tuner.</summary>
    public static int? VersionOf(LoraAdapter adapter)
    {
        var value = new StringBuilder(capacity: 32);
        var length = ReadSetting(null, PointerOf(adapter), VersionKey, value, (nuint)value.Capacity);
        return length > 0 && int.TryParse(value.ToString(), out var version) ? version : null;
    }

    /// <summary>
    /// LLamaSharp hides the null that llama.cpp returns for an adapter that it refuses, and using that one crashes
    /// the process.
    /// </summary>
    public static bool WasRefused(LoraAdapter adapter) => PointerOf(adapter) == 0;

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Pointer")]
    private static extern nint PointerOf(LoraAdapter adapter);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "llama_adapter_meta_val_str")]
    private static extern int ReadSetting(
        SafeLLamaContextHandle? owner, nint adapter, string key, StringBuilder value, nuint room);
}
