using System.Runtime.InteropServices;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Tiles;

/// <summary>One cell's symbols in half their usual size. All but their places and importances are of a few sorts.</summary>
internal sealed class CellSymbols
{
    private readonly List<Symbol> sorts = [];
    private readonly Dictionary<Symbol, int> numbers = [];
    private readonly List<Placed> all = [];
    private double largestRadius;

    public int Count => all.Count;

    public void Add(Symbol symbol)
    {
        var sort = symbol with { X = 0, Y = 0, Rank = symbol.Rank with { Importance = 0 } };
        var isLikeLast = all.Count > 0 && sorts[all[^1].Sort] == sort;
        all.Add(new Placed(symbol.X, symbol.Y, symbol.Rank.Importance, isLikeLast ? all[^1].Sort : NumberOf(sort)));
    }

    public void Trim() => all.TrimExcess();

    /// <summary>Adds those that meet any of some rectangles.</summary>
    public void AddWithin(RectIndex views, List<Symbol> found)
    {
        var reach = views.Bounds.Grow(largestRadius + 1);
        foreach (ref readonly var placed in CollectionsMarshal.AsSpan(all))
        {
            if (!reach.Meets(Rect.At(placed.X, placed.Y)))
                continue;
            var sort = sorts[placed.Sort];
            var symbol = sort with { X = placed.X, Y = placed.Y, Rank = sort.Rank with { Importance = placed.Importance } };
            if (views.Meets(symbol.Bounds()))
                found.Add(symbol);
        }
    }

    private int NumberOf(in Symbol sort)
    {
        if (numbers.TryAdd(sort, sorts.Count))
        {
            sorts.Add(sort);
            largestRadius = Math.Max(largestRadius, sort.Radius);
        }
        return numbers[sort];
    }

    private readonly record struct Placed(double X, double Y, double Importance, int Sort);
}
