using MapLabel.Engine.Icons;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Rendering.Drawing.BaseMap;

/// <summary>The levels of symbols, from the bottom.</summary>
internal enum MarkLevel { Faint, Halo, Symbol, Dot, Shield }

/// <summary>A symbol, or a part of one.</summary>
/// <param name="Corners">Zero for a circle.</param>
internal sealed record Mark(MarkLevel Level, Paint Paint, Disc Disc, int Corners = 0)
{
    /// <summary>Its outline, in px from the disc's centre, if it is neither a circle nor a regular polygon.</summary>
    public double[][]? Rings { get; init; }

    /// <summary>Orders the parts of an icon.</summary>
    public int Rank { get; init; }
}

/// <summary>
/// The look of points. Every symbol stays within the disc that labels keep clear of.
/// </summary>
internal static class SymbolPalette
{
    private const double FaintOpacity = 0.3;

    // Shares of the symbol's radius.
    private const double FaintSize = 0.75;
    private const double CapitalDotSize = 0.42;

    // In px. A smaller ring would have no hole to see.
    private const double RimWidth = 0.9;
    private const double LeastRingRadius = 2;

    private static readonly Paint IconHalo = new(Color.White.Faded(0.6), Color.White.Faded(0.6), Width: 1.6);

    public static Mark Faint(MapFeature point, Disc disc)
    {
        disc = disc with { Radius = Math.Min(disc.Radius, point.Style.IconBox?.DiscRadius ?? disc.Radius) };
        var paint = new Paint(InkOf(point).Faded(FaintOpacity));
        return new(MarkLevel.Faint, paint, Shrunk(disc, FaintSize), CornersOf(point));
    }

    public static Mark[] Full(MapFeature point, Disc disc)
    {
        var style = point.Style;
        var ink = InkOf(point);
        if (style.Icon is not null)
            return IconOf(style, ink, disc);

        var rim = Math.Min(style.StrokeWidth ?? RimWidth, disc.Radius);
        var inner = disc with { Radius = disc.Radius - rim / 2 };
        if (style.Stroke is not null && rim > 0)
        {
            var rimmed = new Paint(ink, Color.Parse(style.Stroke), rim);
            return [new(MarkLevel.Symbol, rimmed, inner, CornersOf(point))];
        }

        // Settlements are rings, and a capital's holds a dot.
        var hasRoomForHole = disc.Radius >= LeastRingRadius && rim != 0;
        var isRing = point.Class == "place" && style.Fill is null && hasRoomForHole;
        if (!isRing)
            return [new(MarkLevel.Symbol, new Paint(ink), disc, CornersOf(point))];
        var ring = new Mark(MarkLevel.Symbol, new Paint(Color.White, ink, rim), inner);
        if (point.Type != "capital")
            return [ring];
        return [ring, new(MarkLevel.Dot, new Paint(ink), Shrunk(disc, CapitalDotSize))];
    }

    /// <summary>The box behind a shield's text, with round corners.</summary>
    public static Mark Shield(LabelStyle style, double x, double y, double width, double height)
    {
        const int StepsPerCorner = 4;
        const double EdgeWidth = 0.7;
        var radius = Math.Min(width, style.FontSize) / 4;
        List<double> ring = [];
        foreach (var (quarter, (right, down)) in new[] { (1, 1), (-1, 1), (-1, -1), (1, -1) }.Index())
        {
            for (var step = 0; step <= StepsPerCorner; step++)
            {
                var (sin, cos) = Math.SinCos((quarter + (double)step / StepsPerCorner) * Math.PI / 2);
                var centreX = right * ((width - EdgeWidth) / 2 - radius);
                var centreY = down * ((height - EdgeWidth) / 2 - radius);
                ring.AddRange(centreX + radius * cos, centreY + radius * sin);
            }
        }

        var paint = new Paint(Color.Parse(style.ShieldColor), Color.Parse(style.Color).Faded(0.6), EdgeWidth);
        return new Mark(MarkLevel.Shield, paint, new Disc(x, y, 0)) { Rings = [[.. ring]] };
    }

    private static Mark[] IconOf(LabelStyle style, Color ink, Disc disc)
    {
        List<Mark> marks = [];
        foreach (var (rank, part) in Icon.Of(style.Icon!).Parts.Index())
        {
            var rings = Array.ConvertAll(part.Rings, ring => Array.ConvertAll(ring, value => value * style.IconSize));
            marks.Add(new Mark(MarkLevel.Halo, IconHalo, disc) { Rings = rings });
            var paint = new Paint(Color.ParseOrNull(part.ColorWith(style.Fill)) ?? ink);
            marks.Add(new Mark(MarkLevel.Symbol, paint, disc) { Rings = rings, Rank = rank });
        }

        return [.. marks.OrderBy(mark => mark.Level)];
    }

    private static Color InkOf(MapFeature point) =>
        Color.Parse(point.Style.Fill ?? point.Style.Color);

    private static Disc Shrunk(Disc disc, double share) =>
        disc with { Radius = disc.Radius * share };

    private static int CornersOf(MapFeature point) => (point.Class, point.Type) switch
    {
        ("natural", "peak" or "volcano") => 3,
        ("railway", "station" or "halt") => 4,
        _ => 0,
    };
}
