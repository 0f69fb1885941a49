using MapLabel.Cli.Areas;
using MapLabel.Cli.Datasets;
using MapLabel.Cli.Guidelines;
using MapLabel.Cli.Labeling;
using MapLabel.Cli.Preferences;
using MapLabel.Cli.Serving;
using MapLabel.Cli.Shell;
using MapLabel.Cli.Submitting;

var profile = args is ["label", ..] ? new StartupProfile(args) : null;

// Only the command that was asked for is built, since start-up time counts.
var exitCode = await Tool.RunAsync(args, [
    ("label", LabelCommand.Create),
    ("inspect", MapLabel.Cli.InspectCommand.Create),
    ("view", MapLabel.Cli.Viewing.ViewCommand.Create),
    ("serve", ServeCommand.Create),
    ("submit", SubmitCommand.Create),
    ("guidelines", GuidelinesCommand.Create),
    ("learn", LearnCommand.Create),
    ("dataset", DatasetCommand.Create),
    ("tune", TuneCommand.Create),
    ("evaluate", EvaluateCommand.Create),
    ("preferences", PreferencesCommand.Create),
    ("areas", AreasCommand.Create),
]);
if (exitCode == 0)
    profile?.Keep();
return exitCode;
