using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Projection;

/// <summary>Skips a table's few rows whose position cannot be, such as 9999 for "unknown".</summary>
internal static class StrayRows
{
    /// <summary>If more than this share of the rows fit only with their axes swapped, all may be swapped.</summary>
    private const double MostSwappable = 0.1;

    /// <summary>Leaves the layer as it is if there are too many, and it is then refused.</summary>
    /// <param name="problem">What is said of such a position.</param>
    public static void Skip(SourceLayer layer, Envelope possible, string problem)
    {
        if (!layer.IsTable || layer.Extent.IsNull || possible.Covers(layer.Extent) || !AreFew(layer, possible))
            return;

        layer.Reshape(feature =>
        {
            var box = feature.Shape.Extent();
            if (box.IsNull || possible.Covers(box))
                return;

            var what = box.Width + box.Height == 0 ? $"({box.MinX}, {box.MinY})" : "a vertex";
            feature.Problem = $"{what} {problem}";
            feature.Shape = Shape.None;
        });
        layer.Extent = layer.Bounds();
    }

    private static bool AreFew(SourceLayer layer, Envelope possible)
    {
        var swapped = new Envelope(possible.MinY, possible.MaxY, possible.MinX, possible.MaxX);
        long placed = 0, strays = 0, swappable = 0;
        foreach (var box in layer.Features().Select(feature => feature.Shape.Extent()).Where(box => !box.IsNull))
        {
            placed++;
            if (possible.Covers(box))
                continue;

            strays++;
            swappable += swapped.Covers(box) ? 1 : 0;
        }

        return 2 * strays < placed && swappable <= MostSwappable * placed;
    }
}
