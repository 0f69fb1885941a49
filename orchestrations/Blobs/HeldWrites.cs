using System.Collections.Concurrent;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>
/// What one delivery of a step has put into the work store, until <see cref="Receipts"/> decides whether it counts.
/// All steps of a job share their store, so this follows the flow of calls.
/// </summary>
internal static class HeldWrites
{
    private static readonly AsyncLocal<ConcurrentDictionary<string, ReadOnlyMemory<byte>>?> Held = new();

    /// <summary>Runs a step, and returns its result with the writes that it asked for.</summary>
    public static async Task<(object Result, IReadOnlyList<WorkBlob> Writes)> CollectAsync(Func<Task<object>> run)
    {
        var held = Held.Value = new();
        var result = await run();
        return (result, [.. held.Select(write => new WorkBlob(write.Key, write.Value))]);
    }

    /// <summary>False outside a step.</summary>
    public static bool TryHold(string name, ReadOnlyMemory<byte> bytes)
    {
        if (Held.Value is not { } held)
            return false;

        held[name] = bytes;
        return true;
    }

    /// <summary>Lets a step read what it has put itself.</summary>
    public static bool TryFind(string name, out ReadOnlyMemory<byte> bytes)
    {
        bytes = default;
        return Held.Value is { } held && held.TryGetValue(name, out bytes);
    }
}
