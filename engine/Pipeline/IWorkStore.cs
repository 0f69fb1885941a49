namespace MapLabel.Engine.Pipeline;

internal sealed record Made<T>(T Value, bool Reused);

/// <summary>The things that the steps of one map hand each other. What was put there must not be changed.</summary>
internal interface IWorkStore
{
    Task PutAsync<T>(string name, T value, CancellationToken cancellation)
        where T : class;

    Task<T> GetAsync<T>(string name, CancellationToken cancellation)
        where T : class;

    Task PutShelfAsync<T>(string name, Shelf<T> shelf, CancellationToken cancellation)
        where T : class;

    /// <summary>The sections of a shelf whose keys lie in a range, ends included. The others are not fetched.</summary>
    Task<Shelf<T>> GetShelfAsync<T>(string name, long firstKey, long lastKey, CancellationToken cancellation)
        where T : class;

    /// <summary>Returns what any job made from equal inputs, or else makes it.</summary>
    /// <param name="inputs">Only called if the store outlives the job.</param>
    /// <param name="keep">Whether a result is good enough to be used again.</param>
    Task<Made<T>> ReuseAsync<T>(Func<object[]> inputs, Func<Task<T>> make, Func<T, bool> keep, CancellationToken cancellation)
        where T : class;
}

internal static class WorkStores
{
    /// <summary>The items of a shelf whose keys lie in a range, ends included.</summary>
    public static async Task<IReadOnlyList<T>> GetRangeAsync<T>(
        this IWorkStore store, string name, long firstKey, long lastKey, CancellationToken cancellation)
        where T : class =>
        (await store.GetShelfAsync<T>(name, firstKey, lastKey, cancellation)).Items();
}
