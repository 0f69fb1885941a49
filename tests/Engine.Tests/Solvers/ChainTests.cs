using MapLabel.Engine.Candidates;
using MapLabel.Engine.Conflicts;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Solvers;
using MapLabel.Engine.Solvers.Rjmcmc;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Solvers;

/// <summary>The reversible-jump sampler against distributions that can be worked out.</summary>
public class ChainTests
{
    private const int Samples = 400_000;

    [Theory, InlineData(1, 1.0), InlineData(2, 0.6), InlineData(3, 2.0)]
    public void Three_slots_visit_each_of_their_27_layouts_as_often_as_its_energy_says(int seed, double temperature)
    {
        const double DensityWeight = 0.8;
        var graph = new SmallGraph(3, 2, seed, odds: 0.4);
        var problem = graph.Problem(costShare: 0.5f, weights: 2);
        double Mass(int[] layout)
        {
            var kept = Array.ConvertAll(layout, choice => choice == Layout.None ? 0.0 : 1);
            var worths = layout.Select((choice, slot) => (double)problem.Worth(slot, choice)).ToArray();
            var binary = new[] { (A: 0, B: 1), (A: 0, B: 2), (A: 1, B: 2) }.Where(pair =>
                graph.Conflict(pair.A, layout[pair.A], pair.B, layout[pair.B]))
                .Sum(pair => LabelField.OverlapEnergy * Math.Min(worths[pair.A], worths[pair.B]));
            var share = kept.Sum() / 3;
            var collection = DensityWeight * (Math.Pow(kept[0] + kept[1] - 2 * share, 2) / 2 + Math.Pow(kept[2] - share, 2));
            return Math.Pow(0.5, kept.Sum()) * Math.Exp(-(binary + collection - worths.Sum()) / temperature);
        }

        var field = new CandidateField(problem);
        var chain = new Chain(field, new([0, 0, 1]) { Weight = DensityWeight }, (ulong)seed);
        var seen = Enumerable.Range(0, Samples).CountBy(sample =>
        {
            chain.Visit(sample % 3, 3, temperature);
            return 9 * field.Choices[0] + 3 * field.Choices[1] + field.Choices[2];
        });

        Assert.Contains(graph.Layouts(mayOmit: true), layout => graph.InConflict(layout) > 0);
        AssertAlike(graph.Layouts(mayOmit: true).ToDictionary(layout => 9 * layout[0] + 3 * layout[1] + layout[2], Mass), seen);
    }

    [Theory, InlineData(0.3), InlineData(1.0)]
    public void A_sliding_label_beside_a_symbol_and_another_label_follows_the_integral_of_its_density(double temperature)
    {
        const int NoLabel = -1, OnCandidate = -2, Bearings = 1600, Depths = 20;
        var style = Plain with { Distance = 14, Padding = 0 };
        var scene = new Scene(800, 600, null, [Town("Aston", 400, 300, style), Town("x", 370, 280, style) with { Text = null }]);
        var tile = InProcess.AsOneTile(scene, new(), FontLibrary.Bundled);
        var (slot, pricer) = (tile.Slots.Single(), new PositionPricer(new(tile), new([])));
        var own = new CandidateMaker(tile, new(tile), new([]), FontLibrary.Bundled).For(slot, null, null).Items;
        var other = new Candidate(new(new Box(440, 320, 30, 15)), own[0].Form);
        var search = new SheetSearch(
            [slot, slot with { Text = "Other" }], [own, [other]], [-1, 0], tile.Options, 0)
        { Held = 1 };
        var problem = search.Problem() with { Weights = [1, 1] };
        double Density(Candidate label)
        {
            var worth = 1 - 0.5 * label.Cost;
            var binary = label.Footprint.IsWithin(0, other.Footprint) ? LabelField.OverlapEnergy * worth
                : label.Footprint.IsWithin(MapField.AmbiguousGap, other.Footprint) ? MapField.AmbiguityEnergy : 0;
            return Math.Exp((worth - binary) / temperature);
        }

        int BinOf(Candidate label) => 2 * (int)label.Position + (label.Middle.SquaredDistanceTo(400, 300) > 11 * 11 ? 1 : 0);
        Dictionary<int, double> masses = new() { [NoLabel] = 1, [OnCandidate] = (1 - MapField.OrbitShare) * own.Average(Density) };
        var (orbit, refused) = (Orbit.Of(slot, own, []), 0);
        for (var cell = 0; cell < Bearings * Depths; cell++)
        {
            var (bearing, depth) = (8 * (cell / Depths + 0.5) / Bearings, (cell % Depths + 0.5) / Depths);
            var label = orbit.At(bearing, depth);
            if (pricer.TryPrice(slot, ref label, orbit.PenaltyAt(bearing, depth)))
                masses[BinOf(label)] = masses.GetValueOrDefault(BinOf(label)) + MapField.OrbitShare * Density(label) / (Bearings * Depths);
            else
                refused++;
        }

        var field = new MapField(search, problem, pricer);
        var chain = new Chain(field, null, 1);
        chain.Visit(1, 100, 0.01);
        var seen = Enumerable.Range(0, Samples).CountBy(_ =>
        {
            chain.Visit(0, 4, temperature);
            return !field.Has(0) ? NoLabel : field[0].Index != Layout.None ? OnCandidate : BinOf(field[0].Label);
        });

        Assert.InRange(refused, 1000, Bearings * Depths / 2);
        AssertAlike(masses, seen);
    }

