using System.CommandLine;
using System.Text;
using MapLabel.Advisors.Guidelines;
using MapLabel.Cli.Areas;
using MapLabel.Cli.Datasets;
using MapLabel.Cli.Labeling;
using MapLabel.Cli.Shell;
using MapLabel.Engine;
using MapLabel.Engine.StyleSheets;
using MapLabel.Formats.Reading;
using MapLabel.Orchestrations.Settings;

namespace MapLabel.Cli.Guidelines;

/// <summary>Has a language model turn written guidelines into a style file.</summary>
internal sealed class CompileCommand : Command
{
    private readonly Argument<string> source = new("PATH")
    {
        Description = "A Markdown, text or PDF file, a folder of them, or the URL of an Azure AI Search index.",
    };

    private readonly Option<string[]> inputs = new("--for")
    {
        Description = "Map files, as for 'label'. The model is shown their classes, fields and values.",
        HelpName = "INPUT…",
        Required = true,
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> output = new("--out", "-o")
    {
        Description = "The style file to write.",
        HelpName = "STYLE.json",
        Required = true,
    };

    private readonly AdviceOptions model;
    private readonly SettingOptions<MapSettings> map;
    private readonly SettingOptions<HostSettings> limits;

    private CompileCommand()
        : base("compile", "Have a language model turn written guidelines into a style file.")
    {
        Arguments.Add(source);
        Options.Add(inputs);
        Options.Add(output);
        model = new AdviceOptions(this, "llm", "llm-model", "llm-adapter", "llm-budget", "llm-concurrency", "llm-timeout");
        map = new SettingOptions<MapSettings>(this, MapSettings.Reading);
        limits = new SettingOptions<HostSettings>(this, HostSettings.Limiting);
        SetAction((parsed, cancellation) => GuidelinesCommand.ExplainingFaults(() => RunAsync(parsed, cancellation), cancellation));
    }

    public static Command Create() => new CompileCommand().WithExample(
        "maplabel guidelines compile house.md --for city.osm.pbf --llm http://localhost:11434/v1 --llm-model phi4 --out house.json");

    private static void Report(StyleSheet prose, StageTally tally, string path)
    {
        var lacking = prose.Sentences.Where(sentence => sentence.Reason is not null).ToList();
        foreach (var sentence in lacking.OrderBy(sentence => sentence.IsRemark))
            Summary.Note($"Not applied, in '{sentence.Section}': \"{sentence.Text}\" {sentence.Reason}");

        var questions = tally.Outcome("").Counts.GetValueOrDefault("questions");
        Console.Error.WriteLine($"Sentences with rules: {prose.Sentences.Count - lacking.Count} of {prose.Sentences.Count}. "
            + $"Questions asked: {questions}. Read and correct {path}, and label with --style {path}.");
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (guidelines, path) = (parsed.GetRequiredValue(source), parsed.GetRequiredValue(output));
        var files = parsed.GetRequiredValue(inputs);
        var host = model.Read(parsed);
        if (host.Language.Endpoint is null)
            throw new InputException("Give --llm: a language model reads the guidelines. See docs/language-models.md.");
        if (GuidelineSettings.None.Equals(guidelines, StringComparison.OrdinalIgnoreCase))
            throw new InputException("There is nothing to compile in 'none'. Give a file or folder of guidelines.");
        var file = new OutputFile(path, [guidelines, .. files]);

        using var advisor = AdviceOptions.AdvisorFor(host with { Guidelines = new() { Path = guidelines } });
        var options = map.Read(parsed, new()).Load with
        {
            Limits = limits.Read(parsed, new()).Limits,
            TextIsOptional = true,
            RulesMayFollow = true,
            MayConvert = true,
        };
        using var read = MapLoader.Read(Array.ConvertAll(files, InputFile.FromPath), options, cancellation);
        var tally = new StageTally();
        var (text, prose) = await advisor.CompileAsync(read.Open(), tally, cancellation);
        if (prose is { Rules.Count: 0, Sentences.Count: > 0 })
        {
            var reason = prose.Sentences.OrderBy(sentence => sentence.IsRemark).First().Reason;
            throw new CommandFailedException($"No sentence got a rule, so {path} was not written. Of the first: {reason}");
        }

        file.Write(stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        Report(prose, tally, path);
    }
}
