using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Slots;

/// <summary>
/// Takes from the features that stream by the ends of the lines that join those with a <c>repeatAfter</c>.
/// </summary>
internal sealed class Confluences : IFeatureFilter
{
    /// <summary>In px. Rivers that were drawn one by one do not quite touch.</summary>
    private const double WidestGap = 2;

    /// <summary>In label widths: the least stretch that a name is repeated on.</summary>
    private const double ShortestStretch = 1.25;

    private readonly MapFeature[] lines;
    private readonly Selection[] selections;
    private readonly RectIndex index;
    private readonly StyleResolver styles;
    private readonly Dictionary<MapFeature, List<(double X, double Y)>> mouths =
        new(ReferenceEqualityComparer.Instance);
    private readonly List<int> found = [];

    public Confluences(IEnumerable<MapFeature> joiners, StyleResolver styles)
    {
        this.styles = styles;
        lines = [.. joiners.Where(line => line is { Kind: FeatureKind.Line, Style.RepeatAfter: not null })];
        var byText = lines.Select(line => line.Style.RepeatAfter!).Distinct().ToDictionary(text => text, Selection.Of);
        selections = Array.ConvertAll(lines, line => byText[line.Style.RepeatAfter!]);
        index = new RectIndex(Array.ConvertAll(lines, line => Rect.Of(line.Geometry).Grow(WidestGap)));
    }

    public bool IsIdle => lines.Length == 0;

    /// <summary>
    /// A line's stretches from one confluence to the next, leaving out the cuts that would crowd its names.
    /// </summary>
    /// <param name="scale">The px on the map for each of the line's.</param>
    public static List<(double From, double To)> StretchesOf(Polyline line, Slot slot, double scale = 1)
    {
        var shortest = ShortestStretch * slot.Width / scale;
        var spacing = Math.Max(shortest, (slot.Width + slot.Style.DuplicateDistance) / scale);
        var spots = slot.Values.Confluences.Select(mouth => line.Locate(mouth.X, mouth.Y));
        List<(double, double)> stretches = [];
        var from = 0.0;
        foreach (var cut in spots.Where(spot => spot.Off <= WidestGap).Select(spot => spot.Along).Order())
        {
            if (cut - from < spacing || line.Length - cut < shortest)
                continue;
            stretches.Add((from, cut));
            from = cut;
        }

        stretches.Add((from, line.Length));
        return stretches;
    }

    public bool WantsAny(FeatureClass features) =>
        features.Kind == FeatureKind.Line && selections.Distinct().Any(others => others.Covers(features, styles.View));

    public bool WantsUnnamed(FeatureClass features) => true;

    public bool Wants(FeatureKind kind, in Rect bounds) => index.Meets(bounds);

    public void Add(MapFeature other)
    {
        if (other.Kind != FeatureKind.Line)
            return;
        var name = styles.Apply(other).Text;
        foreach (var part in Polyline.PartsOf(other.Geometry))
        {
            AddMouth(other, name, part.Vertices[0]);
            AddMouth(other, name, part.Vertices[^1]);
        }
    }

    public MapFeature WithMouths(MapFeature line) => mouths.TryGetValue(line, out var spots)
        ? line with { Values = line.Values with { Confluences = spots } }
        : line;

    private void AddMouth(MapFeature other, string? name, (double X, double Y) end)
    {
        index.Find(Rect.At(end.X, end.Y), found);
        foreach (var entry in found)
        {
            var line = lines[entry];
            if (line.Text == name || !selections[entry].Holds(other, styles.View))
                continue;
            if (!Polyline.PartsOf(line.Geometry).Any(part => part.Locate(end.X, end.Y).Off <= WidestGap))
                continue;
            if (!mouths.TryGetValue(line, out var spots))
                mouths[line] = spots = [];
            spots.Add(end);
        }
    }
}
