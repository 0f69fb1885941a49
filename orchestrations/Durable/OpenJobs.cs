using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Durable;

/// <summary>Lets a job's activities in this process share their advisors, and with them one circuit breaker and one loaded model.</summary>
internal sealed class OpenJobs
{
    private const int MostIdle = 4;

    /// <summary>Least recently used first.</summary>
    private readonly List<Entry> entries = [];

    public async Task<object> UseAsync(string id, Func<Task<JobContext>> open, Func<JobContext, Task<object>> use)
    {
        var entry = Enter(id, null) ?? Enter(id, await open())!;
        try
        {
            return await use(entry.Context);
        }
        finally
        {
            Leave(entry);
        }
    }

    private Entry? Enter(string id, JobContext? opened)
    {
        lock (entries)
        {
            var entry = entries.Find(known => known.Id == id);
            if (entry is not null)
                opened?.Dispose();
            else if (opened is not null)
                entries.Add(entry = new Entry(id, opened));

            entry?.Users += 1;
            return entry;
        }
    }

    private void Leave(Entry entry)
    {
        lock (entries)
        {
            entry.Users--;
            entries.Remove(entry);
            entries.Add(entry);
            foreach (var idle in entries.Where(known => known.Users == 0).SkipLast(MostIdle).ToList())
            {
                entries.Remove(idle);
                idle.Context.Dispose();
            }
        }
    }

    private sealed class Entry(string id, JobContext context)
    {
        public string Id => id;

        public JobContext Context => context;

        public int Users { get; set; }
    }
}
