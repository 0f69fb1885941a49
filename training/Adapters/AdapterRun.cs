using System.Diagnostics;
using MapLabel.Engine;

namespace MapLabel.Training.Adapters;

/// <summary>Takes an adapter to its last epoch, with progress, the validation loss and checkpoints on the way.</summary>
internal sealed class AdapterRun(AdapterTrainer trainer, string output, TextWriter log)
{
    /// <summary>An epoch of a large model takes hours.</summary>
    private static readonly TimeSpan BetweenCheckpoints = TimeSpan.FromMinutes(1);

    public string CheckpointPath => CheckpointOf(output);

    public static string CheckpointOf(string adapter) => adapter + ".checkpoint";

    public void Finish()
    {
        if (trainer.StepsDone == 0 && trainer.ValidationLoss() is { } untuned)
            log.WriteLine($"Untuned: validation loss {untuned:F3}");

        var (firstStep, clock, saved) = (trainer.StepsDone, Stopwatch.StartNew(), TimeSpan.Zero);
        List<double> losses = [];
        while (trainer.StepsDone < trainer.Steps)
        {
            losses.Add(trainer.Step());
            if (!double.IsFinite(losses[^1]))
                throw new InputException($"Tuning diverged at step {trainer.StepsDone}. Try a lower --rate.");

            var (epoch, step) = Math.DivRem(trainer.StepsDone, trainer.StepsInEpoch);
            if (step > 0 && clock.Elapsed - saved < BetweenCheckpoints)
                continue;

            var validation = step == 0 ? trainer.ValidationLoss() : null;
            trainer.WriteCheckpoint(CheckpointPath);
            saved = clock.Elapsed;

            var left = clock.Elapsed / (trainer.StepsDone - firstStep) * (trainer.Steps - trainer.StepsDone);
            var reached = step == 0
                ? $"Epoch {epoch} of {trainer.Steps / trainer.StepsInEpoch}"
                : $"Step {trainer.StepsDone:N0} of {trainer.Steps:N0}";
            var held = validation is null ? "" : $", validation loss {validation:F3}";
            log.WriteLine($"{reached}: loss {losses.Average():F3}{held}, about {left.TotalMinutes:F1} min left");
            losses.Clear();
        }

        trainer.WriteAdapter(output);
        File.Delete(CheckpointPath);
        log.WriteLine($"Wrote {output}.");
    }
}
