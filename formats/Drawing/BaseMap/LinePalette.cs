using MapLabel.Engine.Maps;

namespace MapLabel.Formats.Drawing.BaseMap;

/// <summary>The paint for roads, rails, rivers and borders at a zoom.</summary>
internal static class LinePalette
{
    private static readonly Color Rail = 0xb9b4ae;
    private static readonly Color StreetCasing = 0xd3cbbc;

    // Each zoom's share of a road's width at zoom 17, from zoom 10 to 19.
    private static readonly double[] Growth = [0.08, 0.1, 0.13, 0.18, 0.27, 0.46, 0.76, 1, 1.3, 1.8];

    public static Coat[] For(MapFeature line, double zoom)
    {
        var coats = Above(line, zoom);
        if (coats.Length == 0 || !line.Fields.TryGetValue("tunnel", out var tunnel) || tunnel is "no" or "" or false)
            return coats;

        // Only a road's course shows underground, and only faintly.
        var paint = coats[0].Paint;
        return line.Class == "highway" && coats.Length > 1 ? [new(Level.Tunnel, Paint.Line(0xebe6db, paint.Width * 0.8))]
            : line.Text is null ? []
            : [new(Level.Tunnel, Paint.Line(paint.Stroke!.Value.Faded(0.6), Math.Min(paint.Width, 1.5), 4, 3))];
    }

    private static Coat[] Above(MapFeature line, double zoom) => (line.Class, line.Type) switch
    {
        ("highway", var type) => Road(type, zoom, named: line.Text is not null),
        ("waterway", "river" or "canal" or "") => [River(zoom < 10 ? 0.6 + zoom / 14 : 1.2 + 7 * GrowthAt(zoom))],
        ("waterway", _) => [River(0.6 + 1.4 * GrowthAt(zoom))],
        ("railway", "tram") => zoom < 15 ? [] : [new(Level.Rail, Paint.Line(Rail.Faded(0.55), 0.6))],
        ("railway", _) when zoom < 16 => [new(Level.Rail, Paint.Line(Rail, 0.9))],
        ("railway", _) => [new(Level.Rail, Paint.Line(0xc6c1bb, 2.2)), new(Level.Rail, Paint.Line(Palette.Paving, 1.1, 7, 7), 1)],
        ("aeroway", var type) => [new(Level.Path, Paint.Line(0xdcd9de, 1 + (type == "runway" ? 40 : 12) * GrowthAt(zoom)))],
        ("natural", "coastline") => [new(Level.Structure, Paint.Line(Palette.Shore, 0.8))],
        ("man_made", "pier" or "breakwater" or "bridge") => [new(Level.Structure, Paint.Line(Palette.Land, 0.6 + 3 * GrowthAt(zoom)))],
        ("boundary", "country") => [new(Level.Border, Paint.Line(Palette.Border, 1))],
        ("boundary", _) => [new(Level.Border, Paint.Line(Palette.Border.Faded(0.6), 0.8, 5, 3))],
        _ => [new(Level.OtherLine, Paint.Line(0xb3aa99, 1.2))],
    };

    private static Coat River(double width) => new(Level.Waterway, Paint.Line(width < 3 ? Palette.Shore : Palette.Water, width));

    private static Coat[] Road(string type, double zoom, bool named)
    {
        if (type is "footway" or "cycleway" or "path" or "steps" or "track" or "bridleway" or "corridor" or "platform")
        {
            return zoom < 15 && !named ? []
                : type == "steps" ? [new(Level.Path, Paint.Line(0xd2c9b9, 2.4, 1, 1.2))]
                : [new(Level.Path, Paint.Line(0xd2c9b9, 0.8, 3, 2))];
        }

        // At zoom 17 every street is wide enough to hold its name.
        var link = type.EndsWith("_link", StringComparison.Ordinal);
        (int Rank, double Width, Color Fill, Color Casing) look = (link ? type[..^"_link".Length] : type) switch
        {
            "motorway" => (7, 16, 0xf8d3a6, 0xdfb07c),
            "trunk" => (6, 16, 0xfadfb4, 0xe0bd87),
            "primary" => (5, 15, 0xfdecc0, 0xe2c893),
            "secondary" => (4, 14, 0xfef6d6, 0xddcfa4),
            "tertiary" => (3, 13, Color.White, 0xcbc2b1),
            "pedestrian" => (1, 9, Palette.Paving, 0xe0dace),
            "service" => (0, 4, Color.White, 0xe0dace),
            _ => (2, 12, Color.White, StreetCasing),
        };
        var (rank, width, fill, casing) = look;
        var wide = width * GrowthAt(zoom) * (link ? 0.6 : 1);
        if (wide < 2)
            return rank == 0 && zoom < 14 && !named ? [] : [new(Level.Road, Paint.Line(casing, Math.Max(0.5, wide * 0.8)), rank)];
        return
        [
            new(Level.Casing, Paint.Line(casing, wide + 1.4), rank),
            new(Level.Road, Paint.Line(fill, wide), link ? 2 * rank - 7 : 2 * rank),
        ];
    }

    private static double GrowthAt(double zoom)
    {
        var step = Math.Clamp(zoom - 10, 0, Growth.Length - 1);
        return double.Lerp(Growth[(int)Math.Floor(step)], Growth[(int)Math.Ceiling(step)], step % 1);
    }
}
