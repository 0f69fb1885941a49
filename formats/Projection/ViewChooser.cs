using MapLabel.Engine;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Projection;

/// <summary>Chooses the scale and the frame. Both depend on the features as a set, never on their order.</summary>
internal static class ViewChooser
{
    // Room for the name of a point at the edge.
    private const double MarginX = 72;
    private const double MarginY = 40;
    private const double LeastWidth = 480;
    private const double LeastHeight = 320;

    /// <summary>Data that spans this share of the world's width is a map of the world.</summary>
    private const double MostOfWorld = 0.75;

    /// <summary>Data beyond this latitude that spans this share of the world's width lies round a pole.</summary>
    private const double PolarLatitude = 45;
    private const double RoundPole = 0.5;

    /// <param name="layers">On the common plane.</param>
    /// <param name="earlier">The view of an earlier result, which is kept if it still serves.</param>
    public static MapView Choose(List<SourceLayer> layers, MapPlane plane, MapView? earlier, ReadContext context)
    {
        var (system, options) = (plane.Drawn, context.Options);
        var (extent, isExact) = Subject(layers, plane, options);
        var farNote = isExact || system.IsPixels ? null : FarFeatures.Note(layers, Rect.Of(extent));
        if (farNote is not null)
            context.Notes.Add(farNote);

        var projection = plane.Chosen?.System.Name;
        var ruler = new ScaleRuler(system, extent.Centre);
        var sizeIsGiven = (options.Zoom ?? options.Scale ?? options.Width) is not null;
        if (earlier is not null && (earlier.Crs != plane.Output.Name || earlier.Projection != projection || system.IsPixels))
            earlier = null;

        var unitsPerPixel = options switch
        {
            { Width: { } width } when extent.Width + extent.Height > 0 =>
                Fit(extent, Math.Round(width), isExact || IsWorld(extent, system)),
            { Paper: { } paper } when !sizeIsGiven && extent.Width + extent.Height > 0 =>
                Fit(extent, paper, isExact || IsWorld(extent, system)),
            _ when system.IsPixels => 1,
            { Zoom: { } zoom } => ruler.FromZoom(zoom, context),
            { Scale: { } scale } => ruler.FromScale(scale, context),
            _ => earlier?.UnitsPerPixel ?? ZoomChooser.Choose(layers, extent, ruler),
        };

        var view = options is { Paper: { } sheet, Series.IsOn: false }
            ? OnPaper(extent, isExact || IsWorld(extent, system), unitsPerPixel, sheet, context)
            : Frame(extent, isExact, unitsPerPixel, system, options.Width);
        if (options.Bbox is not null || options.Paper is not null)
        {
            view = view with { IsFrameGiven = !options.Series.IsOn };
        }
        else if (earlier is not null && (!sizeIsGiven || IsSameSize(earlier, view, options)))
        {
            var stillServes = earlier.IsFrameGiven || (!isExact && Holds(earlier, extent));
            view = stillServes ? earlier : view;
        }

        if (!(Math.Max(view.Width, view.Height) <= context.Limits.MaxMapSide))
        {
            throw new InputException(
                $"The map would be {view.Width:N0} by {view.Height:N0} px, over the limit of {context.Limits.MaxMapSide:N0} px a side. " +
                "Lower --zoom or --width, frame a part with --bbox, or raise the limit with --max-map-side." +
                (farNote is null ? "" : $" {farNote}"));
        }
        if (options is { Zooms: null, Projection: null } && system.IsLonLat && BetterProjection(extent) is { } advice)
            context.Notes.Add($"Web Mercator swells the lands near the poles. {advice}");

        return view with
        {
            Crs = plane.Output.Name,
            IsLonLat = plane.Output.IsLonLat,
            Projection = projection,
            Zoom = view.Zoom ?? options.Zoom
                ?? (system.IsKnown || options.Scale is not null ? ruler.ZoomOf(view.UnitsPerPixel, options.Scale) : null),
            Scale = view.Scale ?? options.Scale ?? (system.IsKnown ? ruler.ScaleOf(view.UnitsPerPixel) : null),
        };
    }

