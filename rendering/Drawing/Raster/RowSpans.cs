using System.Runtime.CompilerServices;

namespace MapLabel.Rendering.Drawing.Raster;

/// <summary>
/// Which quads of each row a shape has touched, so that the rest need not be read or cleared.
/// </summary>
internal sealed class RowSpans
{
    private readonly int[] starts;
    private readonly int[] ends;

    public RowSpans(int rows)
    {
        starts = new int[rows];
        ends = new int[rows];
        EndRow = rows;
        FirstRow = 0;
        Clear();
    }

    public int FirstRow { get; private set; }

    public int EndRow { get; private set; }

    public int Start(int row) => starts[row];

    public int End(int row) => ends[row];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Include(int row, int start, int end)
    {
        starts[row] = Math.Min(starts[row], start);
        ends[row] = Math.Max(ends[row], end);
        FirstRow = Math.Min(FirstRow, row);
        EndRow = Math.Max(EndRow, row + 1);
    }

    public void Clear()
    {
        for (var row = FirstRow; row < EndRow; row++)
        {
            starts[row] = int.MaxValue;
            ends[row] = 0;
        }

        FirstRow = int.MaxValue;
        EndRow = 0;
    }
}
