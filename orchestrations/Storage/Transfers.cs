namespace MapLabel.Orchestrations.Storage;

internal static class Transfers
{
    private const int AtOnce = 16;

    /// <summary>Runs a transfer for each index, a few at a time. Transfers that finish at once, as in memory, cost no task.</summary>
    public static async Task ForEachAsync(int count, Func<int, Task> transfer)
    {
        var running = new Queue<Task>();
        for (var index = 0; index < count; index++)
        {
            running.Enqueue(transfer(index));
            if (running.Count == AtOnce)
                await running.Dequeue();
        }

        await Task.WhenAll(running);
    }

    public static async Task<T[]> GetAllAsync<T>(this IJobStore store, IReadOnlyList<string> names, CancellationToken cancellation)
        where T : class
    {
        var values = new T[names.Count];
        await ForEachAsync(names.Count, async index => values[index] = await store.GetAsync<T>(names[index], cancellation));
        return values;
    }
}
