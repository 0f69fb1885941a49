using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Tests.Support;
using MapLabel.Engine.Work;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using static MapLabel.Engine.Tests.Support.TestMaps;

namespace MapLabel.Engine.Tests.Promises;

/// <summary>The promises, on sheets and web maps alike, with the default solver and fitting.</summary>
public class BothProductsTests
{
    private static readonly LabelStyle Yielding = new() { SymbolYields = Styles.Yielding.Auto, DuplicateDistance = 0 };

    public static TheoryData<Product> Both => [Product.Sheet, Product.Web];

    public static MatrixTheoryData<Product, int> Cases => new([Product.Sheet, Product.Web], [1, 2, 3, 4]);

    [Theory, MemberData(nameof(Cases))]
    public void No_label_meets_another_or_its_symbol_and_every_name_is_accounted_for(Product product, int seed)
    {
        var scene = RandomMaps.Mixed(seed);

        var shown = Products.Show(product, scene, OptionsFor(seed));

        Assert.All(shown.Views, view => Assert.Empty(Overlaps(view)));
        Assert.All(
            Enum.GetValues<FeatureKind>(), kind => Assert.Contains(shown.AtLast, label => label.Feature.Kind == kind));
        var accounted = shown.AtLast.Select(label => label.Id).Distinct()
            .Concat(shown.Omissions.Select(left => left.Feature.Id));
        Assert.Equal(scene.Features.Select(feature => feature.Id).Order(), accounted.Order());
        Assert.All(
            shown.Views.Zip(shown.Views.Skip(1)), pair => Assert.Subset(KeysOf(pair.Second), KeysOf(pair.First)));
    }

    [Theory, MemberData(nameof(Both))]
    public void Of_a_heap_of_points_only_the_highest_are_named_and_all_are_accounted_for(Product product)
    {
        MapFeature[] heap =
            [.. Enumerable.Range(1, 3000).Select(rank => Town($"Town {rank}", 400, 300, Yielding) with { Importance = rank })];

        var shown = Products.Show(product, new Scene(800, 600, null, heap), SmallTiles);

        Assert.InRange(shown.AtLast.Min(label => int.Parse(label.Feature.Text[5..])), 3000 - 47, 3000);
        Assert.Equal(heap.Length, shown.AtLast.Count + shown.Omissions.Count);
    }

    [Theory, MemberData(nameof(Both))]
    public void Lines_and_areas_that_lie_on_each_other_are_named_and_accounted_for(Product product)
    {
        MapFeature[] heap =
        [
            .. Enumerable.Range(0, 200).SelectMany(number => new[]
            {
                Shape($"Flat {number}", "POLYGON((100 100,300 100,300 200,100 200,100 100))"),
                Line("Route", [(100, 400), (400, 420)]) with { Id = $"trip {number}" },
            }),
        ];

        var shown = Products.Show(product, new Scene(800, 600, null, heap), SmallTiles);

        Assert.Single(shown.AtLast, label => label.Feature.Text == "Route");
        Assert.Contains(shown.AtLast, label => label.Feature.Kind == FeatureKind.Area);
        Assert.Equal(heap.Length, shown.AtLast.Count + shown.Omissions.Count);
        Assert.DoesNotContain(shown.Omissions, left => left.Reason == OmissionReason.AreaTooSmall);
    }

    [Fact]
    public void A_crowd_of_equals_fills_a_web_map_without_overlaps_and_spares_a_name_that_stands_apart()
    {
        var random = new Random(1);
        MapFeature Customer(int number) =>
            Town($"Customer {number}", 100 + 600 * random.NextDouble(), 100 + 400 * random.NextDouble(), Yielding);
        MapFeature[] crowd = [.. Enumerable.Range(0, 13_000).Select(Customer), Town("Hermit", 1200, 300, Yielding)];

        var shown = Products.Show(Product.Web, new Scene(1400, 600, null, crowd));

        Assert.All(shown.Views, view => Assert.Empty(Overlaps(view)));
        Assert.True(shown.AtLast.Sum(label => label.Text.Area) > 0.5 * 600 * 400);
        Assert.Contains(shown.Views[0].Labels, label => label.Feature.Text == "Hermit");
        Assert.Equal(crowd.Length, shown.AtLast.Count + shown.Omissions.Count);
    }

