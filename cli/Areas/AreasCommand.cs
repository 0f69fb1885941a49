using System.CommandLine;

namespace MapLabel.Cli.Areas;

internal static class AreasCommand
{
    public static Command Create() => new("areas", "Runs and measures the network that places area labels.")
    {
        PredictAreasCommand.Create(),
        EvaluateAreasCommand.Create(),
    };
}
