using System.CommandLine;
using MapLabel.Advisors.Preferences;
using MapLabel.Cli.Shell;

namespace MapLabel.Cli.Preferences;

internal static class PreferencesCommand
{
    public static Command Create() => new("preferences", "Learn where a reader likes labels, or look at a profile.") { Fit(), Show() };

    private static Command Fit()
    {
        var answers = new Argument<string[]>("ANSWERS") { Description = "JSON or CSV files of answers.", Arity = ArgumentArity.OneOrMore };
        var output = new Option<string?>("--out") { Description = "The profile to write. Default: standard output.", HelpName = "FILE" };
        var command = new Command("fit", "Turn a reader's choices and rankings into a profile for --preferences.") { answers, output };
        command.SetAction(parsed =>
        {
            var files = parsed.GetRequiredValue(answers);
            var fit = PreferenceFitter.Fit(new([.. files.SelectMany(file => ResponseFile.Read(file).Rankings)]));
            if (parsed.GetValue(output) is { } path)
                Save(fit.Profile, path, files);
            else
                Console.WriteLine(fit.Profile.ToJson());
            Console.Error.WriteLine(fit.Summary());
        });
        return command.WithExample("maplabel preferences fit answers.csv --out reader.json");
    }

    private static Command Show()
    {
        var source = new Argument<string>("PROFILE") { Description = $"A file, or one of {string.Join(", ", Presets.Names)}." };
        var command = new Command("show", "Print a profile or preset, as a start for your own.") { source };
        command.SetAction(parsed => Console.WriteLine(PreferenceProfile.Open(parsed.GetRequiredValue(source)).ToJson()));
        return command.WithExample("maplabel preferences show study");
    }

    private static void Save(PreferenceProfile profile, string path, string[] answers)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || answers.Select(Path.GetFullPath).Contains(Path.GetFullPath(path)))
            throw new Engine.InputException($"--out {path}: give a file for the profile, other than the answers.");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, profile.ToJson() + "\n");
    }
}
