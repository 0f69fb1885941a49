using MapLabel.Engine.Maps;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>The paint for roads, rails, rivers and borders at a zoom. Widths are in px.</summary>
internal static class LinePalette
{
    private const double FirstTramZoom = 15;
    private const double FirstSleeperZoom = 16;
    private const double FirstWideRiverZoom = 10;

    /// <summary>A narrower river takes the shore's colour, since the water's is too pale.</summary>
    private const double LeastPaleRiver = 3;

    // Underground, a road is a narrower shadow of itself, and any other line is thin and faint.
    private const double TunnelShare = 0.8;
    private const double BuriedOpacity = 0.6;
    private const double WidestBuried = 1.5;

    private static readonly Color Rail = 0xb9b4ae;
    private static readonly Color RoadTunnel = 0xebe6db;
    private static readonly Color Runway = 0xdcd9de;

    private static readonly Paint Tram = Paint.Line(Rail.Faded(0.55), 0.6);
    private static readonly Paint DistantRail = Paint.Line(Rail, 0.9);
    private static readonly Paint RailBed = Paint.Line(0xc6c1bb, 2.2);
    private static readonly Paint Sleepers = Paint.Line(Palette.Paving, 1.1, dash: 7, gap: 7);
    private static readonly Paint Ferry = Paint.Line(0x8fb4d1, 0.8, dash: 5, gap: 4);
    private static readonly Paint Cable = Paint.Line(0x9b9791, 0.7);
    private static readonly Paint Coast = Paint.Line(Palette.Shore, 0.8);
    private static readonly Paint Frontier = Paint.Line(Palette.Frontier, 1.2, dash: 8, gap: 2.5);
    private static readonly Paint FrontierBand = Paint.Line(0xdfcfe4, 5);
    private static readonly Paint Unknown = Paint.Line(0xb3aa99, 1.2);

    private static readonly Paint Boundary =
        Paint.Line(Palette.Border.Faded(0.5), 0.8, dash: 5, gap: 3);

    public static Symbolizer[] For(MapFeature line, double zoom)
    {
        var symbolizers = Surface(line, zoom);
        if (symbolizers.Length == 0 || !Palette.IsTagged(line, "tunnel"))
            return symbolizers;

        var paint = symbolizers[0].Paint;
        var isCasedRoad = line.Class == "highway" && symbolizers.Length > 1;
        if (isCasedRoad)
            return [new(Level.Tunnel, Paint.Line(RoadTunnel, paint.Width * TunnelShare))];
        if (line.Text is null)
            return [];
        var faint = paint.Stroke!.Value.Faded(BuriedOpacity);
        var width = Math.Min(paint.Width, WidestBuried);
        return [new(Level.Tunnel, Paint.Line(faint, width, dash: 4, gap: 3))];
    }

    private static Symbolizer[] Surface(MapFeature line, double zoom) => (line.Class, line.Type) switch
    {
        ("highway", var type) => RoadPalette.For(type, zoom, named: line.Text is not null),
        ("railway", var type) => Railway(type, zoom),
        ("waterway", "river" or "canal" or "") => Waterway(RiverWidth(zoom)),
        ("waterway", _) => Waterway(Width(zoom, least: 0.6, growing: 1.4)),
        ("aeroway", "runway") => Aeroway(Width(zoom, least: 1, growing: 40)),
        ("aeroway", _) => Aeroway(Width(zoom, least: 1, growing: 12)),
        ("route", "ferry") => [new(Level.OtherLine, Ferry)],
        ("aerialway", _) => [new(Level.Rail, Cable)],
        ("natural" or "place", var type) when Palette.HasNoEdge(type) => [],
        ("natural", "beach" or "reef" or "glacier" or "dune" or "sea" or "ocean") or ("place", "sea" or "ocean") => [],
        ("natural", "coastline") => [new(Level.Structure, Coast)],
        ("man_made", "pier" or "breakwater" or "bridge") =>
            [new(Level.Structure, Paint.Line(Palette.Land, Width(zoom, least: 0.6, growing: 3)))],
        ("boundary", _) when Palette.IsFrontier(line) =>
            [new(Level.LandBorder, FrontierBand, Rank: -1), .. Borders.OfLine(Frontier)],
        ("boundary", _) => Borders.OfLine(Boundary),
        _ => [new(Level.OtherLine, Unknown)],
    };

    private static Symbolizer[] Railway(string type, double zoom)
    {
        if (type == "tram")
            return zoom < FirstTramZoom ? [] : [new(Level.Rail, Tram)];
        if (zoom < FirstSleeperZoom)
            return [new(Level.Rail, DistantRail)];
        return [new(Level.Rail, RailBed), new(Level.Rail, Sleepers, Rank: 1)];
    }

    private static Symbolizer[] Aeroway(double width) => [new(Level.Path, Paint.Line(Runway, width))];

    private static Symbolizer[] Waterway(double width)
    {
        var color = width < LeastPaleRiver ? Palette.Shore : Palette.Water;
        return [new(Level.Waterway, Paint.Line(color, width))];
    }

    private static double RiverWidth(double zoom)
    {
        // On a map of countries, a river is a hairline that widens slowly.
        const double AtZoomZero = 0.6;
        const double ZoomsPerPixel = 14;

        if (zoom < FirstWideRiverZoom)
            return AtZoomZero + zoom / ZoomsPerPixel;
        return Width(zoom, least: 1.2, growing: 7);
    }

    /// <param name="growing">What is added at zoom 17.</param>
    private static double Width(double zoom, double least, double growing) =>
        least + growing * Growth.At(zoom);
}
