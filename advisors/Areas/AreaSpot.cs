using MapLabel.Advisors.Areas.Images;
using NetTopologySuite.Geometries;

namespace MapLabel.Advisors.Areas;

/// <summary>An area's best peak, which lies inside it, in the area's own coordinates.</summary>
internal sealed record AreaSpot(double X, double Y, double Score)
{
    public Coordinate ToCoordinate() => new(X, Y);

    /// <summary>Hands each peak of a sheet's heat map to the area that holds it, and keeps the best. Null for an area with none.</summary>
    public static AreaSpot?[] BestOf(Sheet sheet, float[] heat, double sigma)
    {
        var best = new AreaSpot?[sheet.Areas.Count];
        foreach (var peak in PeakFinder.Find(heat, sheet.HeatWidth, PeakFinder.Reach(sigma, sheet.Frames[0].Size)))
        {
            var area = sheet.AreaAt(peak.X, peak.Y);
            if (area >= best.Length || best[area] is not null || !sheet.Frames[area].IsUsable)
                continue;

            var frame = sheet.Frames[area];
            var (left, top) = sheet.CornerOf(area);
            var onMap = frame.ToMap(peak.X - left, peak.Y - top);
            if (Interior.Near(sheet.Areas[area], onMap, reach: Sheet.HeatStep / frame.PixelsPerUnit) is { } spot)
                best[area] = new(spot.X, spot.Y, peak.Score);
        }

        return best;
    }
}
