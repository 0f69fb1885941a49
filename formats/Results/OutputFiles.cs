using MapLabel.Engine;
using MapLabel.Formats.Drawing;
using MapLabel.Formats.Drawing.Pdf;
using MapLabel.Formats.Drawing.Png;
using MapLabel.Formats.Viewer;

namespace MapLabel.Formats.Results;

/// <summary>Writes one file to a stream that need not seek, and leaves it open. Returns a note for the user, or null.</summary>
internal delegate string? ResultWriter(MapResult result, Stream output);

internal sealed record OutputFile(string Format, string Name, string ContentType, ResultWriter Write);

/// <summary>The files behind each name of <c>--formats</c>. They may be written in parallel.</summary>
internal static class OutputFiles
{
    public static IReadOnlyList<OutputFile> All { get; } =
    [
        new("geojson", "labels.geojson", "application/geo+json", Silent(LabelsGeoJson.Write)),
        new("geojson", "labels.qml", "application/xml", Silent(QgisStyle.Write)),
        new("svg", "map.svg", "image/svg+xml", Silent((result, output) => SvgWriter.Write(result.Picture, output))),
        new("png", "map.png", "image/png", (result, output) => PngWriter.Write(result.Picture, result.Limits, output)),
        new("pdf", "map.pdf", "application/pdf", Silent((result, output) => PdfWriter.Write(result.Picture, output))),
        new("html", "index.html", "text/html; charset=utf-8", Silent(ViewerPage.Write)),
    ];

    public static IReadOnlyList<string> Formats => [.. All.Select(file => file.Format).Distinct()];

    public static IReadOnlyList<OutputFile> For(IEnumerable<string> formats)
    {
        var wanted = new HashSet<string>(formats, StringComparer.OrdinalIgnoreCase);
        foreach (var format in wanted)
        {
            if (!Formats.Contains(format, StringComparer.OrdinalIgnoreCase))
                throw new InputException($"\"{format}\" is not an output format. Choose from {string.Join(", ", Formats)}.");
        }

        return [.. All.Where(file => wanted.Contains(file.Format))];
    }

    private static ResultWriter Silent(Action<MapResult, Stream> write) => (result, output) =>
    {
        write(result, output);
        return null;
    };
}
