using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MapLabel.Engine.Shapes;

/// <summary>A uniform grid over fixed rectangles, in two flat arrays. Labels are much of a size, so it beats a tree.</summary>
internal sealed class RectIndex
{
    private const double SmallestCell = 32;

    // An entry is a rectangle's index, and below that two bits: whether it began in an earlier column, and an earlier row.
    private const int FlagBits = 2;
    private const int FromLeft = 1;
    private const int FromBelow = 2;

    private readonly Rect[] rects;
    private readonly Rect bounds = Rect.Empty;
    private readonly double cellsPerPixel = 1;
    private readonly int columns = 1;
    private readonly int rows = 1;
    private readonly int[] firstEntry;
    private readonly int[] entries;

    public RectIndex(Rect[] rects)
    {
        this.rects = rects;
        double sizes = 0;
        foreach (ref readonly var rect in rects.AsSpan())
        {
            bounds = bounds.Union(rect);
            sizes += (rect.Width() + rect.Height()) / 2;
        }

        if (rects.Length > 0)
        {
            // About one rectangle to a cell, also where they all lie in a row.
            var ifScattered = Math.Sqrt(bounds.Width() * bounds.Height() / rects.Length);
            var ifInARow = (bounds.Width() + bounds.Height()) / rects.Length;
            var spacing = Math.Max(ifScattered, ifInARow);
            cellsPerPixel = 1 / Math.Max(Math.Max(spacing, SmallestCell), sizes / rects.Length);
            columns = (int)(bounds.Width() * cellsPerPixel) + 1;
            rows = (int)(bounds.Height() * cellsPerPixel) + 1;
        }

        firstEntry = new int[columns * rows + 1];
        for (var i = 0; i < rects.Length; i++)
            Enter(i, null);
        for (var cell = 1; cell < firstEntry.Length; cell++)
            firstEntry[cell] += firstEntry[cell - 1];
        entries = new int[firstEntry[^1]];
        for (var i = rects.Length - 1; i >= 0; i--)
            Enter(i, entries);
    }

    public ref readonly Rect Bounds => ref bounds;

    public Rect this[int index] => rects[index];

    public static RectIndex Of<T>(ReadOnlySpan<T> items, Func<T, Rect> boundsOf)
    {
        var rects = new Rect[items.Length];
        for (var i = 0; i < rects.Length; i++)
            rects[i] = boundsOf(items[i]);
        return new RectIndex(rects);
    }

    /// <summary>Whether any of the rectangles meets <paramref name="area"/>.</summary>
    public bool Meets(in Rect area)
    {
        if (!bounds.Meets(area))
            return false;

        int left = Column(area.MinX), right = Column(area.MaxX), top = Row(area.MaxY);
        for (var row = Row(area.MinY); row <= top; row++)
        {
            // The entries of a row's cells lie one after another.
            var end = firstEntry[row * columns + right + 1];
            for (var entry = firstEntry[row * columns + left]; entry < end; entry++)
            {
                if (rects[entries[entry] >> FlagBits].Meets(area))
                    return true;
            }
        }

        return false;
    }

    /// <summary>Replaces <paramref name="found"/> with the rectangles that meet <paramref name="area"/>, each once.</summary>
    public void Find(in Rect area, List<int> found)
    {
        found.Clear();
        if (!bounds.Meets(area))
            return;

        int left = Column(area.MinX), right = Column(area.MaxX), bottom = Row(area.MinY), top = Row(area.MaxY);
        var count = 0;
        for (var row = bottom; row <= top && left <= right; row++)
        {
            var start = firstEntry[row * columns + left];
            var inRow = entries.AsSpan(start..firstEntry[row * columns + right + 1]);
            var inFirstCell = firstEntry[row * columns + left + 1] - start;
            CollectionsMarshal.SetCount(found, count + inRow.Length);

            // A rectangle counts only in the first cell that it shares with the area.
            var seen = row == bottom ? 0 : FromBelow;
            count = Sift(inRow[..inFirstCell], seen, area, CollectionsMarshal.AsSpan(found), count);
            count = Sift(inRow[inFirstCell..], seen | FromLeft, area, CollectionsMarshal.AsSpan(found), count);
        }

        CollectionsMarshal.SetCount(found, count);
    }

    /// <summary>The lowest index, below a bound, of a rectangle that meets an area and passes a test.</summary>
    public int? First(in Rect area, int before, Predicate<int> passes)
    {
        if (!bounds.Meets(area))
            return null;

        var first = before;
        int left = Column(area.MinX), right = Column(area.MaxX), top = Row(area.MaxY);
        for (var row = Row(area.MinY); row <= top; row++)
        {
            for (var cell = row * columns + left; cell <= row * columns + right; cell++)
            {
                // A cell's entries rise.
                for (var entry = firstEntry[cell]; entry < firstEntry[cell + 1] && entries[entry] >> FlagBits < first; entry++)
                {
                    var index = entries[entry] >> FlagBits;
                    if (rects[index].Meets(area) && passes(index))
                        first = index;
                }
            }
        }

        return first < before ? first : null;
    }

    /// <summary>Each entry is written, and only counted if it passes, since no processor can foresee which will.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Sift(ReadOnlySpan<int> some, int seen, in Rect area, Span<int> found, int count)
    {
        foreach (var entry in some)
        {
            found[count] = entry >> FlagBits;
            count += ((entry & seen) == 0) & rects[entry >> FlagBits].Meets(area) ? 1 : 0;
        }

        return count;
    }

    /// <summary>Counts a rectangle in its cells or, given the entries, writes it there from the back.</summary>
    private void Enter(int index, int[]? into)
    {
        ref readonly var rect = ref rects[index];
        int left = Column(rect.MinX), right = Column(rect.MaxX), bottom = Row(rect.MinY), top = Row(rect.MaxY);
        for (var row = bottom; row <= top; row++)
        {
            for (var column = left; column <= right; column++)
            {
                ref var first = ref firstEntry[row * columns + column];
                if (into is null)
                    first++;
                else
                    into[--first] = index << FlagBits | (column > left ? FromLeft : 0) | (row > bottom ? FromBelow : 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Column(double x) => CellAt((x - bounds.MinX) * cellsPerPixel, columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Row(double y) => CellAt((y - bounds.MinY) * cellsPerPixel, rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellAt(double place, int count) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(place, 0), count - 1));
}
