using System.Globalization;

using System.Text.Json;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Areas.Evaluation;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Engine;
using MapLabel.Training.Examples;
using MapLabel.Training.Network;
using NetTopologySuite.Geometries;
using Onnx;
using static TorchSharp.torch;

namespace MapLabel.Training.Learning;

/// <summary>
/// One network as it learns. A step's examples follow from the seed and the step's number, so a resumed run ends as an unbroken
/// one.
/// </summary>
internal sealed class Trainer : IDisposable
{
    private const string PlanNote = "maplabel.training", StepNote = "maplabel.checkpointStep";

    private readonly TrainingPlan _plan;
    private readonly TorchLayers _layers;
    private readonly Optimiser _optimiser;

    public Trainer(TrainingPlan plan)
    {
        _plan = plan;
        _layers = new(plan.Network, plan.Facts.Planes, plan.Seed);
        _optimiser = new(_layers.Weights);
    }

    public int StepsDone { get; private set; }

    /// <summary>Learns from one batch, and returns its loss.</summary>
    public double Step(ExampleSource source)
    {
        using var scope = NewDisposeScope();
        var random = Seeds.For(_plan.Seed, StepsDone);
        var examples = Enumerable.Range(0, _plan.Batch).Select(_ => source.Next(random)).ToList();
        var batch = new Batch(examples.Select(example => example.Shape), _plan);
        var labels = batch.ToHeatPixels(examples.Select(example => example.Label!));
        var losses = _layers.Apply(batch.Images(), learning: true).Select(heat => HeatLoss.Of(heat, labels, _plan)).ToList();

        // The earlier stacks only prepare the answer, so they count for less.
        losses.SkipLast(1).Aggregate(losses[^1], (sum, earlier) => sum + 0.4 * earlier).backward();

        // The rate climbs for a moment and then falls to nothing.
        var progress = (StepsDone + 0.5) / _plan.Steps;
        _optimiser.Step(++StepsDone, _plan.Rate * Math.Min(progress / 0.02, 1 - progress));
        return losses[^1].item<float>();
    }

    /// <summary>Each area's heat map, as the trainer itself computes it.</summary>
    public float[][] HeatOf(Batch batch)
    {
        using var scope = NewDisposeScope();
        var heat = _layers.Apply(batch.Images(), learning: false)[^1].sigmoid();
        return [.. heat.flatten().data<float>().ToArray().Chunk(_plan.HeatSize * _plan.HeatSize)];
    }

    public AreaScore Score(IReadOnlyList<LabelledArea> areas)
    {
        var answers = new List<(Coordinate, bool)>();
        foreach (var batch in areas.Select(area => area.Shape).Chunk(_plan.Batch).Select(shapes => new Batch(shapes, _plan)))
        {
            foreach (var (sheet, heat) in batch.Sheets.Zip(HeatOf(batch)))
            {
                var spot = AreaSpot.BestOf(sheet, heat, _plan.Sigma)[0];
                answers.Add((spot?.ToCoordinate() ?? LabelRule.Place(sheet.Areas[0], _plan.Style), spot is null));
            }
        }

        return AreaScore.Of(areas, answers, AreaScore.PaperTolerance);
    }

    public ModelProto Export() => Export(_layers.Weights);

    /// <summary>A model like any other, which also holds the optimiser's state.</summary>
    public ModelProto Checkpoint()
    {
        var model = Export(_layers.Weights.Concat(_optimiser.State));
        model.Note(StepNote, StepsDone.ToString(CultureInfo.InvariantCulture));
        return model;
    }

    public void StartFrom(ModelFile file) => OnnxFile.Import(OnnxFile.Parse(file), file.Name, _layers.Weights);

    public void Resume(ModelFile checkpoint)
    {
        var model = OnnxFile.Parse(checkpoint);
        if (model.NoteOn(PlanNote) != JsonSerializer.Serialize(_plan)
            || !int.TryParse(model.NoteOn(StepNote), CultureInfo.InvariantCulture, out var step))
            throw new InputException(
                $"{checkpoint.Name}: not a checkpoint of a run with these options. It was made with {model.NoteOn(PlanNote)}.");

        OnnxFile.Import(model, checkpoint.Name, _layers.Weights.Concat(_optimiser.State));
        StepsDone = step;
    }

    public void Dispose()
    {
        _optimiser.Dispose();
        _layers.Dispose();
    }

    private ModelProto Export(IEnumerable<KeyValuePair<string, Tensor>> tensors)
    {
        var model = OnnxFile.Export(_plan.Network, _plan.Facts, tensors);
        model.Note(PlanNote, JsonSerializer.Serialize(_plan));
        return model;
    }
}
