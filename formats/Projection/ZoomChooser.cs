using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Projection;

/// <summary>Picks the smallest round scale at which most names have room, within a picture whose size suits their number.</summary>
internal static class ZoomChooser
{
    private const double ShortestSide = 800;
    private const double LongestSide = 16_000;
    private const double ZoomOfOnePoint = 14;

    // The most square pixels that a picture may have, however crowded its densest part.
    private const double LeastRoom = 2800 * 2800;
    private const double RoomPerName = 3000;

    // A name has room if it is alone in a cell of this size, which holds a typical label with some air.
    private const double CellWidth = 80;
    private const double CellHeight = 32;
    private const double ShareWithRoom = 0.85;
    private const double ShareOfAreasThatFit = 0.7;
    private const double LetterWidth = 7;
    private const int LongestName = 12;
    private const double AirRoundName = 24;

    /// <summary>No picture has room for more names than this, so with so many the largest is taken without looking at the rest.</summary>
    public const int MostNames = (int)((LongestSide / CellWidth + 1) * (LongestSide / CellHeight + 1) / ShareWithRoom) + 1;

    /// <summary>The plane's units per pixel.</summary>
    public static double Choose(List<SourceLayer> layers, Envelope extent, ScaleRuler ruler)
    {
        var span = Math.Max(extent.Width, extent.Height);
        if (span == 0)
            return ruler.HasUnits ? ruler.FromZoom(ZoomOfOnePoint) : 1;

        var (anchors, areaFit) = Survey(layers, extent);
        var largestPicture = LeastRoom + anchors.Count * RoomPerName;
        var steps = ruler.Steps().Reverse().ToList();
        var chosen = steps[0];
        foreach (var step in steps)
        {
            var isTooLarge = span / step > LongestSide || extent.Area / (step * step) > largestPicture;
            if (isTooLarge)
                break;
            chosen = step;
            if (span / step >= ShortestSide && step <= areaFit && HaveRoom(anchors, extent, step))
                break;
        }
        return chosen;
    }

    /// <summary>A spot on each named feature in the frame, and the units per pixel at which most named areas hold their names.</summary>
    private static (List<(double X, double Y)> Anchors, double AreaFit) Survey(List<SourceLayer> layers, Envelope frame)
    {
        var anchors = new List<(double X, double Y)>();
        var fits = new List<double>();
        foreach (var feature in layers.SelectMany(layer => layer.Features()).TakeWhile(_ => anchors.Count < MostNames))
        {
            if (feature.Text is null || feature.Shape.Extent() is var box && !frame.Intersects(box))
                continue;
            anchors.Add(((box.MinX + box.MaxX) / 2, (box.MinY + box.MaxY) / 2));
            if (feature.Shape.Kind == FeatureKind.Area && box.Area > 0)
                fits.Add(Math.Sqrt(box.Area) / (LetterWidth * Math.Min(feature.Text.Length, LongestName) + AirRoundName));
        }

        fits.Sort();
        return (anchors, fits.Count == 0 ? double.PositiveInfinity : fits[(int)(fits.Count * (1 - ShareOfAreasThatFit))]);
    }

    private static bool HaveRoom(List<(double X, double Y)> anchors, Envelope extent, double unitsPerPixel)
    {
        var (width, height) = (CellWidth * unitsPerPixel, CellHeight * unitsPerPixel);
        var needed = ShareWithRoom * anchors.Count;
        if ((extent.Width / width + 1) * (extent.Height / height + 1) < needed)
            return false;
        var cells = new HashSet<long>();
        foreach (var (x, y) in anchors)
            cells.Add((long)((x - extent.MinX) / width) * 1_000_003 + (long)((y - extent.MinY) / height));
        return cells.Count >= needed;
    }
}
