using Google.Protobuf;
using MapLabel.Advisors.Areas.Evaluation;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Engine;
using MapLabel.Engine.Styles;
using MapLabel.Training.Examples;
using MapLabel.Training.Learning;
using NetTopologySuite.Geometries;

namespace MapLabel.Training.Tests;

[Collection("libtorch")]
public class TrainerTests
{
    private static readonly TrainingPlan Tiny = new() { RuleShare = 1, Invented = 30, Width = 8, CellSize = 32, Batch = 16, Steps = 6 };

    private static readonly List<Polygon> Shapes = [.. Enumerable.Range(0, 7).Select(seed => InventedShapes.Next(new Random(seed)))];

    public TrainerTests() => LibTorch.Start(threads: 1);

    [Theory]
    [InlineData(2, 64, 1, false, false)]
    [InlineData(1, 128, 2, true, true)]
    [InlineData(4, 32, 2, false, false)]
    public void The_onnx_model_gives_the_trainers_heat_for_every_area_of_a_sheet(
        int stacks, int size, double sigma, bool boundariesOnly, bool squareError)
    {
        var plan =
            Tiny with { Stacks = stacks, CellSize = size, Sigma = sigma, BoundariesOnly = boundariesOnly, SquareError = squareError };
        using var trainer = Trained(plan, steps: 3);

        AssertSameHeat(trainer, plan, new("model.onnx", trainer.Export().ToByteArray()));
    }

    [Fact]
    public void A_built_in_model_computes_the_same_in_the_trainer()
    {
        using var trainer = new Trainer(new());
        trainer.StartFrom(ModelFile.BuiltIn(AreaPlacement.Center));

        AssertSameHeat(trainer, new(), ModelFile.BuiltIn(AreaPlacement.Center));
    }

    [Fact]
    public void A_resumed_run_ends_with_the_bytes_of_an_unbroken_one_and_another_seed_does_not()
    {
        using var whole = Trained(Tiny, Tiny.Steps);
        using var other = Trained(Tiny with { Seed = 1 }, Tiny.Steps);
        using var broken = Trained(Tiny, steps: 2);
        using var resumed = new Trainer(Tiny);

        resumed.Resume(new("checkpoint", broken.Checkpoint().ToByteArray()));
        Advance(resumed, Tiny, Tiny.Steps);

        Assert.Equal(whole.Export().ToByteArray(), resumed.Export().ToByteArray());
        Assert.NotEqual(whole.Export().Graph, other.Export().Graph);
    }

    [Fact]
    public void A_checkpoint_of_other_options_and_a_model_of_another_shape_are_refused()
    {
        using var earlier = Trained(Tiny, steps: 1);
        using var trainer = new Trainer(Tiny with { Rate = 0.1 });

        Assert.Contains(
            "options", Assert.Throws<InputException>(() => trainer.Resume(new("old", earlier.Checkpoint().ToByteArray()))).Message);
        Assert.Contains("--width", Assert.Throws<InputException>(() => trainer.StartFrom(ModelFile.BuiltIn(AreaPlacement.Center))).Message);
    }

    [Fact]
    public void Augmentation_keeps_each_label_on_its_spot_of_the_area()
    {
        var areas = Shapes.Select(shape => new LabelledArea(shape, shape.Centroid.Coordinate)).ToList();
        var (source, random) = (new ExampleSource(areas, new() { Symmetric = true }), new Random(1));

        var examples = Enumerable.Range(0, 50).Select(_ => source.Next(random)).ToList();

        Assert.All(examples, example => Assert.InRange(example.Shape.Centroid.Coordinate.Distance(example.Label), 0, 1e-9));
        Assert.Equal(50, examples.DistinctBy(example => example.Shape.Length).Count());
    }

    private static void AssertSameHeat(Trainer trainer, TrainingPlan plan, ModelFile file)
    {
        using var network = new AreaNetwork(file);
        var sheet = network.Draw(Shapes);
        var heat = network.HeatOf(sheet);
        var expected = trainer.HeatOf(new Batch(Shapes, plan));

        Assert.Equal(plan.Facts, network.Facts);
        Assert.NotEqual(expected[0], expected[1]);
        for (var area = 0; area < Shapes.Count; area++)
        {
            var (left, top) = sheet.CornerOf(area);
            for (var i = 0; i < expected[area].Length; i++)
            {
                var actual = heat[(top / 4 + i / plan.HeatSize) * sheet.HeatWidth + left / 4 + i % plan.HeatSize];
                Assert.Equal(expected[area][i], actual, tolerance: 1e-6 + 1e-4 * actual);
            }
        }
    }

    private static Trainer Trained(TrainingPlan plan, int steps) => Advance(new Trainer(plan), plan, steps);

    private static Trainer Advance(Trainer trainer, TrainingPlan plan, int steps)
    {
        var source = new ExampleSource([], plan);
        while (trainer.StepsDone < steps)
            trainer.Step(source);
        return trainer;
    }
}
