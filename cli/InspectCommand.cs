using System.CommandLine;
using MapLabel.Cli.Shell;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Meanings;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Settings;

namespace MapLabel.Cli;

/// <summary>Reads files as <c>label</c> would, and says what it found and chose.</summary>
internal static class InspectCommand
{
    private const int MostFields = 100;
    private const int ShownTexts = 3;

    public static Command Create()
    {
        var inputs = new Argument<string[]>("FILE") { Description = "Map files, as for 'label'.", Arity = ArgumentArity.OneOrMore };
        var command =
            new Command("inspect", "Show a file's layers, system, extent and fields, and the text and zoom to be used.") { inputs };
        var map = new SettingOptions<MapSettings>(command, MapSettings.Reading);
        var host = new SettingOptions<HostSettings>(command, HostSettings.Limiting);
        command.SetAction((parsed, cancel) =>
        {
            // An unclear text field is a reason to inspect a file, so here it is only a note.
            var limits = host.Read(parsed, new()).Limits;
            var options = map.Read(parsed, new()).Load with { Limits = limits, TextIsOptional = true, MayConvert = true };
            using var read = MapLoader.Read(Array.ConvertAll(parsed.GetRequiredValue(inputs), InputFile.FromPath), options, cancel);
            Print(read.Catalog, TextsOf(read));
            return Task.CompletedTask;
        });
        return command.WithExample("maplabel inspect parcels.gpkg", "maplabel inspect wells.csv --crs EPSG:25832");
    }

    /// <summary>By layer, its first few texts.</summary>
    private static Dictionary<string, List<string>> TextsOf(StoredMap map)
    {
        var texts = map.Catalog.Layers.ToDictionary(layer => layer.Name, _ => new List<string>());
        foreach (var feature in map.Features())
        {
            var shown = texts[feature.Layer];
            if (feature.Text is { } text && shown.Count < ShownTexts && !shown.Contains(text))
                shown.Add(text);
        }

        return texts;
    }

    private static void Print(MapCatalog map, Dictionary<string, List<string>> texts)
    {
        foreach (var layer in map.Layers)
        {
            var named = map.Classes.Where(census => census.Class.Layer == layer.Name).Sum(census => census.Named);
            Console.WriteLine($"Layer {ReadContext.Shorten(layer.Name)}");
            Row("Source", $"{layer.File} ({layer.Format})");
            Row("Features", Counts(layer));
            Row("System", layer.System);
            Row("Extent", layer.Extent.Count == 0 ? "none" : string.Join(", ", layer.Extent.Select(side => Math.Round(side, 7))));
            Row("Fields", layer.Fields.Count == 0 ? "none" : ReadContext.Some(layer.Fields, MostFields));
            Row("Text field", layer.TextField is { } field
                ? $"{ReadContext.Shorten(field)} ({named} with text: {ReadContext.Some(texts[layer.Name])}{(named > texts[layer.Name].Count ? ", …" : "")})"
                : "none");
            var ranking = RankFields.Among(layer.Fields);
            Row("Rank fields", ranking.Count == 0 ? "none" : ReadContext.Some(ranking, MostFields));
            Console.WriteLine();
        }

        var view = map.View;
        Console.WriteLine("Map");
        Row("Zoom", view.Zoom is { } zoom ? $"{zoom:0.##} (1:{view.Scale:N0})" : $"none (one pixel is {view.UnitsPerPixel:G6} units)");
        Row("Size", $"{view.Width:0} x {view.Height:0} px");
        Row("Labels in", view.Crs is null ? "the input's units" : ReadContext.Shorten(view.Crs));
        foreach (var note in map.Notes)
            Row("Note", note);
    }

    private static string Counts(LayerSummary layer)
    {
        var skipped = layer.Format.StartsWith("OpenStreetMap", StringComparison.Ordinal) ? "left out" : "without geometry";
        (long Count, string Kind)[] kinds =
            [(layer.Points, "points"), (layer.Lines, "lines"), (layer.Areas, "areas"), (layer.Skipped, skipped)];
        var present = string.Join(", ", kinds.Where(kind => kind.Count > 0).Select(kind => $"{kind.Kind}: {kind.Count}"));
        return present.Length == 0 ? "0" : $"{kinds.Sum(kind => kind.Count)} ({present})";
    }

    private static void Row(string name, string value) => Console.WriteLine($"  {name,-11} {value}");
}
