using System.Runtime.InteropServices;

namespace MapLabel.Benchmarks.Solvers;

/// <summary>CPU time, which other work on the machine hardly changes: the thread's on Linux, and the process's elsewhere.</summary>
internal static class ThreadClock
{
    private const int ThreadCpuClock = 3;

    public static double Seconds() => OperatingSystem.IsLinux() && GetTime(ThreadCpuClock, out var time) == 0
        ? time.Seconds + time.Nanoseconds * 1e-9
        : Environment.CpuUsage.TotalTime.TotalSeconds;

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, out TimeSpec time);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct TimeSpec(nint Seconds, nint Nanoseconds);
}
