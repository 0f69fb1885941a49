using MapLabel.Engine;
using MapLabel.Formats.Reading.Revisions;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading;

/// <summary>
/// An earlier sheet's labels.geojson or web map's map.pmtiles and, if it is at hand, the report.json that lists its
/// omissions, its corrections and its view.
/// </summary>
internal sealed record PreviousResult(InputFile Labels, InputFile? Report)
{
    public bool IsWebMap => Labels.Name.EndsWith(".pmtiles", StringComparison.OrdinalIgnoreCase);

    /// <param name="path">The labels, or their folder.</param>
    public static PreviousResult FromPath(string path)
    {
        var labels = Directory.Exists(path) ? LabelsIn(path) : path;
        var report = Path.Combine(Path.GetDirectoryName(labels) ?? "", "report.json");
        return new(InputFile.FromPath(labels), File.Exists(report) ? InputFile.FromPath(report) : null);
    }

    /// <summary>A sheet's or a web map's results that lie in no folder. Null if they hold no labels.</summary>
    /// <param name="find">Gives the result of a name, or null.</param>
    public static PreviousResult? Among(Func<string, InputFile?> find) =>
        (find("labels.geojson") ?? find("map.pmtiles")) is { } labels ? new(labels, find("report.json")) : null;

    public EarlierLabels Read(ReadContext context) => new(this, context);

    private static string LabelsIn(string folder)
    {
        string[] paths = [Path.Combine(folder, "labels.geojson"), Path.Combine(folder, "map.pmtiles")];
        return Array.Find(paths, File.Exists) ?? throw new InputException(
            $"{folder}: it holds neither a sheet's labels.geojson nor a web map's map.pmtiles. " +
            "An earlier sheet needs 'geojson' among its --formats.");
    }
}
