using System.CommandLine;
using MapLabel.Cli.Shell;
using MapLabel.Datasets;
using MapLabel.Engine;

namespace MapLabel.Cli.Datasets;

internal static class DatasetCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("INPUT") { Description = "A map file, such as an OpenStreetMap extract." };
        var folder = new Option<string>("--out") { Description = "The folder to write to.", HelpName = "DIR", Required = true };
        var zoom = new Option<double>("--zoom") { Description = "The web zoom of the small maps.", DefaultValueFactory = _ => 18 };
        var maps = new Option<int>("--maps") { Description = "The most maps to make.", DefaultValueFactory = _ => 100 };
        var seed = new Option<int>("--seed") { Description = "Chooses the maps and their split." };
        var labels = new Option<string?>("--labels") { Description = "Take the truth from these reference labels.", HelpName = "FILE" };
        var ocr = new Option<bool>("--ocr") { Description = "Take the truth from the labelled pictures, with Tesseract." };
        var pictures =
            new Option<string?>("--pictures") { Description = "Read these labelled pictures by OCR, in place of ours.", HelpName = "DIR" };
        var language = new Option<string>("--ocr-language") { Description = "Such as fin+eng.", DefaultValueFactory = _ => "eng" };
        var command = new Command("dataset", "Cut a map into small ones, to tune and evaluate a language model on.")
        {
            input, folder, zoom, maps, seed, labels, ocr, pictures, language,
        };
        var advice = new AdviceOptions(command, "guidelines");

        command.SetAction(async (parsed, cancellation) =>
        {
            var reads = parsed.GetValue(ocr) || parsed.GetValue(pictures) is not null;
            var options = new DatasetOptions(
                parsed.GetRequiredValue(input), parsed.GetRequiredValue(folder), parsed.GetValue(zoom), parsed.GetValue(maps),
                parsed.GetValue(seed), parsed.GetValue(labels), reads ? parsed.GetValue(language) : null, parsed.GetValue(pictures));
            Check(options);
            using var advisor = AdviceOptions.AdvisorFor(advice.Read(parsed));
            Console.Error.WriteLine(
                Summary(await new DatasetMaker(options, advisor, Console.Error.WriteLine).MakeAsync(cancellation), options));
        });
        return command.WithExample("maplabel dataset city.osm.pbf --labels finished.geojson --out data/");
    }

    private static void Check(DatasetOptions options)
    {
        static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (options.MostMaps < 1)
            throw new InputException("--maps must be 1 or more.");
        if (options.Pictures is not null && Full(options.Pictures) == Full(options.Out))
            throw new InputException("--pictures and --out must differ, or your pictures would be drawn over.");
    }

    private static string Summary(Dataset dataset, DatasetOptions options)
    {
        var landmarks = dataset.Maps.SelectMany(map => map.Landmarks).ToList();
        int Maps(Split split) => dataset.Maps.Count(map => map.Split == split);
        return $"{dataset.Maps.Count} maps in {options.Out} "
            + $"({Maps(Split.Train)} train, {Maps(Split.Validation)} validation, {Maps(Split.Test)} test): "
            + $"{landmarks.Count(landmark => landmark.Label is not null)} of {landmarks.Count} landmarks have a true label."
            + (options is { Labels: null, Pictures: null }
                ? " The truth is the engine's own placement: give --labels or --pictures for another." : "");
    }
}
