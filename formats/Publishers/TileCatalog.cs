using MapLabel.Engine;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Publishers.Joining;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using MapLabel.Formats.Store;
using MapLabel.Formats.Tiles;

namespace MapLabel.Formats.Publishers;

/// <summary>Describes the map that a publisher's tiles and style make.</summary>
internal static class TileCatalog
{
    /// <summary>In px round the features, so that no name at the edge is taken to leave the frame.</summary>
    private const double Margin = 256;

    /// <summary>It has no cells yet.</summary>
    public static MapCatalog Of(TileTally tally, ScanFindings findings, TileArchive archive, ReadContext context) => new()
    {
        View = ViewOf(tally.Extent, context.Options),
        Zooms = context.Options.Zooms,
        Layers = [.. tally.KindsByLayer
            .OrderBy(layer => layer.Key, StringComparer.Ordinal)
            .Select(layer => SummaryOf(layer.Key, archive, points: layer.Value[0], lines: layer.Value[1]))],
        Skipped = new SkippedAmount(Count: 0, Pages: 0, Bytes: 0),
        Notes = context.Notes,
        Credits = context.Credits,
        Classes = tally.Classes,
        Cells = [],
        Bytes = 0,
        LineGroups = tally.LineBytes > 0 ? (int)(tally.LineBytes / StoreBuilder.LineBytesPerGroup) + 1 : 0,
        Drawn = new DrawnAmount(tally.Count, Vertices: 0, Span: 0, Cover: 0),
        Published = new PublishedMap(tally.Styles, [.. findings.LayersWithBareIcons.Order(StringComparer.Ordinal)]),
    };

    private static LayerSummary SummaryOf(string name, TileArchive archive, long points, long lines) => new(
        name, archive.Name, archive.Format, "EPSG:3857", points, lines, Areas: 0, Skipped: 0,
        Extent: [], Fields: [], TextField: null);

    private static Rect FrameOf(IReadOnlyList<double> box)
    {
        var (west, south, east, north) = (box[0], box[1], box[2], box[3]);
        if (!(-180 <= west && west < east && east <= 180 && -90 <= south && south < north && north <= 90))
            throw new InputException("--bbox must run from west and south to east and north, within ±180°.");
        return new Rect(
            WebMercator.X(west), WebMercator.RoundedY(south), WebMercator.X(east), WebMercator.RoundedY(north));
    }

    private static MapView ViewOf(Rect extent, LoadOptions options)
    {
        const double Edge = WebMercator.WorldWidth / 2;
        var range = options.Zooms!;
        var unit = WebMercator.UnitsPerPixel(range.Last);
        var frame = options.Bbox is { } box ? FrameOf(box) : extent.Grow(Margin * unit);
        frame = frame.Intersection(new Rect(-Edge, -Edge, Edge, Edge));

        // Rounding must not take the corner beyond the world's edge, where another world begins.
        var left = Math.Max(-Edge, Math.Floor(frame.MinX / unit) * unit);
        var bottom = Math.Max(-Edge, Math.Floor(frame.MinY / unit) * unit);
        return new MapView
        {
            Crs = "EPSG:4326",
            IsLonLat = true,
            OriginX = left,
            OriginY = bottom,
            UnitsPerPixel = unit,
            Width = Math.Max(1, Math.Round((frame.MaxX - left) / unit)),
            Height = Math.Max(1, Math.Round((frame.MaxY - bottom) / unit)),
            Zoom = range.Last,
        };
    }
}
