using System.Collections.Concurrent;
using MapLabel.Formats.Reading;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Direct;

/// <summary>Holds objects by reference. Nothing is copied, serialised or hashed.</summary>
internal sealed class MemoryJobStore(IReadOnlyList<InputFile> inputs, ResultFolder results) : IJobStore
{
    private readonly ConcurrentDictionary<string, object> values = new();

    public Task<IReadOnlyList<InputFile>> OpenInputsAsync(CancellationToken cancellation) => Task.FromResult(inputs);

    public Task PutAsync<T>(string name, T value, CancellationToken cancellation)
        where T : class
    {
        values[name] = value;
        return Task.CompletedTask;
    }

    public Task<T> GetAsync<T>(string name, CancellationToken cancellation)
        where T : class => Task.FromResult((T)values[name]);

    public void Release(string name) => values.TryRemove(name, out _);

    public async Task<Made<T>> ReuseAsync<T>(Func<object[]> inputs, Func<Task<T>> make, Func<T, bool> keep, CancellationToken cancellation)
        where T : class => new(await make(), Reused: false);

    public Task WriteResultAsync(string file, Action<Stream> write, CancellationToken cancellation)
    {
        using var stream = results.Create(file);
        write(stream);
        return Task.CompletedTask;
    }

    public Task CommitAsync(JobSummary summary, StageWork work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        results.Commit(summary.Files);
        return Task.CompletedTask;
    }
}
