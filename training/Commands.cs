using System.CommandLine;
using MapLabel.Engine;
using MapLabel.Training.Adapters;
using MapLabel.Training.Sample;

namespace MapLabel.Training;

internal static class Commands
{
    /// <summary>Returns the exit code: 0 done, 1 failed, 2 bad input or usage.</summary>
    public static int Run(string[] args, TextWriter log)
    {
        // The area trainer takes files where the others have their name, so a file of that name is still its input.
        Command[] named = [new AdapterCommand(log), new SampleModelCommand(log)];
        var isNamed = args is [var first, ..] && named.Any(command => command.Name == first) && !File.Exists(first);
        var root = isNamed ? [.. named] : TrainCommand.Create(log);
        try
        {
            return root.Parse(args).Invoke(new() { EnableDefaultExceptionHandler = false, Error = log }) == 0 ? 0 : 2;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            log.WriteLine(error.Message);
            return error is InputException ? 2 : 1;
        }
    }
}
