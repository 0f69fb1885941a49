using System.Runtime.ExceptionServices;

namespace MapLabel.Engine;

/// <summary>Shares work with whichever of the caller's threads are idle. The caller's scheduler sets how many there are.</summary>
internal static class Cores
{
    /// <summary>Runs no more tasks at once than this. A task that awaits storage or a model frees its thread meanwhile.</summary>
    public static TaskScheduler Scheduler(int threads) =>
        new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;

    /// <summary>Calls <paramref name="work"/> for ranges that together cover 0 to <paramref name="count"/>, in any order.</summary>
    public static void Share(int count, int rangeLength, Action<int, int> work)
    {
        var ranges = (count + rangeLength - 1) / rangeLength;
        Share(ranges, range => work(range * rangeLength, Math.Min((range + 1) * rangeLength, count)));
    }

    /// <summary>Takes each item while the next is being made. Both happen in order.</summary>
    public static void Relay<T>(IEnumerable<T> items, Action<T> take)
    {
        using var source = items.GetEnumerator();
        var hasMore = source.MoveNext();
        while (hasMore)
        {
            var item = source.Current;
            Action[] sides = [() => take(item), () => hasMore = source.MoveNext()];
            Share(sides.Length, side => sides[side]());
        }
    }

    /// <summary>Calls <paramref name="work"/> for each number below <paramref name="count"/>, in any order.</summary>
    public static void Share(int count, Action<int> work)
    {
        try
        {
            if (count == 1)
                work(0);
            else
                Parallel.For(0, count, new ParallelOptions { TaskScheduler = TaskScheduler.Current }, work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.Flatten().InnerExceptions[0]);
        }
    }
}