    [Fact]
    public void Labels_lie_between_the_candidates_and_nearer_than_their_distance_only_for_want_of_room()
    {
        var scene = RandomMaps.Towns(3, 400, Plain with { Distance = 8, DuplicateDistance = 0 });

        var map = Labelled(scene, new() { Solver = SolverKind.Rjmcmc, Objective = Objective.MostLabels });

        var distances = map.Labels.Select(label => Math.Round(label.Placement.Footprint().Distance(label.Feature.Geometry), 4)).ToList();
        Assert.All(distances, distance => Assert.InRange(distance, 5, 8));
        Assert.True(distances.Distinct().Count() > 10);
        Assert.True(distances.Count(distance => distance == 8) > distances.Count / 2);
    }

    [Theory, InlineData(3), InlineData(4), InlineData(5)]
    public void Labels_between_the_candidates_stay_when_the_map_is_labelled_again(int seed)
    {
        var scene = RandomMaps.Towns(seed, 300, Plain with { Distance = 8 });
        var options = SmallTiles with { Solver = SolverKind.Rjmcmc, Effort = Effort.Fast };
        var before = Labelled(scene, options).Labels.ToDictionary(label => label.Feature.Id, label => label.Placement);
        var known = scene.Features.Select(town => town with
        {
            Earlier = before.TryGetValue(town.Id, out var label)
                ? [new(Math.Round(label.X, 3), Math.Round(label.Y, 3), 0, 12, Fitting.None, 1)]
                : [],
        });

        var after = Labelled(scene with { Features = [.. known] }, options)
            .Labels.ToDictionary(label => label.Feature.Id, label => label.Placement);

        Assert.All(before, label =>
            Assert.InRange(Plane.Length(label.Value.X - after[label.Key].X, label.Value.Y - after[label.Key].Y), 0, 0.01));
    }

    [Fact]
    public void Of_two_rivals_the_one_in_the_cell_that_has_kept_fewer_is_cheaper_to_add()
    {
        var density = new DensityEnergy([0, 0, 0, 1, 1, 1]) { Weight = 1 };
        density.Add(0, 1);
        density.Add(1, 1);

        Assert.True(density.Change(3, 1) < 0 && density.Change(2, 1) > 0);
    }

    /// <summary>
    /// The total variation distance. On the 27 layouts, a birth ratio that is wrong by a tenth gives 0.03.
    /// </summary>
    private static void AssertAlike(Dictionary<int, double> masses, IEnumerable<KeyValuePair<int, int>> samples)
    {
        var (seen, total) = (samples.ToDictionary(), masses.Values.Sum());
        var distance = masses.Keys.Union(seen.Keys)
            .Sum(key => Math.Abs(masses.GetValueOrDefault(key) / total - (double)seen.GetValueOrDefault(key) / Samples)) / 2;
        Assert.InRange(distance, 0, 0.008);
    }
}
