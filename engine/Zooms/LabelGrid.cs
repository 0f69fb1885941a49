using System.Runtime.InteropServices;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Zooms;

/// <summary>
/// The labels that have come near each cell of some ground. None is ever taken out, so whoever asks must check them.
/// The cells along the edge reach outwards without end.
/// </summary>
internal sealed class LabelGrid
{
    private const int MostCellsAcross = 128;

    /// <summary>A label mostly comes near no more cells than this.</summary>
    private const int UsualCells = 4;

    private readonly Rect ground;
    private readonly double cellsPerUnit;
    private readonly int columns;
    private readonly int rows;
    /// <summary>By cell, the ends of its chain of entries.</summary>
    private readonly (int First, int Last)[] cells;

    /// <summary>The first stands for none.</summary>
    private readonly List<Entry> entries;

    /// <param name="labels">About so many will be entered.</param>
    public LabelGrid(Rect ground, double cellSide, int labels)
    {
        var side = Math.Max(cellSide, Math.Max(ground.Width(), ground.Height()) / MostCellsAcross);
        cellsPerUnit = 1 / side;

        // The cells decide in which order labels are found. That must not depend on how far lesser names widen the ground.
        double OnGrid(double place) => Math.Floor(place / side) * side;
        this.ground = ground with { MinX = OnGrid(ground.MinX), MinY = OnGrid(ground.MinY) };
        columns = (int)(this.ground.Width() * cellsPerUnit) + 1;
        rows = (int)(this.ground.Height() * cellsPerUnit) + 1;
        cells = new (int, int)[columns * rows];
        entries = new(UsualCells * labels) { default };
    }

    public void Enter(TileLabel label, in Rect area)
    {
        var (left, right, top) = (ColumnAt(area.MinX), ColumnAt(area.MaxX), RowAt(area.MaxY));
        for (var row = RowAt(area.MinY); row <= top; row++)
        {
            foreach (ref var chain in cells.AsSpan(row * columns + left, right - left + 1))
            {
                ref var last = ref CollectionsMarshal.AsSpan(entries)[chain.Last];
                if (last.Label == label)
                    continue;
                last.Next = entries.Count;
                chain = (chain.First == 0 ? entries.Count : chain.First, entries.Count);
                entries.Add(new Entry(label, Next: 0));
            }
        }
    }

    /// <summary>Adds the labels that a query has not met yet, and marks them as met.</summary>
    public void Find(in Rect area, int query, List<TileLabel> found)
    {
        var all = CollectionsMarshal.AsSpan(entries);
        var (left, right, top) = (ColumnAt(area.MinX), ColumnAt(area.MaxX), RowAt(area.MaxY));
        for (var row = RowAt(area.MinY); row <= top; row++)
        {
            for (var cell = row * columns + left; cell <= row * columns + right; cell++)
            {
                for (var entry = cells[cell].First; entry != 0; entry = all[entry].Next)
                {
                    var label = all[entry].Label;
                    if (label.LastQuery != query)
                        found.Add(label);
                    label.LastQuery = query;
                }
            }
        }
    }

    private int ColumnAt(double x) => (int)Math.Clamp((x - ground.MinX) * cellsPerUnit, 0, columns - 1);

    private int RowAt(double y) => (int)Math.Clamp((y - ground.MinY) * cellsPerUnit, 0, rows - 1);

    private record struct Entry(TileLabel Label, int Next);
}
