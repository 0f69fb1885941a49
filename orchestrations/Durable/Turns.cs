namespace MapLabel.Orchestrations.Durable;

/// <summary>
/// A readers' and writers' lock that can be awaited. Whoever wants to be alone waits for those inside, and holds up newcomers.
/// </summary>
internal sealed class Turns
{
    private readonly Lock gate = new();
    private readonly HashSet<Task> sharing = [];
    private Task lastAlone = Task.CompletedTask;

    public Task<IDisposable> ShareAsync(CancellationToken cancellation)
    {
        var turn = new Turn();
        lock (gate)
        {
            sharing.RemoveWhere(other => other.IsCompleted);
            sharing.Add(turn.Ended);
            return turn.BeginAfterAsync(lastAlone, cancellation);
        }
    }

    public Task<IDisposable> TakeAloneAsync(CancellationToken cancellation)
    {
        var turn = new Turn();
        lock (gate)
        {
            var earlier = Task.WhenAll([lastAlone, .. sharing]);
            lastAlone = Task.WhenAll(earlier, turn.Ended);
            return turn.BeginAfterAsync(earlier, cancellation);
        }
    }

    private sealed class Turn : IDisposable
    {
        private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Ended => ended.Task;

        public async Task<IDisposable> BeginAfterAsync(Task earlier, CancellationToken cancellation)
        {
            try
            {
                await earlier.WaitAsync(cancellation);
                return this;
            }
            catch (OperationCanceledException)
            {
                Dispose();
                throw;
            }
        }

        public void Dispose() => ended.TrySetResult();
    }
}