    /// <summary>What the map must show, and whether that is its very frame.</summary>
    public static (Envelope Extent, bool IsExact) Subject(List<SourceLayer> layers, MapPlane plane, LoadOptions options)
    {
        var system = plane.Drawn;
        if (options.Bbox is not null)
            return (Rectangle(AskedFrame(plane, options), system, "--bbox"), true);

        var (framed, loose) = (new Envelope(), new Envelope());
        foreach (var layer in layers)
        {
            if (system.IsPixels && layer.Bbox is { } bbox && bbox[0] != bbox[2] && bbox[1] != bbox[3])
                framed.ExpandToInclude(Rectangle(bbox, system, $"{layer.File}: the bbox"));
            else if (layer.Frame is { } frame)
                (layer.FrameNeedsMargin ? loose : framed)
                    .ExpandToInclude(Rectangle(frame, system, $"{layer.File}: the frame", layer.FrameNeedsMargin));
            else
                loose.ExpandToInclude(WithPins(layer));
        }

        if (!framed.IsNull && (loose.IsNull || framed.Covers(loose) || system.IsPixels))
            return (framed, true);
        loose.ExpandToInclude(framed);
        if (plane.Chosen is { HasOutline: true } world && Shape.BoundsOf(world.RingOf(world.Domain)) is var globe
            && loose.Width > MostOfWorld * globe.Width())
            return (globe.Grow(globe.Height() / 100).ToEnvelope(), true);
        return (loose.IsNull ? new Envelope(0, 0, 0, 0) : loose, false);
    }

    /// <summary>Null if Web Mercator serves.</summary>
    private static string? BetterProjection(Envelope extent)
    {
        var share = extent.Width / WebMercator.WorldWidth;
        if (share > RoundPole && WebMercator.Latitude(extent.MinY) > PolarLatitude)
            return "For a map of the Arctic, try --projection north-polar.";
        if (share > RoundPole && WebMercator.Latitude(extent.MaxY) < -PolarLatitude)
            return "For a map of the Antarctic, try --projection south-polar.";
        return share > MostOfWorld ? "For a map of the world, try --projection equal-earth or robinson." : null;
    }

    /// <summary>In the system that is drawn.</summary>
    private static IReadOnlyList<double> AskedFrame(MapPlane plane, LoadOptions options) => plane switch
    {
        { Output.IsLonLat: false } => options.Bbox!,
        { Chosen: { } chosen } => GivenFrame.IsProjected(options) ? options.Bbox! : chosen.BoxOf(options.Bbox!),
        _ => GivenFrame.InDegrees(options)!,
    };

    private static Envelope WithPins(SourceLayer layer)
    {
        var extent = layer.Bounds();
        foreach (var feature in layer.MayHavePins ? layer.Features() : [])
        {
            if (feature.Pin is [var x, var y])
                extent.ExpandToInclude(x, y);
        }

        return extent;
    }

    private static Envelope Rectangle(IReadOnlyList<double> box, CoordinateSystem system, string source, bool mayBeFlat = false)
    {
        var (west, south, east, north) = (box[0], box[1], box[2], box[3]);
        if (system.IsLonLat)
        {
            (west, east) = (WebMercator.X(west), WebMercator.X(east < west ? east + 360 : east));
            (south, north) = (WebMercator.RoundedY(south), WebMercator.RoundedY(north));
        }

        return (east - west > 1e-9 && north - south > 1e-9 && Math.Max(east - west, north - south) < 1e13) || mayBeFlat
            ? new Envelope(west, east, south, north)
            : throw new InputException($"{source} must run from west and south to east and north.");
    }

    private static bool IsWorld(Envelope extent, CoordinateSystem system) =>
        system.IsLonLat && extent.Width > 0.99 * WebMercator.WorldWidth;

