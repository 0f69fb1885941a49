namespace MapLabel.Engine.Pipeline;

/// <summary>Runs work that may wait for storage, a few pieces at a time. Work that finishes at once costs no task.</summary>
internal static class Transfers
{
    private const int UsualWidth = 16;

    /// <summary>After a failure no more is started, and what is under way ends before the failure is thrown.</summary>
    public static async Task ForEachAsync(int count, Func<int, Task> work, int atOnce = UsualWidth)
    {
        var next = -1;
        async Task WorkOnAsync()
        {
            try
            {
                for (var index = Interlocked.Increment(ref next); index < count; index = Interlocked.Increment(ref next))
                    await work(index);
            }
            catch
            {
                Interlocked.Exchange(ref next, count);
                throw;
            }
        }

        var lanes = new Task[Math.Min(atOnce, count)];
        for (var lane = 0; lane < lanes.Length; lane++)
            lanes[lane] = WorkOnAsync();
        await Task.WhenAll(lanes);
    }

    /// <summary>The results, in the order of the pieces.</summary>
    public static async Task<T[]> SelectAsync<TPiece, T>(IReadOnlyList<TPiece> pieces, Func<TPiece, Task<T>> get)
    {
        var values = new T[pieces.Count];
        await ForEachAsync(values.Length, async index => values[index] = await get(pieces[index]));
        return values;
    }

    /// <summary>Goes on as a task of its own on the caller's scheduler, so that computing runs side by side too.</summary>
    public static Task Fork(Func<Task> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.None, TaskScheduler.Current).Unwrap();

    /// <summary>The same for work that has a result.</summary>
    public static Task<T> Fork<T>(Func<Task<T>> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.None, TaskScheduler.Current).Unwrap();
}
