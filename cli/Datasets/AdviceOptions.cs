using System.CommandLine;
using MapLabel.Advisors.Guidelines;
using MapLabel.Cli.Shell;
using MapLabel.Orchestrations.Direct;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;

namespace MapLabel.Cli.Datasets;

/// <summary>Those of <c>label</c>'s options for guidelines and the language model that a command shares.</summary>
internal sealed class AdviceOptions(Command command, params string[] names)
{
    private readonly SettingOptions<HostSettings> options =
        new(command, [.. HostSettings.Table.Where(setting => names.Contains(setting.Name))]);

    public HostSettings Read(ParseResult parsed) => options.Read(parsed, new HostSettings());

    public bool IsGiven(ParseResult parsed, string name) => options.In(parsed).Any(given => given.Setting.Name == name);

    public static GuidelineAdvisor AdvisorFor(HostSettings settings)
    {
        var store = new DiskAdviceStore(Path.Combine(ToolFolders.Cache, "advice"));
        var advisor = new GuidelineAdvisor(settings.Guidelines, settings.Language, store) { Fonts = JobContext.Fonts };
        advisor.Validate();
        return advisor;
    }
}
