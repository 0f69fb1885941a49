using System.CommandLine;
using MapLabel.Engine;
using MapLabel.Orchestrations.Settings;

namespace MapLabel.Cli.Shell;

/// <summary>Offers a table of settings as a command's options.</summary>
internal sealed class SettingOptions<T>
{
    private readonly IReadOnlyList<Setting<T>> table;
    private readonly List<Option> options = [];

    public SettingOptions(Command command, IReadOnlyList<Setting<T>> table)
    {
        this.table = table;
        foreach (var setting in table)
        {
            Option option = setting.Value is null ? new Option<bool>($"--{setting.Name}")
                : setting.Repeats ? new Option<string[]>($"--{setting.Name}")
                : new Option<string>($"--{setting.Name}");
            option.Description = setting.Help;
            option.HelpName = setting.Value;
            options.Add(option);
            command.Options.Add(option);
        }
    }

    /// <summary>The settings on the command line, each with its words as they were typed.</summary>
    public IEnumerable<Given> In(ParseResult parsed)
    {
        for (var index = 0; index < table.Count; index++)
        {
            if (parsed.GetResult(options[index]) is { Implicit: false } result)
                yield return new Given(table[index], result.Tokens.Count == 0 ? ["true"] : [.. result.Tokens.Select(token => token.Value)]);
        }
    }

    /// <exception cref="InputException">A value is not valid.</exception>
    public T Read(ParseResult parsed, T settings)
    {
        foreach (var (setting, words) in In(parsed))
        {
            foreach (var word in words)
                settings = setting.Read(settings, word, $"--{setting.Name}");
        }

        return settings;
    }

    public sealed record Given(Setting<T> Setting, string[] Words);
}
