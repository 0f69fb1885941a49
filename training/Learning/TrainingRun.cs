using System.Diagnostics;
using MapLabel.Advisors.Areas.Evaluation;
using MapLabel.Engine;
using MapLabel.Training.Examples;
using MapLabel.Training.Network;

namespace MapLabel.Training.Learning;

/// <summary>Takes a trainer to its last step, with progress, figures on the held-out areas and checkpoints on the way.</summary>
internal sealed class TrainingRun(Trainer trainer, TrainingPlan plan, string output, TextWriter log)
{
    public string CheckpointPath => output + ".checkpoint";

    public void Finish(DataSplit data, int checkpointEvery)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(output))!);
        var source = new ExampleSource(data.Learn, plan);
        List<LabelledArea> ruled = plan.RuleShare > 0 ? [.. data.HeldOut.Select(area => area.WithRuleLabel(plan.Style))] : [];
        List<LabelledArea> labelled = plan.RuleShare < 1 ? [.. data.HeldOut.Where(area => area.Label is not null)] : [];
        var (firstStep, clock) = (trainer.StepsDone, Stopwatch.StartNew());
        while (trainer.StepsDone < plan.Steps)
        {
            var steps = Math.Min(checkpointEvery, plan.Steps - trainer.StepsDone);
            var loss = Enumerable.Range(0, steps).Average(_ => trainer.Step(source));
            if (!double.IsFinite(loss))
                throw new InputException($"Training diverged before step {trainer.StepsDone}. Try a lower --rate.");

            trainer.Checkpoint().Save(CheckpointPath);
            var left = clock.Elapsed / (trainer.StepsDone - firstStep) * (plan.Steps - trainer.StepsDone);
            log.WriteLine($"Step {trainer.StepsDone:N0} of {plan.Steps:N0}: loss {loss:F3}, about {left.TotalMinutes:F1} min left");
            Report("rule-generated labels", ruled);
            Report("the input's labels", labelled);
        }

        trainer.Export().Save(output);
        File.Delete(CheckpointPath);
        log.WriteLine($"Wrote {output}.");
    }

    private void Report(string labels, List<LabelledArea> heldOut)
    {
        if (heldOut.Count == 0)
            return;

        var score = trainer.Score(heldOut);
        log.WriteLine(
            $"  held out, {labels}: mean error {score.MeanError:F2} m, {score.RelativeError:F4} of the root of the area, "
            + $"{100 * score.Within:F1}% within {AreaScore.PaperTolerance} m, {score.Failures} failures");
    }
}
