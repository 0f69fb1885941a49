using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline.Series;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Results;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Reports;
using MapLabel.Orchestrations.Storage;
using MapLabel.Rendering.Drawing;
using MapLabel.Rendering.Drawing.BaseMap;
using MapLabel.Rendering.Drawing.Page;
using MapLabel.Rendering.Drawing.Pdf;
using MapLabel.Rendering.Indexing;
using MapLabel.Rendering.Results;

namespace MapLabel.Orchestrations.Products.Series;

/// <summary>Draws one page of a series, and stores its share of each file.</summary>
/// <param name="index">Among all pages, the blank ones too.</param>
/// <param name="printed">The indexes of the pages that have a number.</param>
internal sealed class PageWriter(
    JobContext job, MapCatalog catalog, SeriesWork work, int index, List<int> printed, CancellationToken cancellation)
{
    private readonly MapPage page = work.Pages[index];
    private readonly int number = printed.IndexOf(index) + 1;

    public static async Task WriteAsync(JobContext job, int index, CancellationToken cancellation)
    {
        var (catalog, work) = await SeriesProduct.OpenAsync(job, cancellation);
        var part = await SheetParts.AssembleAsync(work.WorkOn(index), index, keepsLabels: false, cancellation);
        var printed = await work.PrintedAsync(cancellation);
        if (printed.Contains(index))
            await new PageWriter(job, catalog, work, index, printed, cancellation).WriteAsync(part);
    }

    /// <summary>The lines that competed for room on the page, and whose name stands nowhere on it.</summary>
    private static string[] UnnamedLines(PartAccount account, List<Label> labels)
    {
        var omitted = account.Verdicts.Select(verdict => verdict.Omission?.Feature);
        var lines = omitted.Where(feature => feature?.Kind == FeatureKind.Line).Select(feature => feature!.Text!);
        return [.. lines.Except(labels.Select(label => label.Feature.Text!)).Order(StringComparer.Ordinal)];
    }

    private async Task WriteAsync(MapPart part)
    {
        // Each page has its own table of keys.
        List<Label> labels = [.. part.Labels, .. KeyNumbers.Number(part.Account.Keyed, work.Fonts)];
        if (OutputFiles.For(job.Settings.Formats).Any(file => !file.IsPicture))
            await PutAsync(StoredNames.Part(index), LabelsGeoJson.PartOf(labels, catalog.View, work.Fonts, number));

        var grid = job.Settings.Page.HasIndex ? IndexGrid.Over(page.Neatline) : null;
        if (grid is not null)
        {
            var rows = await Indexing.RowsAsync(job, labels, number, grid, cancellation);
            await PutAsync(StoredNames.IndexRows(index), rows);
        }

        var map = await new PageMap(page).GatherAsync(work, labels, part.Account, cancellation);
        var picture = await ComposeAsync(map);
        await PutAsync(StoredNames.PagePicture(index, "pdf"), PdfWriter.PageOf(picture).Pack());
        var row = new PageRow(number, page, labels.Count, UnnamedLines(part.Account, labels))
        {
            Grid = grid,
            RunsOn = picture.Height > map.Scene.Height,
            Note = await DrawFilesAsync(picture),
        };
        await PutAsync(StoredNames.PageRow(index), row);
    }

    private async Task<Picture> ComposeAsync(LabeledMap map)
    {
        var most = job.Host.Limits.MaxPictureFeatures;
        if (map.Scene.Features.Count > most)
            throw InputLimits.Exceeded($"Page {number}", most, "features in a picture", "--max-picture-features");

        var whole = catalog.View;
        var view = whole with
        {
            OriginX = whole.OriginX + page.Paper.MinX * whole.UnitsPerPixel,
            OriginY = whole.OriginY + page.Paper.MinY * whole.UnitsPerPixel,
            Width = map.Scene.Width,
            Height = map.Scene.Height,
            Neatline = page.OnPaper(page.Neatline),
        };
        var furniture = new SeriesFurniture(page, job.Settings.Page, work.Fonts);
        var overlay = furniture.Of(number, printed.ConvertAll(other => work.Pages[other]), catalog.Credits);
        var colors = new MapColors(Palette.Background(catalog.Classes.Select(census => census.Class)))
        {
            Tints = await work.Store.GetAsync<Dictionary<ulong, Color>>(StoredNames.Tints, cancellation),
        };
        return Picture.Of(map, view, overlay, colors, work.Fonts, credits: []) with
        {
            Title = $"{job.Settings.Page.Title ?? catalog.Title}, {number}",
            Page = job.Settings.Page,
        };
    }

    /// <summary>Returns what the user should know of them.</summary>
    private async Task<string?> DrawFilesAsync(Picture picture)
    {
        string? note = null;
        foreach (var format in PageFiles.Formats.Intersect(job.Settings.Formats))
        {
            using var bytes = new MemoryStream();
            note = PageFiles.Write(picture, format, job.Host.Limits, bytes) ?? note;
            await PutAsync(StoredNames.PagePicture(index, format), bytes.ToArray());
        }

        return note;
    }

    private Task PutAsync<T>(string name, T value)
        where T : class => work.Store.PutAsync(name, value, cancellation);
}
