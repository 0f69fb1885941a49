using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Solvers;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;

namespace MapLabel.Benchmarks.Solvers;

/// <summary>Real points, thinned and rescaled to the sizes and densities of the PRL paper, and set in its style.</summary>
internal sealed class PointProblems(Scene source)
{
    private const float CostShare = 0.5f;
    private const double Margin = 100;

    private static readonly LabelStyle Style = new()
    {
        FontSize = 12,
        LineHeight = 12,
        SymbolRadius = 5,
        Distance = 10,
        Padding = 0,
        DuplicateDistance = 0,
        Fitting = [],
        Positions = [.. Advisors.Preferences.Presets.ClassicOrder],
    };

    private readonly MapFeature[] points =
    [
        .. source.Features.Where(feature => feature is { Geometry: Point, Text: not null }).Index()
            .OrderBy(entry => SplitMix.Mix((ulong)entry.Index)).Select(entry => entry.Item),
    ];

    public int Count => points.Length;

    /// <param name="density">The area of the labels and symbols, as a share of the points' bounding box.</param>
    public LabelProblem Of(int count, double density)
    {
        var (chosen, typesetter, extent) = (points[..count], FontLibrary.Bundled.For(Style), new Envelope());
        Array.ForEach(chosen, point => extent.ExpandToInclude(point.Geometry.Coordinate));
        var symbol = Math.PI * Style.SymbolRadius * Style.SymbolRadius;
        var ink = chosen.Sum(point => typesetter.Measure(point.Text!).Width * Style.FontSize * Style.FontSize + symbol);
        var scale = Math.Sqrt(ink / density / Math.Max(extent.Area, 1));
        MapFeature Rescaled(MapFeature point, int row) => new()
        {
            Layer = "points",
            Id = $"{row}",
            Text = point.Text,
            Kind = FeatureKind.Point,
            Style = Style,
            Geometry = new Point(
                Margin + scale * (point.Geometry.Coordinate.X - extent.MinX), Margin + scale * (point.Geometry.Coordinate.Y - extent.MinY)),
        };

        var scene = new Scene(scale * extent.Width + 2 * Margin, scale * extent.Height + 2 * Margin, null, [.. chosen.Select(Rescaled)]);
        var tile = InProcess.AsOneTile(scene, new SolveOptions { Objective = Objective.MostLabels }, FontLibrary.Bundled);
        var maker = new CandidateMaker(tile, new(tile), new([]), FontLibrary.Bundled);
        Candidate[][] candidates = [.. tile.Slots.Select(slot => maker.For(slot, null, null).Items)];
        var graph = FootprintConflicts.Of(tile.Slots, candidates);

        // Rows are worked out on first use, which would otherwise be charged to the first solver.
        for (var slot = 0; slot < candidates.Length; slot++)
        {
            for (var candidate = 0; candidate < candidates[slot].Length; candidate++)
                graph.Row(slot, candidate);
        }

        float[] costs =
            [.. candidates.SelectMany(set => set.Select(candidate => (float)candidate.Position!.Value / 8 * Candidate.WorstFirstFormCost))];
        return new(graph, costs, new double[candidates.Length], [.. candidates.Select(_ => 1f)], CostShare);
    }
}
