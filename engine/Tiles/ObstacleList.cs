using System.Runtime.InteropServices;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>Obstacles of one kind, found by runs of neighbours, since the segments of a line follow each other.</summary>
internal sealed class ObstacleList<T> : IDisposable
    where T : struct, IObstacle<T>
{
    /// <summary>A run ends before its width and height come to more px than this.</summary>
    private const double WidestRun = 256;

    private readonly List<T> all;

    /// <summary>Where each run begins, and one more entry for the end.</summary>
    private readonly List<int> runStarts = [];

    private readonly RectIndex runs;

    /// <param name="all">It goes back to the <see cref="Spares"/> in the end.</param>
    public ObstacleList(List<T> all)
    {
        this.all = all;
        var grounds = Spares<List<Rect>>.Take();
        var items = CollectionsMarshal.AsSpan(all);
        for (var i = 0; i < items.Length; i++)
        {
            var bounds = items[i].Bounds();
            if (i > 0 && grounds[^1].Union(bounds) is var joined && joined.Width() + joined.Height() < WidestRun)
            {
                grounds[^1] = joined;
                continue;
            }
            runStarts.Add(i);
            grounds.Add(bounds);
        }
        runStarts.Add(items.Length);
        runs = new RectIndex([.. grounds]);
        Spares.Return(grounds);
    }

    /// <summary>Those that meet any of some rectangles, in an order that their content fixes.</summary>
    public T[] Within(RectIndex views)
    {
        var items = CollectionsMarshal.AsSpan(all);
        List<int> found = [];
        runs.Find(views.Bounds, found);

        var near = Spares<List<int>>.Take();
        foreach (var run in found)
        {
            var (start, end) = (runStarts[run], runStarts[run + 1]);
            if (end - start > 1 && !views.Meets(runs[run]))
                continue;
            for (var i = start; i < end; i++)
            {
                if (views.Meets(items[i].Bounds()))
                    near.Add(i);
            }
        }

        var inOrder = InOrder(CollectionsMarshal.AsSpan(near));
        Spares.Return(near);
        return inOrder;
    }

    public void Dispose() => Spares.Return(all);

    private T[] InOrder(Span<int> chosen)
    {
        var items = CollectionsMarshal.AsSpan(all);
        using var loans = new Loans<double>();
        var keys = loans.Borrow(chosen.Length).AsSpan(0, chosen.Length);
        for (var i = 0; i < keys.Length; i++)
            keys[i] = items[chosen[i]].SortKey;
        keys.Sort(chosen);

        var sorted = new T[chosen.Length];
        for (var i = 0; i < sorted.Length; i++)
            sorted[i] = items[chosen[i]];

        var start = 0;
        for (var end = 1; end <= keys.Length; end++)
        {
            if (end < keys.Length && keys[end] == keys[start])
                continue;
            if (end - start > 1)
                sorted.AsSpan(start..end).Sort();
            start = end;
        }
        return sorted;
    }
}
