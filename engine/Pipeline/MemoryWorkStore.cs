using System.Collections.Concurrent;

namespace MapLabel.Engine.Pipeline;

/// <summary>Holds objects by reference. Nothing is copied, packed or hashed.</summary>
internal sealed class MemoryWorkStore : IWorkStore
{
    private readonly ConcurrentDictionary<string, object> values = new();

    public Task PutAsync<T>(string name, T value, CancellationToken cancellation)
        where T : class
    {
        values[name] = value;
        return Task.CompletedTask;
    }

    public Task<T> GetAsync<T>(string name, CancellationToken cancellation)
        where T : class => Task.FromResult((T)values[name]);

    public Task PutShelfAsync<T>(string name, Shelf<T> shelf, CancellationToken cancellation)
        where T : class => PutAsync(name, shelf, cancellation);

    public Task<Shelf<T>> GetShelfAsync<T>(string name, long firstKey, long lastKey, CancellationToken cancellation)
        where T : class => Task.FromResult(((Shelf<T>)values[name]).Part(firstKey, lastKey));

    public async Task<Made<T>> ReuseAsync<T>(
        Func<object[]> inputs, Func<Task<T>> make, Func<T, bool> keep, CancellationToken cancellation)
        where T : class => new(await make(), Reused: false);
}