    [Fact]
    public void Only_the_highest_and_the_outermost_of_a_heap_are_tried()
    {
        static Slot At(int key, double x) => new()
        {
            Key = (ulong)key,
            Kind = FeatureKind.Point,
            Geometry = new Point(x, 8),
            Text = "A",
            Style = Plain,
            Rank = new Rank(5, Importance: 1000 - key),
            X = x,
            Y = 8,
        };

        Slot[] slots = [.. Enumerable.Range(0, 100).Select(key => At(key, key == 99 ? 12 : 8)), At(100, 40)];

        Assert.Equal(Enumerable.Range(48, 51).Select(key => (ulong)key), Heaps.Surplus(slots, _ => 0).Order());
    }

    [Theory, MemberData(nameof(Cases))]
    public void Rows_threads_and_cells_change_nothing(Product product, int seed)
    {
        var scene = RandomMaps.Mixed(seed);
        var shuffled = scene.Features.ToArray();
        new Random(seed).Shuffle(shuffled);

        var other =
            Products.Show(product, scene with { Features = shuffled }, OptionsFor(seed), threads: 2, perCell: 7);

        Assert.Equal(Products.Show(product, scene, OptionsFor(seed)).Described(), other.Described());
    }

    /// <summary>Great and lesser differ in priority for even seeds, and in importance alone for odd ones.</summary>
    [Theory, MemberData(nameof(Cases))]
    public void Lesser_names_and_their_dots_cost_the_great_ones_nothing(Product product, int seed)
    {
        var towns = RandomMaps.Towns(seed, 900, Yielding);
        bool IsGreat(FeatureCard town) => int.Parse(town.Id) % 12 == 0;
        MapFeature Ranked(MapFeature town) => seed % 2 == 0
            ? town with { Priority = IsGreat(town) ? 6 : 5 }
            : town with { Importance = IsGreat(town) ? 900_000 : 20_000 + 100 * int.Parse(town.Id) };
        MapFeature[] all = [.. towns.Features.Select(Ranked)];

        var alone = Products.Show(product, towns with { Features = [.. all.Where(IsGreat)] });
        var crowded = Products.Show(product, towns with { Features = all });

        Assert.True(crowded.Omissions.Count > 200);
        if (product == Product.Web)
            Assert.Equal(alone.Described(), crowded.Described(IsGreat));

        // A sheet's search is random, and its great names may step aside.
        var great = crowded.AtLast.FindAll(label => IsGreat(label.Feature));
        Assert.InRange(great.Count, alone.AtLast.Count - 1, all.Count(IsGreat));
        Assert.InRange(great.Count(HasConceded), 0, alone.AtLast.Count(HasConceded) + 1);
    }

    [Theory, MemberData(nameof(Both))]
    public void A_name_is_not_shrunk_to_spare_a_lesser_label(Product product)
    {
        var right = new LabelStyle { Positions = [Styles.Position.R], SymbolRadius = 0, Fitting = [Fitting.Shrink] };
        var great = Town("Great Yarmouth", 400, 300, right with { MinZoom = 13 }) with { Priority = 8 };
        var lesser = Town("Acle", 500, 300, right with { Positions = [Styles.Position.C] });

        var shown = Products.Show(product, SceneOf(great, lesser));

        Assert.Equal(Fitting.None, Assert.Single(shown.AtLast, label => label.Id == great.Id).Fitting);
        Assert.Equal("Acle", Assert.Single(shown.Omissions).Feature.Text);
    }

    [Theory, MemberData(nameof(Both))]
    public void Two_names_replace_one_only_among_near_equals_or_where_labels_are_counted(Product product)
    {
        var style = Plain with { Positions = [Styles.Position.C], SymbolRadius = 0, MinZoom = 13 };
        string[] Named(double importance, Objective objective)
        {
            var middle = Town("Middle Town", 400, 300, style) with { Importance = importance, Weight = 1.2 };
            var sides = new[] { Town("West", 365, 300, style), Town("East", 435, 300, style) };
            var scene = SceneOf([middle, .. sides.Select(town => town with { Importance = 70_000 })]);
            var shown = Products.Show(product, scene, new SolveOptions { Objective = objective });
            return [.. shown.AtLast.Select(label => label.Feature.Text).Order()];
        }

        Assert.Equal(["East", "West"], Named(80_000, Objective.Readable));
        Assert.Equal(["Middle Town"], Named(140_000, Objective.Readable));
        Assert.Equal(["East", "West"], Named(9_000_000, Objective.MostLabels));
    }

