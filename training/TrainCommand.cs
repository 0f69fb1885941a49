using System.CommandLine;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Areas.Evaluation;
using MapLabel.Advisors.Areas.Models;
using MapLabel.Engine;
using MapLabel.Training.Examples;
using MapLabel.Training.Learning;

namespace MapLabel.Training;

internal sealed class TrainCommand
{
    private const string Purpose = """
        Trains the area network on polygons with label points, and writes an ONNX model for maplabel's --area-model.
        Example: dotnet run -c Release --project training -- lots.geojson --from center --out house.onnx
        For language models, see 'adapter --help' and 'sample-model --help'.
        """;

    private readonly Argument<string[]> _inputs = new("INPUT") { Description = "Map files with areas.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _out = new("--out") { Description = "The model to write.", HelpName = "FILE.onnx", Required = true };
    private readonly Option<string[]> _validate = new("--validate")
    {
        Description = "Files to measure on and never learn from. Default: the eastern sixth of each input.",
        HelpName = "FILE...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string?> _from = new("--from") { Description = "Start from this model.", HelpName = "center|upper-left|FILE" };
    private readonly Option<bool> _resume = new("--resume") { Description = "Go on from the checkpoint beside --out." };
    private readonly Option<int> _every =
        new("--checkpoint-every") { Description = "Steps between checkpoints.", DefaultValueFactory = _ => 250 };
    private readonly Option<int> _threads =
        new("--threads") { Description = "Cores to use.", DefaultValueFactory = _ => Environment.ProcessorCount };
    private readonly Option<string?> _crs = new("--crs") { Description = "The inputs' system, where they name none or a wrong one." };
    private readonly Option<string> _x =
        new("--label-x") { Description = "The field with a label's x.", DefaultValueFactory = _ => new LabelFields().X };
    private readonly Option<string> _y =
        new("--label-y") { Description = "The field with a label's y.", DefaultValueFactory = _ => new LabelFields().Y };

    public static RootCommand Create(TextWriter log)
    {
        var self = new TrainCommand();
        var command = new RootCommand(Purpose)
        {
            self._inputs, self._out, self._validate, self._from, self._resume, self._every, self._threads, self._crs, self._x, self._y,
        };
        var plan = new PlanOptions(command);
        command.SetAction(parsed => self.Train(parsed, plan.Read(parsed), log));
        return command;
    }

    private void Train(ParseResult parsed, TrainingPlan plan, TextWriter log)
    {
        if (parsed.GetValue(_every) < 1 || parsed.GetValue(_threads) < 1)
            throw new InputException("--checkpoint-every and --threads must be at least 1.");

        var output = parsed.GetRequiredValue(_out);
        if (!output.EndsWith(".onnx", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"--out must name an .onnx file, not '{output}'.");

        var files = new AreaFiles(new(parsed.GetRequiredValue(_x), parsed.GetRequiredValue(_y)), parsed.GetValue(_crs), log);
        var data = files.Split(parsed.GetRequiredValue(_inputs), parsed.GetValue(_validate) ?? [], plan);
        LibTorch.Start(parsed.GetValue(_threads));
        using var trainer = new Trainer(plan);
        var run = new TrainingRun(trainer, plan, output, log);
        if (parsed.GetValue(_resume))
            trainer.Resume(ModelFile.Read(run.CheckpointPath));
        else if (parsed.GetValue(_from) is { } from)
            trainer.StartFrom(AreaStyles.Parse(from) is { } style ? ModelFile.BuiltIn(style) : ModelFile.Read(from));
        run.Finish(data, parsed.GetValue(_every));
    }
}
