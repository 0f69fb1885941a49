using System.CommandLine;
using System.Globalization;
using MapLabel.Cli.Shell;
using MapLabel.Datasets.Learning;
using MapLabel.Datasets.Learning.Labels;
using MapLabel.Engine;
using MapLabel.Formats.Reading;
using MapLabel.Orchestrations.Settings;

namespace MapLabel.Cli.Datasets;

internal sealed class LearnCommand : Command
{
    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description = "The map files that the finished map was made from.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> labels = new("--labels")
    {
        Description = "Its labels: a result's folder, QGIS's extracted labels, or any layer of text points or boxes.",
        HelpName = "FILE",
        Required = true,
    };

    private readonly Option<string> labelsCrs = new("--labels-crs")
    {
        Description = "The labels' coordinate system, if their file does not name it.",
        HelpName = "CODE",
    };

    private readonly Option<string> anchor = new("--labels-anchor")
    {
        Description = "The spot of its text that a label's point is, such as middle, lower-left or baseline-left.",
        HelpName = "SPOT",
    };

    private readonly Option<string> output =
        new("--out", "-o") { Description = "The style file to write.", HelpName = "STYLE.json", Required = true };

    private readonly Option<int> seed =
        new("--seed") { Description = "Chooses the labels that are held out for the test." };
    private readonly SettingOptions<MapSettings> map;
    private readonly AdviceOptions advice;

    private LearnCommand()
        : base("learn", "Derive a style from a finished map's labels.")
    {
        Arguments.Add(inputs);
        Options.Add(labels);
        Options.Add(output);
        Options.Add(labelsCrs);
        Options.Add(anchor);
        Options.Add(seed);
        map = new SettingOptions<MapSettings>(this, MapSettings.Reading);
        advice = new AdviceOptions(this, "guidelines");
        SetAction(RunAsync);
    }

    public static Command Create() => new LearnCommand().WithExample(
        "maplabel learn city.osm.pbf --labels last-year/ --out house.json",
        "maplabel learn data.gpkg --labels extracted-labels.geojson --scale 25000 --out house.json");

    private static void Note(string note) =>
        Console.Error.WriteLine($"note: {string.Concat(note.Select(letter => char.IsControl(letter) ? ' ' : letter))}");

    private static void Print(LearntStyle learnt)
    {
        static void Row(string name, Share share)
        {
            if (share.Of > 0)
                Console.WriteLine(
                    $"  {name,-34}{Math.Floor(100.0 * share.Count / share.Of),4}%  {share.Count:N0} of {share.Of:N0}");
        }

        var agreement = learnt.Agreement;
        Console.WriteLine(
            $"Fitted on {learnt.Taught:N0} labels, and tested on the {learnt.HeldOut:N0} that were held out:");
        Row("Named again", agreement.Named);
        Row("With the same text", agreement.Text);
        Row("In the same type", agreement.Type);
        Row("On the same side of their point", agreement.PointSide);
        Row("On the same side of their line", agreement.LineSide);
        if (agreement.Offset is { } offset)
            Console.WriteLine($"  {"Median shift, points and areas",-34}{offset,4:0.0} px");
        Row("New names that the house lacks", agreement.Unwanted);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (paths, source, target) =
            (parsed.GetRequiredValue(inputs), parsed.GetRequiredValue(labels), parsed.GetRequiredValue(output));
        CheckPaths([.. paths, source], target);
        var settings = map.Read(parsed, new MapSettings { Load = new() { MayConvert = true } });
        using var advisor = AdviceOptions.AdvisorFor(advice.Read(parsed));

        var loader = new FinishedMapLoader(Array.ConvertAll(paths, InputFile.FromPath), settings.Load, cancellation)
        {
            Anchor = parsed.GetValue(anchor) is { } spot ? TextAnchor.Named(spot) : null,
        };
        var finished = await loader.LoadAsync(source, parsed.GetValue(labelsCrs), advisor);
        foreach (var note in loader.Notes.Concat(Doubts.On(finished, loader.Unmatched)))
            Note(note);

        var learnt = LearntStyle.Of(finished, parsed.GetValue(seed), cancellation);
        Print(learnt);
        foreach (var doubt in Doubts.On(learnt.Agreement))
            Note(doubt);

        var scale = loader.View.Scale is { } known
            ? string.Create(CultureInfo.InvariantCulture, $" at 1:{known:N0}")
            : "";
        var text = learnt.Style.ToText($"Learnt from {finished.Matches.Count} labels{scale}. Later rules win.");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(target))!);
        await File.WriteAllTextAsync(target, text, cancellation);
        var rules = learnt.Style.CountRules() is var count && count == 1 ? "1 rule" : $"{count} rules";
        Console.Error.WriteLine($"Wrote {rules}, learnt from all {finished.Matches.Count:N0} labels, to {target}");
    }

    private void CheckPaths(string[] read, string target)
    {
        if (target.Length == 0 || read.Contains(""))
            throw new InputException("A path is empty.");
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(target))
            throw new InputException($"{target}: --out names the style file, and this is a folder.");
        if (read.Any(path => Path.GetFullPath(path) == Path.GetFullPath(target)))
            throw new InputException($"{target}: the style would replace this input. Choose another --out.");

        // The parser takes an unknown option for one more input.
        if (Array.Find(read, path => path.StartsWith('-') && !Path.Exists(path)) is { } unknown)
        {
            var hint = Engine.Settings.Spelling.Suggest(unknown.Split('=')[0], Options.Select(option => option.Name));
            throw new InputException($"There is no option '{unknown}'. {hint}".TrimEnd());
        }
    }
}