    [Theory, MemberData(nameof(Both))]
    public void The_longer_river_is_named_where_only_one_can_be(Product product)
    {
        var style = Plain with { Repeat = 0, MinZoom = 13 };
        MapFeature River(string name, double y, double end) =>
            Line(name, [(750, y), (end, y)], style) with { Class = "waterway" };

        // Both leave the frame after 50 px, which holds one name.
        Assert.Equal("Silver", OnlyName(River("Silver", 300, 5000), River("Copper", 303, 900)));
        Assert.Equal("Copper", OnlyName(River("Silver", 300, 900), River("Copper", 303, 5000)));

        string OnlyName(params MapFeature[] rivers) =>
            Assert.Single(Products.Show(product, SceneOf(rivers)).AtLast).Feature.Text;
    }

    /// <summary>The first is of a class that a web map draws late, and the second begins at a later zoom.</summary>
    [Theory, MemberData(nameof(Cases))]
    public void No_label_meets_a_keep_out_area_at_any_zoom_at_which_it_holds(Product product, int seed)
    {
        const string Style = """
            {"rules": [{"class": "building", "keepOut": true}, {"class": "late", "zoom": {"min": 12}, "keepOut": true}]}
            """;
        MapFeature Zone(string sort, Rect bounds) =>
            Feature(null, GeometryFactory.Default.ToGeometry(bounds.ToEnvelope())) with { Class = sort };
        var (always, late) = (Zone("building", new(250, 100, 330, 800)), Zone("late", new(500, 400, 850, 470)));
        var mixed = RandomMaps.Mixed(seed);

        var shown = Products.Show(
            product, mixed with { Features = [.. mixed.Features, always, late] }, OptionsFor(seed), Style);

        foreach (var (scale, labels) in shown.Views)
        {
            foreach (var zone in scale < 0.5 ? [always] : new[] { always, late })
            {
                var ground = AffineTransformation.ScaleInstance(scale, scale).Transform(zone.Geometry).Buffer(-1e-3);
                Assert.DoesNotContain(labels, label => Parts(label.Text).Any(ground.Intersects));
            }
        }

        Assert.True(shown.AtLast.Count > 40);
        Assert.Contains(shown.Omissions, left => left.Reason == OmissionReason.KeepOut);
    }

    [Fact]
    public void An_overlap_is_seen()
    {
        var labels = Products.Show(Product.Web, SceneOf(Town("Aston", 100, 100), Town("Barton", 700, 500))).AtLast;

        Assert.NotEmpty(Overlaps(new View(1, [labels[0], labels[1] with { Symbol = labels[0].Text }])));
    }

    private static Scene SceneOf(params MapFeature[] features) => new(800, 600, null, features);

    private static bool HasConceded(Seen label) => (label.Fitting & Placement.Concessions) != 0;

    private static HashSet<ulong> KeysOf(View view) => [.. view.Labels.Select(label => label.Label)];

    private static IEnumerable<Geometry> Parts(Geometry ink) =>
        Enumerable.Range(0, ink.NumGeometries).Select(ink.GetGeometryN);

    private static IEnumerable<string> Overlaps(View view)
    {
        var texts = new STRtree<(Seen Label, Geometry Part)>();
        foreach (var label in view.Labels)
        {
            foreach (var part in Parts(label.Text))
                texts.Insert(part.EnvelopeInternal, (label, part));
        }

        return
            from label in view.Labels
            from part in Parts(label.Text).Append(label.Symbol).OfType<Geometry>()
            from other in texts.Query(part.EnvelopeInternal)
            where other.Label != label && other.Part.Intersection(part).Area > 1e-3
            select $"At {view.Scale}, {label.Id} meets {other.Label.Id}";
    }

    private static SolveOptions OptionsFor(int seed) => new()
    {
        Seed = seed,
        TileSize = seed % 2 == 0 ? 256 : 2048,
        BlockSize = seed < 3 ? 200 : 6000,
        Objective = seed == 4 ? Objective.MostLabels : Objective.Readable,
    };
}
