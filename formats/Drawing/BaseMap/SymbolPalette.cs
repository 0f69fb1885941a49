using MapLabel.Engine.Maps;

namespace MapLabel.Formats.Drawing.BaseMap;

/// <summary>The levels of symbols, from the bottom.</summary>
internal enum MarkLevel { Faint, Symbol, Dot }

/// <summary>A symbol, or a part of one.</summary>
/// <param name="Corners">Zero for a circle.</param>
internal sealed record Mark(MarkLevel Level, Paint Paint, Disc Disc, int Corners = 0);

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

    public static Mark Faint(MapFeature point, Disc disc)
    {
        var paint = new Paint(InkOf(point).Faded(FaintOpacity));
        return new(MarkLevel.Faint, paint, Shrunk(disc, FaintSize), CornersOf(point));
    }

    public static Mark[] Full(MapFeature point, Disc disc)
    {
        var style = point.Style;
        var ink = InkOf(point);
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
