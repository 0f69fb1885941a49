using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas.Images;

/// <summary>
/// The resolution chosen for one area: its bounding box, centred in a square cell of <paramref name="Size"/> pixels, fills all
/// but a margin. In a cell, y runs down and pixel (0, 0) has its centre at (0.5, 0.5).
/// </summary>
internal readonly record struct CellFrame(double CenterX, double CenterY, double PixelsPerUnit, int Size)
{
    /// <summary>Room for the boundary's thickness, and for the flank of a peak that lies near it.</summary>
    private const int Margin = 4;

    /// <summary>False for an area that has collapsed to a point, or whose size no number can hold.</summary>
    public bool IsUsable => double.IsNormal(PixelsPerUnit) && double.IsFinite(CenterX) && double.IsFinite(CenterY);

    public static CellFrame Around(Polygon area, int size)
    {
        var box = area.EnvelopeInternal;
        return new(box.MinX + box.Width / 2, box.MinY + box.Height / 2, (size - 2 * Margin) / box.MaxExtent, size);
    }

    public (double X, double Y) ToCell(double x, double y) =>
        (Size / 2.0 + (x - CenterX) * PixelsPerUnit, Size / 2.0 - (y - CenterY) * PixelsPerUnit);

    public Coordinate ToMap(double x, double y) =>
        new(CenterX + (x - Size / 2.0) / PixelsPerUnit, CenterY - (y - Size / 2.0) / PixelsPerUnit);
}
