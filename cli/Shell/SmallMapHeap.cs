using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MapLabel.Cli.Shell;

/// <summary>
/// Most of what a small sheet makes is in use until the end, so collecting garbage takes a sixth of its time and frees
/// little. That is put off until the run has outgrown a fixed amount of memory.
/// </summary>
internal static partial class SmallMapHeap
{
    private const long LargestInput = 12 << 20;
    private const long Bytes = 256 << 20;
    private const long LargeObjectBytes = 32 << 20;

    /// <summary>A container with less memory than this has none to spare.</summary>
    private const long LeastMemory = 2L << 30;

    private const int HugePageBytes = 2 << 20;
    private const int AdviseHugePages = 14;

    public static void PrepareFor(string[] inputs)
    {
        long bytes = 0;
        foreach (var input in inputs)
            bytes += new FileInfo(input) is { Exists: true } file ? file.Length : LargestInput;
        var hasMemory = Environment.Is64BitProcess && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= LeastMemory;
        if (bytes >= LargestInput || !hasMemory)
            return;
        if (GC.TryStartNoGCRegion(Bytes, LargeObjectBytes, disallowFullBlockingGC: true) && OperatingSystem.IsLinux())
            AskForHugePages();
    }

    /// <summary>Memory that is touched only once is much quicker to get in large pages. This is advice, which may be ignored.</summary>
    private static unsafe void AskForHugePages()
    {
        var newest = new byte[1];
        var address = (nuint)Unsafe.AsPointer(ref newest[0]);
        _ = Advise(address / HugePageBytes * HugePageBytes, (nuint)(Bytes + LargeObjectBytes), AdviseHugePages);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint start, nuint length, int advice);
}
