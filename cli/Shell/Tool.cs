using System.CommandLine;
using System.CommandLine.Invocation;
using MapLabel.Engine;

namespace MapLabel.Cli.Shell;

/// <summary>Runs one command, and turns whatever stops it into a message and an exit code.</summary>
internal static class Tool
{
    public static async Task<int> RunAsync(string[] args, (string Name, Func<Command> Create)[] commands)
    {
        if (OperatingSystem.IsWindows())
            WindowsConsole.WriteUnicode();

        var root = new RootCommand("Places the names on maps.");
        Examples.AddToHelp(root);
        var named = Array.FindAll(commands, command => args.Length > 0 && command.Name == args[0]);
        foreach (var command in named.Length > 0 ? named : commands)
            root.Subcommands.Add(command.Create());

        // A file's name may start with @, so it does not stand for a file of arguments.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
            return RefuseUsage(parsed, args);

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(20),
            });
        }
        catch (Exception exception)
        {
            return Explain(exception);
        }
    }

    private static int RefuseUsage(ParseResult parsed, string[] args)
    {
        if (args.Length == 0)
        {
            parsed.RootCommandResult.Command.Parse("--help").Invoke(new InvocationConfiguration { Output = Console.Error });
            return ExitCode.BadInput;
        }

        foreach (var error in parsed.Errors)
            Console.Error.WriteLine($"maplabel: {error.Message}");
        Console.Error.WriteLine($"See '{FullName(parsed.CommandResult.Command)} --help'.");
        return ExitCode.BadInput;
    }

    private static string FullName(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{FullName(parent)} {command.Name}" : "maplabel";

    private static int Explain(Exception exception)
    {
        while (exception is AggregateException { InnerException: { } first })
            exception = first;

        Console.Error.WriteLine("maplabel: " + exception switch
        {
            OperationCanceledException { InnerException: not TimeoutException } => "Canceled.",
            OutOfMemoryException => "There is not enough memory for this map.",
            InputException or CommandFailedException or IOException or UnauthorizedAccessException => exception.Message,
            HttpRequestException or OperationCanceledException or Advisors.Onnx.OnnxUnavailableException => exception.Message,
            _ => $"This is a bug. Please report it with the lines below.{Environment.NewLine}{exception}",
        });
        return exception is InputException ? ExitCode.BadInput : ExitCode.Failed;
    }
}
