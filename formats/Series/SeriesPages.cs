using MapLabel.Engine;
using MapLabel.Engine.Pipeline.Series;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Series;

/// <summary>Cuts a map that has been read into its pages.</summary>
internal static class SeriesPages
{
    /// <param name="layers">On the common plane.</param>
    /// <param name="sheets">Null lays the pages out in rows.</param>
    public static MapCatalog AddTo(
        StoredMap map, List<SourceLayer> layers, SheetLines? sheets, MapPlane plane, ReadContext context)
    {
        var view = map.Catalog.View;
        var pages = sheets?.Pages(view) ?? InRows(map, layers, plane, context);
        if (pages.Count == 0)
            throw NothingToShow();

        // The scale of Web Mercator changes from row to row, and each page's bar must be true.
        MapPage WithOwnScale(MapPage page)
        {
            var x = view.OriginX + (page.Core.MinX + page.Core.MaxX) / 2 * view.UnitsPerPixel;
            var y = view.OriginY + (page.Core.MinY + page.Core.MaxY) / 2 * view.UnitsPerPixel;
            var ruler = new ScaleRuler(plane.Drawn, new Coordinate(x, y));
            return page with { Scale = ruler.HasUnits ? ruler.ScaleOf(view.UnitsPerPixel) : view.Scale };
        }

        // Each page joins its own lines.
        return map.Catalog with { Pages = pages.ConvertAll(WithOwnScale), LineGroups = 0 };
    }

    public static InputException NothingToShow() =>
        new("--series: no page would have anything on it. Check --scale, and --bbox or --sheets.");

    private static List<MapPage> InRows(StoredMap map, List<SourceLayer> layers, MapPlane plane, ReadContext context)
    {
        var (extent, isExact) = ViewChooser.Subject(layers, plane, context.Options);
        var subject = map.Catalog.View.PlaneToPixels(new Rect(extent.MinX, extent.MinY, extent.MaxX, extent.MaxY));
        var rows = new PageRows(subject, isExact, context);
        if (map.Catalog.View.Scale is { } scale)
            context.Notes.AddRange(rows.NotesOnWaste(scale));
        return rows.Over(map.Features().Select(feature => feature.Geometry));
    }
}
