namespace MapLabel.Engine;

/// <summary>Shares work with whichever of the caller's threads are idle. The caller's scheduler sets how many there are.</summary>
internal static class Cores
{
    /// <summary>Calls <paramref name="work"/> for ranges that together cover 0 to <paramref name="count"/>, in any order.</summary>
    public static void Share(int count, int rangeLength, Action<int, int> work)
    {
        try
        {
            Parallel.For(
                0, (count + rangeLength - 1) / rangeLength, new() { TaskScheduler = TaskScheduler.Current },
                range => work(range * rangeLength, Math.Min((range + 1) * rangeLength, count)));
        }
        catch (AggregateException failures)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failures.Flatten().InnerExceptions[0]);
        }
    }
}