    private static double Fit(Envelope extent, double width, bool isExact)
    {
        // A row of points from north to south must not ask for a picture without end.
        return isExact
            ? extent.Width / width
            : Math.Max(extent.Width / (width - 2 * Math.Min(MarginX, width / 8)), extent.Height / (8 * width));
    }

    private static double Fit(Envelope extent, Paper paper, bool isExact)
    {
        var (width, height) = paper.For(isWideMap: extent.Width > extent.Height);
        var margins = 2 * (Paper.Margin + (isExact ? 0 : MarginY));
        return Math.Max(extent.Width / (width - margins), extent.Height / (height - margins));
    }

    /// <summary>The frame is the whole paper, and the map shows within its neatline.</summary>
    private static MapView OnPaper(Envelope extent, bool isExact, double unitsPerPixel, Paper paper, ReadContext context)
    {
        var (width, height) = paper.For(isWideMap: extent.Width > extent.Height);
        var printable = new Rect(0, 0, width, height).Grow(-Paper.Margin);
        var subject = Rect.Around(width / 2, height / 2, extent.Width / unitsPerPixel / 2, extent.Height / unitsPerPixel / 2);
        if (!printable.Grow(1).Contains(subject))
            context.Notes.Add("At this scale, the paper holds only the middle of the map. To choose the part, give --bbox.");
        return new MapView
        {
            OriginX = extent.Centre.X - width / 2 * unitsPerPixel,
            OriginY = extent.Centre.Y - height / 2 * unitsPerPixel,
            UnitsPerPixel = unitsPerPixel,
            Width = width,
            Height = height,
            Neatline = isExact ? printable.Intersection(subject) : printable,
        };
    }

    private static MapView Frame(Envelope extent, bool isExact, double unitsPerPixel, CoordinateSystem system, double? givenWidth)
    {
        var (width, height) = (extent.Width / unitsPerPixel, extent.Height / unitsPerPixel);
        if (isExact)
        {
            if (!system.IsPixels || givenWidth is not null)
                (width, height) = (Math.Max(1, Math.Round(width)), Math.Max(1, Math.Round(height)));
            return new() { OriginX = extent.MinX, OriginY = extent.MinY, UnitsPerPixel = unitsPerPixel, Width = width, Height = height };
        }

        var isWorld = IsWorld(extent, system);
        var wide = givenWidth is { } given
            ? Math.Round(given)
            : Math.Ceiling(isWorld ? width - 1e-6 : Math.Max(width + 2 * MarginX, LeastWidth));
        var high = Math.Ceiling(Math.Max(height + 2 * MarginY, Math.Min(LeastHeight, wide)));

        // The origin lies on a whole pixel of the plane, so that a change at the map's edge shifts the rest by whole pixels only.
        var left = isWorld ? extent.MinX / unitsPerPixel : Math.Round(extent.Centre.X / unitsPerPixel - wide / 2);
        var bottom = Math.Round(extent.Centre.Y / unitsPerPixel - high / 2);
        if (system.IsLonLat && WebMercator.WorldWidth / 2 / unitsPerPixel is var pole and > LeastHeight / 4)
        {
            var top = Math.Min(bottom + high, pole);
            bottom = Math.Max(bottom, -pole);
            high = Math.Max(1, Math.Round(top - bottom));
        }
        return new()
        {
            OriginX = left * unitsPerPixel,
            OriginY = bottom * unitsPerPixel,
            UnitsPerPixel = unitsPerPixel,
            Width = wide,
            Height = high,
        };
    }

    private static bool IsSameSize(MapView earlier, MapView view, LoadOptions options) =>
        options.Width is not null ? earlier.Width == view.Width
        : options.Scale is not null ? earlier.Scale == options.Scale
        : earlier.Zoom == options.Zoom;

    private static bool Holds(MapView view, Envelope extent) => view.OnPlane(margin: 1).ToEnvelope().Covers(extent);
}
