using MapLabel.Cli.Guidelines;
using MapLabel.Cli.Shell;

// Only the command that was asked for is built, since start-up time counts.
return await Tool.RunAsync(args, [
    ("guidelines", GuidelinesCommand.Create),
]);
