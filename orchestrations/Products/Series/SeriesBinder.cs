using System.Runtime.CompilerServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Series;
using MapLabel.Engine.Styles;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Reports;
using MapLabel.Orchestrations.Storage;
using MapLabel.Rendering.Drawing.Pdf;
using MapLabel.Rendering.Indexing;
using MapLabel.Rendering.Results;

namespace MapLabel.Orchestrations.Products.Series;

/// <summary>Joins the pages of a series into its files, with one page in memory at a time.</summary>
/// <param name="printed">The indexes of the pages that have a number.</param>
internal sealed class SeriesBinder(
    JobContext job, MapCatalog catalog, SeriesWork work, List<int> printed, CancellationToken cancellation)
{
    private const string Book = "map.pdf";

    private readonly List<string> files = [];
    private readonly List<string?> notes = [];

    public static async Task<Written> WriteAsync(JobContext job, CancellationToken cancellation)
    {
        var (catalog, work) = await SeriesProduct.OpenAsync(job, cancellation);
        var printed = await work.PrintedAsync(cancellation);
        return await new SeriesBinder(job, catalog, work, printed, cancellation).WriteAsync();
    }

    private async Task<Written> WriteAsync()
    {
        await WriteLabelsAsync();
        using var index = job.Settings.Page.HasIndex ? new NameIndex() : null;
        if (index is not null)
        {
            await Indexing.AddPartsAsync(index, work, printed, cancellation);
            notes.Add(await Indexing.WriteAsync(job, index, cancellation));
            files.Add(IndexCsv.FileName);
        }

        await WriteFileAsync(Book, stream => WriteBookAsync(index, stream));
        foreach (var format in PageFiles.Formats.Intersect(job.Settings.Formats))
            await CopyPicturesAsync(format);

        var rows = await Transfers.SelectAsync(printed, page => GetAsync<PageRow>(StoredNames.PageRow(page)));
        notes.AddRange(PageReport.Notes(rows));
        notes.Add(index is null ? null : NoteOnUnlisted(index, rows));
        notes.Add(NoteOnBlankSheets());
        notes.Add(await NoteOnPinsAsync());
        return new Written(files, notes, Zooms: []) { Pages = rows };
    }

    private static string? NoteOnUnlisted(NameIndex index, IEnumerable<PageRow> rows)
    {
        var unnamed = rows.SelectMany(row => row.UnnamedLines).Select(name => Names.AsSet(name, LabelStyle.Default));
        var unlisted = new SortedSet<string>(unnamed, StringComparer.Ordinal);
        unlisted.ExceptWith(index.Rows().Select(row => row.Text));
        return unlisted.Count == 0
            ? null
            : $"These lines have room for their name on no page, so the index lacks them: {ReadContext.Some(unlisted)}.";
    }

    private async Task WriteLabelsAsync()
    {
        var result = new MapResult(map: null, catalog.View, work.Fonts) { LabelParts = LabelPartsAsync(cancellation) };
        foreach (var file in OutputFiles.For(job.Settings.Formats).Where(file => !file.IsPicture))
            await WriteFileAsync(file.Name, stream => file.WriteAsync(result, stream));
    }

    private async IAsyncEnumerable<byte[]> LabelPartsAsync([EnumeratorCancellation] CancellationToken stop)
    {
        foreach (var page in printed)
            yield return await work.Store.GetAsync<byte[]>(StoredNames.Part(page), stop);
    }

    private async Task WriteBookAsync(NameIndex? index, Stream stream)
    {
        var book = new PdfFile(stream);
        foreach (var page in printed)
            book.AddPage(PdfPart.Unpack(await GetAsync<byte[]>(StoredNames.PagePicture(page, "pdf"))));

        var back = new IndexPages(work.Pages[printed[0]].Paper, job.Settings.Page, work.Fonts);
        foreach (var picture in index is null ? [] : back.Of(index, printed.Count))
        {
            cancellation.ThrowIfCancellationRequested();
            book.AddPage(PdfWriter.PageOf(picture));
        }

        book.Finish(job.Settings.Page.Title ?? catalog.Title);
    }

    private async Task CopyPicturesAsync(string format)
    {
        foreach (var (before, page) in printed.Index())
        {
            var bytes = await GetAsync<byte[]>(StoredNames.PagePicture(page, format));
            var name = PageFiles.NameOf(before + 1, printed.Count, format);
            await WriteFileAsync(name, stream => stream.WriteAsync(bytes, cancellation).AsTask());
        }
    }

    private string? NoteOnBlankSheets()
    {
        var blank = Enumerable.Range(0, work.Pages.Count).Except(printed).ToList();
        if (job.Settings.Load.Series.Sheets is null || blank.Count == 0)
            return null;

        var names = blank.Select(page => work.Pages[page].Name ?? $"sheet {page + 1}");
        return $"These sheets have nothing on them, and are left out: {ReadContext.Some(names)}.";
    }

    private async Task<string?> NoteOnPinsAsync()
    {
        List<PagePin> pins = [];
        for (var page = 0; page < work.Pages.Count; page++)
            pins.AddRange((await GetAsync<PageLedger>(WorkNames.Ledger(page))).Pins);

        var idle = pins.GroupBy(pin => pin.Feature).Where(same => !same.Any(pin => pin.IsFollowed));
        var names = idle.Select(same => same.First().Text).ToList();
        return names.Count == 0
            ? null
            : "These pins are not followed, since no page shows both the feature and its whole label: " +
                $"{ReadContext.Some(names)}.";
    }

    private Task WriteFileAsync(string name, Func<Stream, Task> write)
    {
        files.Add(name);
        return job.Store.WriteResultAsync(name, write, cancellation);
    }

    private Task<T> GetAsync<T>(string name)
        where T : class
    {
        cancellation.ThrowIfCancellationRequested();
        return work.Store.GetAsync<T>(name, cancellation);
    }
}
