namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>The paint for roads and paths, by their OpenStreetMap type. Widths are in px.</summary>
internal static class RoadPalette
{
    private const string LinkSuffix = "_link";

    /// <summary>A slip road's share of its road's width.</summary>
    private const double LinkShare = 0.6;

    /// <summary>Puts a slip road's fill below that of the roads three ranks down.</summary>
    private const int LinkDemotion = 7;

    /// <summary>Both edges of a casing together.</summary>
    private const double CasingWidth = 1.4;

    // A narrower road has no room for a fill. It is one line in its casing's colour,
    // which is darker, and so is drawn thinner.
    private const double LeastCasedWidth = 2;
    private const double UncasedShare = 0.8;
    private const double LeastWidth = 0.5;

    // Further out, these are clutter unless they have names.
    private const double FirstPathZoom = 15;
    private const double FirstServiceZoom = 14;

    private static readonly Paint Steps = Paint.Line(0xd2c9b9, 2.4, dash: 1, gap: 1.2);
    private static readonly Paint Path = Paint.Line(0xd2c9b9, 0.8, dash: 3, gap: 2);

    public static Symbolizer[] For(string type, double zoom, bool named)
    {
        if (IsPath(type))
        {
            if (zoom < FirstPathZoom && !named)
                return [];
            return [new(Level.Path, type == "steps" ? Steps : Path)];
        }

        var isLink = type.EndsWith(LinkSuffix, StringComparison.Ordinal);
        var look = LookOf(isLink ? type[..^LinkSuffix.Length] : type);
        var width = look.Width * Growth.At(zoom) * (isLink ? LinkShare : 1);
        if (width >= LeastCasedWidth)
            return Cased(look, width, isLink);

        var isService = look.Rank == 0;
        if (isService && zoom < FirstServiceZoom && !named)
            return [];
        var line = Paint.Line(look.Casing, Math.Max(LeastWidth, width * UncasedShare));
        return [new(Level.Road, line, look.Rank)];
    }

    private static Symbolizer[] Cased(Look look, double width, bool isLink)
    {
        // Fills have every other rank, so that slip roads can lie between them.
        var fillRank = 2 * look.Rank - (isLink ? LinkDemotion : 0);
        return
        [
            new(Level.Casing, Paint.Line(look.Casing, width + CasingWidth), look.Rank),
            new(Level.Road, Paint.Line(look.Fill, width), fillRank),
        ];
    }

    private static bool IsPath(string type) => type
        is "footway" or "cycleway" or "path" or "steps"
        or "track" or "bridleway" or "corridor" or "platform";

    private static Look LookOf(string type) => type switch
    {
        "motorway" => new(Rank: 7, Width: 16, Fill: 0xf8d3a6, Casing: 0xdfb07c),
        "trunk" => new(Rank: 6, Width: 16, Fill: 0xfadfb4, Casing: 0xe0bd87),
        "primary" => new(Rank: 5, Width: 15, Fill: 0xfdecc0, Casing: 0xe2c893),
        "secondary" => new(Rank: 4, Width: 14, Fill: 0xfef6d6, Casing: 0xddcfa4),
        "tertiary" => new(Rank: 3, Width: 13, Fill: Color.White, Casing: 0xcbc2b1),
        "pedestrian" => new(Rank: 1, Width: 9, Fill: Palette.Paving, Casing: 0xe0dace),
        "service" => new(Rank: 0, Width: 4, Fill: Color.White, Casing: 0xe0dace),
        _ => new(Rank: 2, Width: 12, Fill: Color.White, Casing: 0xd3cbbc),
    };

    /// <param name="Width">At zoom 17, where every street is wide enough to hold its name.</param>
    private readonly record struct Look(int Rank, double Width, Color Fill, Color Casing);
}
