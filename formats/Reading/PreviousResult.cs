using MapLabel.Engine;
using MapLabel.Formats.Reading.Revisions;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading;

/// <summary>An earlier run's labels.geojson and, if it is at hand, the report.json that lists its omissions and its view.</summary>
internal sealed record PreviousResult(InputFile Labels, InputFile? Report)
{
    /// <param name="path">The labels, or their folder.</param>
    public static PreviousResult FromPath(string path)
    {
        var labels = Directory.Exists(path) ? Path.Combine(path, "labels.geojson") : path;
        if (Directory.Exists(path) && !File.Exists(labels))
            throw new InputException($"{labels}: there is no such file. An earlier result needs 'geojson' among its --formats.");

        var report = Path.Combine(Path.GetDirectoryName(labels) ?? "", "report.json");
        return new(InputFile.FromPath(labels), File.Exists(report) ? InputFile.FromPath(report) : null);
    }

    /// <summary>A sheet's or a web map's results that lie in no folder. Null if they hold no labels.</summary>
    /// <param name="find">Gives the result of a name, or null.</param>
    public static PreviousResult? Among(Func<string, InputFile?> find) =>
        (find("labels.geojson") ?? find("map.pmtiles")) is { } labels ? new(labels, find("report.json")) : null;

    public EarlierLabels Read(ReadContext context) => new(this, context);
}
