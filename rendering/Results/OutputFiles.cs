using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.Pdf;
using MapLabel.Rendering.Drawing.Png;
using MapLabel.Rendering.Drawing.Svg;
using MapLabel.Rendering.Viewer;

namespace MapLabel.Rendering.Results;

/// <summary>Writes one file to a stream that need not seek, and leaves it open. Returns a note for the user, or null.</summary>
internal delegate Task<string?> ResultWriter(MapResult result, Stream output);

/// <param name="IsPicture">Whether it needs the whole map in memory.</param>
internal sealed record OutputFile(string Format, string Name, string ContentType, bool IsPicture, ResultWriter WriteAsync)
{
    public bool IsDefault { get; init; } = true;
}

/// <summary>
/// The files behind each name of <c>--formats</c>. Every list of formats comes from here. They may be written in parallel.
/// </summary>
internal static class OutputFiles
{
    public static OutputFile Labels { get; } = new("geojson", "labels.geojson", "application/geo+json", IsPicture: false, WriteLabelsAsync);

    public static IReadOnlyList<OutputFile> All { get; } =
    [
        Labels,
        new("geojson", "labels.qml", "application/xml", IsPicture: false, Silent(QgisStyle.Write)),
        new("gpkg", "labels.gpkg", "application/geopackage+sqlite3", IsPicture: false, LabelsGeoPackage.WriteAsync) { IsDefault = false },
        new("svg", "map.svg", "image/svg+xml", IsPicture: true, Silent((result, output) => SvgWriter.Write(result.Picture, output))),
        new("png", "map.png", "image/png", IsPicture: true, WritePngAsync),
        new("pdf", "map.pdf", "application/pdf", IsPicture: true, Silent(WritePdf)) { IsDefault = false },
        new("html", "index.html", "text/html; charset=utf-8", IsPicture: true, Silent(ViewerPage.Write)),
    ];

    public static string[] Formats => [.. All.Select(file => file.Format).Distinct()];

    public static string[] DefaultFormats => [.. All.Where(file => file.IsDefault).Select(file => file.Format).Distinct()];

    public static IReadOnlyList<OutputFile> For(IReadOnlyList<string> formats) => [.. All.Where(file => formats.Contains(file.Format))];

    private static async Task<string?> WriteLabelsAsync(MapResult result, Stream output)
    {
        await LabelsGeoJson.JoinAsync(result.LabelParts, result.View, output);
        return null;
    }

    private static void WritePdf(MapResult result, Stream output) =>
        PdfWriter.Write(result.Picture, result.BackPages, output);

    private static Task<string?> WritePngAsync(MapResult result, Stream output) =>
        Task.FromResult(PngWriter.Write(result.Picture, result.Limits, output, result.Cancellation));

    private static ResultWriter Silent(Action<MapResult, Stream> write) => (result, output) =>
    {
        write(result, output);
        return Task.FromResult<string?>(null);
    };
}
