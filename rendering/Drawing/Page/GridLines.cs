using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Rendering.Indexing;

namespace MapLabel.Rendering.Drawing.Page;

/// <summary>Where a grid's letters and numbers stand.</summary>
internal enum GridMarks
{
    /// <summary>On plates along the map's upper and left edges, for a map without a margin.</summary>
    Inside,

    /// <summary>In the margin, but for the foot, which holds the credits.</summary>
    OnThreeSides,
    OnAllSides,
}

/// <summary>Draws the grid of an index.</summary>
internal static class GridLines
{
    /// <summary>In px: the side of the room for a letter or a number.</summary>
    public const double MarkSize = 14;

    public static readonly Color Ink = 0x2f6b9a;

    private static readonly Paint Line = Paint.Line(Ink.Faded(0.45), 0.5);
    private static readonly LabelStyle Mark = new() { FontSize = 10, Bold = true, Color = Ink.Hex, HaloWidth = 0 };

    public static void Add(Overlay overlay, IndexGrid grid, GridMarks marks)
    {
        // The lines run on between the marks in the margin.
        var reach = marks == GridMarks.Inside ? grid.Area : grid.Area.Grow(MarkSize / 2);
        var foot = marks == GridMarks.OnAllSides ? reach.MinY : grid.Area.MinY;
        List<double[]> lines = [];
        for (var column = 1; column < grid.Columns; column++)
            lines.Add([grid.LeftOf(column), foot, grid.LeftOf(column), reach.MaxY]);
        for (var row = 1; row < grid.Rows; row++)
            lines.Add([reach.MinX, grid.TopOf(row), reach.MaxX, grid.TopOf(row)]);
        if (lines.Count > 0)
            overlay.Add(Line, closed: false, [.. lines]);

        void Write(string text, double x, double y)
        {
            var room = Rect.Around(x, y, MarkSize / 2, MarkSize / 2);
            if (marks == GridMarks.Inside)
                overlay.AddPlate(room, Overlay.Plate);
            else
                overlay.Taken.Add(room);
            overlay.Write([text], room, TextAlign.Center, Mark);
        }

        var middles = grid.Area.Grow(marks == GridMarks.Inside ? -MarkSize / 2 : MarkSize / 2);
        for (var column = 0; column < grid.Columns; column++)
        {
            Write(IndexGrid.LetterOf(column), grid.LeftOf(column + 0.5), middles.MaxY);
            if (marks == GridMarks.OnAllSides)
                Write(IndexGrid.LetterOf(column), grid.LeftOf(column + 0.5), middles.MinY);
        }

        for (var row = 0; row < grid.Rows; row++)
        {
            Write(IndexGrid.NumberOf(row), middles.MinX, grid.TopOf(row + 0.5));
            if (marks != GridMarks.Inside)
                Write(IndexGrid.NumberOf(row), middles.MaxX, grid.TopOf(row + 0.5));
        }
    }
}
