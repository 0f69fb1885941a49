using MapLabel.Formats.Reading;
using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Storage;

/// <summary>One job's input, the things that its activities hand each other, and its results.</summary>
internal interface IJobStore
{
    Task<IReadOnlyList<InputFile>> OpenInputsAsync(CancellationToken cancellation);

    Task PutAsync<T>(string name, T value, CancellationToken cancellation)
        where T : class;

    Task<T> GetAsync<T>(string name, CancellationToken cancellation)
        where T : class;

    /// <summary>Says that no later activity reads this. A store whose activities may run again keeps it.</summary>
    void Release(string name);

    /// <summary>
    /// Returns what any job made from equal inputs, or else makes it. The inputs are only listed if the store outlives the job.
    /// </summary>
    /// <param name="keep">Whether a result is good enough to be used again.</param>
    Task<Made<T>> ReuseAsync<T>(Func<object[]> inputs, Func<Task<T>> make, Func<T, bool> keep, CancellationToken cancellation)
        where T : class;

    /// <summary>Writes a result file, which nobody sees before <see cref="CommitAsync"/>.</summary>
    Task WriteResultAsync(string file, Action<Stream> write, CancellationToken cancellation);

    Task CommitAsync(JobSummary summary, StageWork work, CancellationToken cancellation);
}

internal sealed record Made<T>(T Value, bool Reused);
