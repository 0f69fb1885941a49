using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace MapLabel.Cli.Shell;

/// <summary>Command lines that <c>--help</c> prints below a command's options.</summary>
internal static class Examples
{
    private static readonly ConditionalWeakTable<Command, string[]> ByCommand = [];

    public static T WithExample<T>(this T command, params string[] commandLines)
        where T : Command
    {
        ByCommand.AddOrUpdate(command, commandLines);
        return command;
    }

    public static void AddToHelp(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
    }

    /// <summary>A group without examples of its own shows the first of each of its commands.</summary>
    private static IEnumerable<string> Of(Command command) =>
        ByCommand.TryGetValue(command, out var own) ? own : command.Subcommands.SelectMany(child => Of(child).Take(1));

    private sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var exitCode = standard.Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            var examples = Of(parseResult.CommandResult.Command).ToList();
            if (examples.Count > 0)
            {
                output.WriteLine(examples.Count == 1 ? "Example:" : "Examples:");
                examples.ForEach(example => output.WriteLine($"  {example}"));
            }

            return exitCode;
        }
    }
}
