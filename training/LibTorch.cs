using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using MapLabel.Advisors.Onnx;

namespace MapLabel.Training;

/// <summary>
/// Lets TorchSharp load on older Linux systems, such as Debian 12. Its native library demands GLIBCXX_3.4.32 for one symbol that it
/// never calls. Only where loading has failed, a temporary copy is loaded in which that demand is marked as weak.
/// </summary>
internal static class LibTorch
{
    private static readonly Lazy<nint> Mended = new(LoadMendedCopy);

    /// <summary>Call before the first use of TorchSharp.</summary>
    public static void Start(int threads)
    {
        // Otherwise libtorch's idle threads spin.
        NativeEnvironment.Set("OMP_WAIT_POLICY", "PASSIVE");
        if (OperatingSystem.IsLinux())
            AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) => name == "LibTorchSharp" ? Mended.Value : 0;
        TorchSharp.torch.set_num_threads(threads);
    }

    private static nint LoadMendedCopy()
    {
        // An Elf64_Vernaux entry starts with the ELF hash of the version's name, which its 16 bits of flags follow.
        const byte Weak = 2;
        var entry = new byte[6];
        BinaryPrimitives.WriteUInt32LittleEndian(entry, ElfHash("GLIBCXX_3.4.32"));
        var library = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "libLibTorchSharp.so"));
        var at = library.AsSpan().IndexOf(entry);
        if (at < 0)
            return 0;

        library[at + 4] = Weak;
        var folder = Directory.CreateTempSubdirectory("maplabel-");
        try
        {
            // The copy would look for libtorch beside itself, unless that is loaded already.
            NativeLibrary.Load(Path.Combine(AppContext.BaseDirectory, "libtorch.so"));
            var copy = Path.Combine(folder.FullName, "libLibTorchSharp.so");
            File.WriteAllBytes(copy, library);
            return NativeLibrary.Load(copy);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static uint ElfHash(string name) => name.Aggregate(0u, (hash, letter) =>
    {
        hash = (hash << 4) + letter;
        return (hash ^ ((hash & 0xf0000000) >> 24)) & 0x0fffffff;
    });
}
