using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace MapLabel.Engine;

/// <summary>
/// Lists and buffers that grow to megabytes in one piece of work, and are kept for the next. Growing one afresh takes
/// twice its size again, and sets off full collections.
/// </summary>
internal static class Spares<T>
    where T : class, new()
{
    private const long MostBytes = 16 << 20;

    private static readonly ConcurrentStack<T> Idle = new();

    public static T Take() => Idle.TryPop(out var spare) ? spare : new T();

    /// <param name="emptied">The caller must not use it again.</param>
    /// <param name="bytes">The memory that it holds.</param>
    public static void Return(T emptied, long bytes)
    {
        if (bytes <= MostBytes && Idle.Count < Environment.ProcessorCount)
            Idle.Push(emptied);
    }
}

internal static class Spares
{
    public static void Return<T>(List<T> list)
    {
        list.Clear();
        Spares<List<T>>.Return(list, (long)list.Capacity * Unsafe.SizeOf<T>());
    }

    /// <summary>What some work writes to a stream, in an array of just that size.</summary>
    public static byte[] Written(Action<MemoryStream> write)
    {
        var stream = Spares<MemoryStream>.Take();
        write(stream);
        var bytes = stream.ToArray();
        stream.SetLength(0);
        Spares<MemoryStream>.Return(stream, stream.Capacity);
        return bytes;
    }
}
