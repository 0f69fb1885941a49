using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace MapLabel.Engine.Work;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, its sequence cannot change with the runtime.</summary>
internal struct SplitMix(ulong seed)
{
    private ulong state = seed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next() => Mix(state += 0x9E3779B97F4A7C15);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int count) => (int)(((Next() >> 32) * (ulong)count) >> 32);

    /// <summary>The index of one of the set bits, each as likely as the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Among(ulong bits)
    {
        var skip = Below(BitOperations.PopCount(bits));
        if (Bmi2.X64.IsSupported)
            return BitOperations.TrailingZeroCount(Bmi2.X64.ParallelBitDeposit(1UL << skip, bits));
        for (; skip > 0; skip--)
            bits &= bits - 1;
        return BitOperations.TrailingZeroCount(bits);
    }
}
