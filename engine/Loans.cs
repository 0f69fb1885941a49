using System.Buffers;

namespace MapLabel.Engine;

/// <summary>
/// Large arrays that are needed for one piece of work, and then go back to the shared pool. Fresh ones would take
/// fresh pages from the system, and set off full collections. For one thread at a time.
/// </summary>
internal sealed class Loans<T> : IDisposable
    where T : unmanaged
{
    private readonly List<T[]> borrowed = [];

    /// <summary>It may be longer than was asked, and is not cleared.</summary>
    public T[] Borrow(int length)
    {
        borrowed.Add(ArrayPool<T>.Shared.Rent(length));
        return borrowed[^1];
    }

    public void Dispose()
    {
        foreach (var array in borrowed)
            ArrayPool<T>.Shared.Return(array);
        borrowed.Clear();
    }
}
