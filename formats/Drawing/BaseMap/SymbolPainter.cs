using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Styles;

namespace MapLabel.Formats.Drawing.BaseMap;

/// <summary>Paints points. Every symbol stays within the disc that labels keep clear of.</summary>
internal static class SymbolPainter
{
    private const double FaintOpacity = 0.3;
    private const double FaintSize = 0.75;

    public static bool MayShow(MapFeature feature, Scene scene) =>
        feature is { Kind: FeatureKind.Point, Style.SymbolRadius: > 0 } && feature.Style.IsShownAt(scene.Zoom);

    public static IEnumerable<PaintLayer> Paint(LabeledMap map)
    {
        var scene = map.Scene;
        var labeled = new HashSet<FeatureCard>(map.Labels.Select(label => label.Feature), ReferenceEqualityComparer.Instance);
        var marks = new List<Mark>();
        foreach (var feature in scene.Features.Where(feature => MayShow(feature, scene)))
        {
            var (look, radius) =
                (labeled.Contains(feature) ? SymbolWithoutLabel.Full : feature.Style.SymbolWithoutLabel, feature.Style.SymbolRadius);
            foreach (var point in look == SymbolWithoutLabel.Hidden ? [] : feature.Geometry.Coordinates)
            {
                if (point.X > -radius && point.Y > -radius && point.X < scene.Width + radius && point.Y < scene.Height + radius)
                    marks.AddRange(Marks(feature, new Disc(point.X, scene.Height - point.Y, radius), look == SymbolWithoutLabel.Faint));
            }
        }

        return marks
            .OrderBy(mark => (mark.Order, mark.Disc.Y, mark.Disc.X, mark.Disc.Radius))
            .ThenBy(mark => (mark.Paint.Fill?.Rgba, mark.Paint.Stroke?.Rgba, mark.Corners))
            .GroupBy(mark => (mark.Order, mark.Paint))
            .Select(group => new PaintLayer(
                group.Key.Paint,
                [.. group.Where(mark => mark.Corners > 0).Select(Polygon)],
                [.. group.Where(mark => mark.Corners == 0).Select(mark => mark.Disc)]));
    }

    private static Mark[] Marks(MapFeature point, Disc disc, bool faint)
    {
        var style = point.Style;
        var ink = Color.Parse(style.Fill ?? style.Color);
        var corners = (point.Class, point.Type) switch
        {
            ("natural", "peak" or "volcano") => 3,
            ("railway", "station" or "halt") => 4,
            _ => 0,
        };
        if (faint)
            return [new(0, new Paint(ink.Faded(FaintOpacity)), disc with { Radius = disc.Radius * FaintSize }, corners)];

        var rim = Math.Min(style.StrokeWidth ?? 0.9, disc.Radius);
        var inner = disc with { Radius = disc.Radius - rim / 2 };
        if (style.Stroke is not null && rim > 0)
            return [new(1, new Paint(ink, Color.Parse(style.Stroke), rim), inner, corners)];
        if (style.Fill is not null || point.Class != "place" || disc.Radius < 2 || rim == 0)
            return [new(1, new Paint(ink), disc, corners)];

        // Settlements are rings, and a capital's holds a dot.
        var ring = new Mark(1, new Paint(Color.White, ink, rim), inner, 0);
        return point.Type == "capital" ? [ring, new(2, new Paint(ink), disc with { Radius = disc.Radius * 0.42 }, 0)] : [ring];
    }

    /// <summary>A regular polygon that stands on a side.</summary>
    private static Shape Polygon(Mark mark) => new(
        [
            [.. Enumerable.Range(0, mark.Corners)
                .Select(corner => Math.SinCos((corner + 0.5) * Math.Tau / mark.Corners))
                .SelectMany(turn => new[] { mark.Disc.X + mark.Disc.Radius * turn.Sin, mark.Disc.Y + mark.Disc.Radius * turn.Cos })],
        ],
        Closed: true);

    /// <param name="Corners">Zero for a circle.</param>
    private readonly record struct Mark(int Order, Paint Paint, Disc Disc, int Corners);
}
