using System.Globalization;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;

namespace MapLabel.Rendering.Indexing;

/// <summary>Cuts a frame into equal squares: columns lettered from the left, and rows numbered from the top.</summary>
internal sealed record IndexGrid(Rect Area, int Columns, int Rows)
{
    /// <summary>In px: about as much as the eye searches at a glance.</summary>
    private const double UsualSide = 35 * Paper.PixelsPerMillimetre;

    // A larger map has larger squares.
    private const int MostColumns = 26;
    private const int MostRows = 50;

    public static IndexGrid Of(MapView view) => Over(view.Neatline ?? new Rect(0, 0, view.Width, view.Height));

    public static IndexGrid Over(Rect area)
    {
        var side = Math.Max(UsualSide, Math.Max(area.Width() / MostColumns, area.Height() / MostRows));
        int SquaresIn(double length) => Math.Max(1, (int)Math.Round(length / side));
        return new IndexGrid(area, SquaresIn(area.Width()), SquaresIn(area.Height()));
    }

    public static string LetterOf(int column) => $"{(char)('A' + column)}";

    public static string NumberOf(int row) => (row + 1).ToString(CultureInfo.InvariantCulture);

    public double LeftOf(double column) => Area.MinX + Area.Width() * column / Columns;

    public double TopOf(double row) => Area.MaxY - Area.Height() * row / Rows;

    public int ColumnAt(double x) => Math.Clamp((int)((x - Area.MinX) / Area.Width() * Columns), 0, Columns - 1);

    public int RowAt(double y) => Math.Clamp((int)((Area.MaxY - y) / Area.Height() * Rows), 0, Rows - 1);
}
