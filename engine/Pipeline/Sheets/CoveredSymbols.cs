using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Pipeline.Sheets;

/// <summary>
/// Finds the symbols that stay drawn and lie under a label, which only a pin or a last resort can cause.
/// </summary>
internal sealed class CoveredSymbols : IFeatureFilter
{
    private readonly MapWork work;
    private readonly Label[] labels;
    private readonly RectIndex index;
    private readonly List<int> found = [];
    private readonly List<(int Label, FeatureCard Point)> covered = [];

    private CoveredSymbols(MapWork work, Label[] labels)
    {
        this.work = work;
        this.labels = labels;
        index = new RectIndex(Array.ConvertAll(labels, label => Footprint.Of(label.Placement).Bounds()));
    }

    public static async Task<CoveredSymbol[]> FindAsync(
        MapWork work, IEnumerable<Label> labels, CancellationToken cancellation)
    {
        Label[] suspects =
            [.. labels.Where(label => label.Placement is { IsLastResort: true } or { Influence: Influence.Pin })];
        if (suspects.Length == 0)
            return [];

        var finder = new CoveredSymbols(work, suspects);
        await work.ReadAsync(finder, finder.Add, cancellation);
        var inOrder = finder.covered.Distinct().OrderBy(each => (each.Label, each.Point.Key));
        return [.. inOrder.Select(each => new CoveredSymbol(suspects[each.Label].Feature, each.Point))];
    }

    public bool WantsAny(FeatureClass features) => features.Kind == FeatureKind.Point;

    public bool WantsUnnamed(FeatureClass features) => true;

    public bool Wants(FeatureKind kind, in Rect bounds) => index.Meets(bounds.Grow(LabelStyle.LargestSymbolRadius));

    private void Add(MapFeature stored)
    {
        if (stored.Kind != FeatureKind.Point)
            return;

        var point = work.Styles.Apply(stored);
        if (!work.IsShown(point) || Symbol.RuleOf(point, work.Options.Objective) == SymbolRule.Yields)
            return;

        foreach (var spot in point.Geometry.Coordinates)
        {
            var symbol = Symbol.Of(spot.X, spot.Y, point.Style);
            index.Find(symbol.Bounds(), found);
            foreach (var label in found.Where(label => symbol.IsCoveredBy(Footprint.Of(labels[label].Placement))))
                covered.Add((label, point));
        }
    }
}
