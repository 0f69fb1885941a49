using System.Runtime;
using System.Runtime.InteropServices;

namespace MapLabel.Cli.Labeling;

/// <summary>
/// A town's map spends a fifth of its time collecting garbage and touching fresh pages, for a process that is about to end.
/// So it gets all the memory that it is likely to need at once, in huge pages. With small pages, that would cost more than it saves.
/// </summary>
internal static partial class SmallMapHeap
{
    private const long MostInputBytes = 16 << 20;
    private const long LeastMachineBytes = 4L << 30;

    /// <summary>When either is used up, collecting begins as usual.</summary>
    private const long SmallObjectBytes = 256 << 20, LargeObjectBytes = 96 << 20;

    private const int HugePageSize = 2 << 20;
    private const int AdviseHugePages = 14;
    private const string HugePageSetting = "/sys/kernel/mm/transparent_hugepage/enabled";

    public static void ReserveFor(IEnumerable<string> paths)
    {
        var isSmall = paths.All(File.Exists) && paths.Sum(path => new FileInfo(path).Length) <= MostInputBytes;
        var hasRoom = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= LeastMachineBytes;
        if (!isSmall || !hasRoom || !HasHugePages() || GCSettings.LatencyMode == GCLatencyMode.NoGCRegion)
            return;

        // The collector hands out one reserved range from its start, so what it takes next lies beyond any new object.
        var inHeap = Marshal.UnsafeAddrOfPinnedArrayElement(GC.AllocateArray<byte>(1, pinned: true), 0);
        if (Advise(inHeap & -HugePageSize, (nuint)(2 * (SmallObjectBytes + LargeObjectBytes)), AdviseHugePages) == 0)
            GC.TryStartNoGCRegion(SmallObjectBytes + LargeObjectBytes, LargeObjectBytes, disallowFullBlockingGC: true);
    }

    private static bool HasHugePages() =>
        OperatingSystem.IsLinux() && File.Exists(HugePageSetting) && !File.ReadAllText(HugePageSetting).Contains("[never]");

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
