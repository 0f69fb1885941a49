using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Areas.Evaluation;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace MapLabel.Training.Examples;

/// <summary>An endless supply of augmented examples, with the input's labels or rule-generated ones.</summary>
internal sealed class ExampleSource
{
    /// <summary>For rule-generated examples each area comes as it is, and stretched in so many fixed ways.</summary>
    private const int Stretches = 5;

    private readonly TrainingPlan _plan;
    private readonly List<LabelledArea> _labelled;
    private readonly List<Lazy<LabelRule>> _ruled = [];

    public ExampleSource(IReadOnlyList<LabelledArea> areas, TrainingPlan plan)
    {
        _plan = plan;
        _labelled = [.. areas.Where(area => area.Label is not null)];
        if (plan.RuleShare == 0)
            return;

        // A core is slow to find, and it turns with its shape but does not stretch with it. So stretches are drawn once, and turns afresh.
        var random = new Random(plan.Seed);
        var shapes = areas.Select(area => area.Shape)
            .Concat(areas.SelectMany(area => Enumerable.Repeat(area.Shape, Stretches))
                .Select(shape => (Polygon)Stretch(random, 1.7).Transform(shape)))
            .Concat(Enumerable.Range(0, plan.Invented).Select(_ => InventedShapes.Next(random)));
        _ruled.AddRange(shapes.Select(shape => new Lazy<LabelRule>(() => LabelRule.For(shape, plan.Style))));
    }

    public LabelledArea Next(Random random) => random.NextDouble() < _plan.RuleShare ? NextRuled(random) : NextLabelled(random);

    private LabelledArea NextRuled(Random random)
    {
        var rule = _ruled[random.Next(_ruled.Count)].Value.Turned(AnyTurn(random));
        return new(rule.Area, rule.Spot());
    }

    /// <summary>A house style may favour a side, which survives only slight turns.</summary>
    private LabelledArea NextLabelled(Random random)
    {
        var area = _labelled[random.Next(_labelled.Count)];
        var change = Stretch(random, 1.2)
            .Compose(_plan.Symmetric ? AnyTurn(random) : AffineTransformation.RotationInstance(random.Between(-0.2, 0.2)));
        return new((Polygon)change.Transform(area.Shape), change.Transform(area.Label, new Coordinate()));
    }

    /// <summary>One turn in ten is by right angles, since exactly level edges are common on maps and rare by chance.</summary>
    private static AffineTransformation AnyTurn(Random random) => AffineTransformation
        .ScaleInstance(random.Next(2) == 0 ? 1 : -1, 1)
        .Rotate(random.Next(10) == 0 ? random.Next(4) * Math.PI / 2 : random.Between(0, Math.Tau));

    private static AffineTransformation Stretch(Random random, double most)
    {
        var angle = random.Between(0, Math.PI);
        return AffineTransformation.RotationInstance(angle).Scale(random.Between(1, most), 1).Rotate(-angle);
    }
}
