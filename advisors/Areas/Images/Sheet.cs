using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas.Images;

/// <summary>
/// One image that holds many areas, each in a cell of its own and at its own resolution. The network blanks the gutters between
/// cells at every layer, so an area's heat does not depend on which others share its image.
/// </summary>
internal sealed class Sheet
{
    /// <summary>Image pixels along one side of a heat-map pixel.</summary>
    public const int HeatStep = 4;

    private readonly int _cellSize;
    private readonly int _columns;

    /// <param name="planes">1 for the boundaries alone, 2 for boundaries and interiors.</param>
    public Sheet(IReadOnlyList<Polygon> areas, int cellSize, int planes)
    {
        _cellSize = cellSize;
        _columns = (int)Math.Ceiling(Math.Sqrt(areas.Count));
        Width = (_columns - 1) * Pitch + cellSize;
        Height = (areas.Count - 1) / _columns * Pitch + cellSize;
        Pixels = new float[planes * Width * Height];
        Cells = new float[HeatWidth * HeatHeight];
        Planes = planes;
        Areas = areas;
        Frames = [.. areas.Select(area => CellFrame.Around(area, cellSize))];

        for (var i = 0; i < areas.Count; i++)
        {
            if (!Frames[i].IsUsable)
                continue;

            var (left, top) = CornerOf(i);
            AreaRasteriser.DrawBoundary(areas[i], Frames[i], Pixels.AsSpan(top * Width + left), Width);
            if (planes > 1)
                AreaRasteriser.DrawInterior(areas[i], Frames[i], Pixels.AsSpan((Height + top) * Width + left), Width);
            for (var row = top / HeatStep; row < (top + cellSize) / HeatStep; row++)
                Cells.AsSpan(row * HeatWidth + left / HeatStep, cellSize / HeatStep).Fill(1);
        }
    }

    public IReadOnlyList<Polygon> Areas { get; }

    public IReadOnlyList<CellFrame> Frames { get; }

    public int Planes { get; }

    public int Width { get; }

    public int Height { get; }

    public int HeatWidth => Width / HeatStep;

    public int HeatHeight => Height / HeatStep;

    /// <summary>The binary planes, one after the other.</summary>
    public float[] Pixels { get; }

    /// <summary>At the heat map's size: 1 in a cell, 0 in a gutter.</summary>
    public float[] Cells { get; }

    /// <summary>A cell is four pixels wide at the hourglass's waist, and its gutter one.</summary>
    private int Pitch => _cellSize + _cellSize / 4;

    public (int Left, int Top) CornerOf(int area) => (area % _columns * Pitch, area / _columns * Pitch);

    /// <summary>The area whose cell holds this spot of the image.</summary>
    public int AreaAt(double x, double y) => (int)(y / Pitch) * _columns + (int)(x / Pitch);
}
