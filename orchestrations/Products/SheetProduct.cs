using MapLabel.Engine;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Results;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Storage;
using MapLabel.Rendering.Drawing.Page;
using MapLabel.Rendering.Indexing;
using MapLabel.Rendering.Results;

namespace MapLabel.Orchestrations.Products;

/// <summary>A map at one scale, as data and as pictures.</summary>
internal sealed class SheetProduct : MapProduct
{
    public override string HowSolved => "The labels were placed part by part, and checked where the parts meet.";

    public override void CheckSettings(MapSettings settings)
    {
        if (settings.IsLabelsOnly)
        {
            throw new InputException(
                "--labels-only is for a web map, and needs a range of zooms. For a sheet, give --formats geojson.");
        }
    }

    public override void CheckMap(JobContext job, MapCatalog catalog)
    {
        if (new ResultFiles(job.Settings.Formats, catalog, job.Host.Limits) is { Chosen.Count: 0 } files)
            throw new InputException(files.Note!);
        Furniture.Check(catalog.View, job.Settings.Page, JobContext.Fonts);
    }

    public override MapWork WorkOn(JobContext job, CellStore features, StyleResolver styles, SolveOptions options) =>
        new SheetWork(features, styles, options, JobContext.Fonts, job.Store.Work)
        {
            Reserved = Furniture.KeepOutsOf(features.Catalog.View, job.Settings.Page, JobContext.Fonts),
            Symbols = new KnownSymbols(KnownSymbols.UsualCount),
        };

    public override async Task WritePartAsync(JobContext job, int part, CancellationToken cancellation)
    {
        var (catalog, _, work) = await job.OpenAsync(cancellation);
        var files = new ResultFiles(job.Settings.Formats, catalog, job.Host.Limits);
        var (labels, _) = await SheetParts.AssembleAsync(work, part, keepsLabels: files.HasPictures, cancellation);
        if (job.Settings.Page.HasIndex)
        {
            var rows = await Indexing.RowsAsync(job, labels, page: 1, IndexGrid.Of(catalog.View), cancellation);
            await work.Store.PutAsync(StoredNames.IndexRows(part), rows, cancellation);
        }

        if (files.Chosen.All(file => file.IsPicture))
            return;

        var lines = LabelsGeoJson.PartOf(labels, catalog.View, work.Fonts);
        await work.Store.PutAsync(StoredNames.Part(part), lines, cancellation);
    }

    public override async Task<Written> WriteAsync(
        JobContext job, IReadOnlyList<SentenceAccount> sentences, CancellationToken cancellation)
    {
        var (catalog, _, work) = await job.OpenAsync(cancellation);
        var files = new ResultFiles(job.Settings.Formats, catalog, job.Host.Limits);
        var nearFrame = work.Features.Frame.Bounds().Grow(DrawnAmount.Margin);
        var whole = files.HasPictures ? await WholeMap.GatherAsync(work, nearFrame, cancellation) : null;
        var plan = await work.GetPlanAsync(cancellation);
        var numbered = await SheetParts.KeyedAsync(work, cancellation);
        var keyed = LabelsGeoJson.PartOf(numbered, catalog.View, work.Fonts);
        using var index = job.Settings.Page.HasIndex ? new NameIndex() : null;
        var indexNote = index is null ? null : await WriteIndexAsync(job, index, numbered, cancellation);
        var result = new MapResult(whole, catalog.View, work.Fonts)
        {
            LabelParts = StoredParts.AllAsync(work, plan.Blocks.Count, StoredNames.Part, cancellation).Append(keyed),
            Page = job.Settings.Page,
            BackPages = index is null ? [] : PagesFor(catalog.View, job).Of(index, mapPages: 1),
            Credits = catalog.Credits,
            Title = job.Settings.Page.Title ?? catalog.Title,
            Limits = job.Host.Limits,
            Cancellation = cancellation,
            Sentences = sentences,
            Corrections = await CorrectionSteps.AccountsAsync(work, cancellation),
            Pins = job.Settings.Pins?.Json,
        };

        // The picture is composed on all threads first, since otherwise all writers but one would only wait for it.
        if (whole is not null)
            _ = result.Picture;

        var isOnPaper = whole is not null && catalog.View.Neatline is not null;
        var overflow = isOnPaper && result.Picture.Height > catalog.View.Height
            ? "The key found no free place on the paper, so the picture runs on below it."
            : null;
        var fileNotes =
            await Task.WhenAll(files.Chosen.Select(file => WriteFileAsync(job, file, result, cancellation)));
        var names = files.Chosen.Select(file => file.Name).Concat(index is null ? [] : [IndexCsv.FileName]);
        return new Written(names, [files.Note, overflow, indexNote, .. fileNotes], Zooms: []);
    }

    private static IndexPages PagesFor(MapView view, JobContext job)
    {
        Rect? paper = view.Neatline is null ? null : new Rect(0, 0, view.Width, view.Height);
        return new IndexPages(paper, job.Settings.Page, JobContext.Fonts);
    }

    /// <param name="numbered">The key numbers, which are in no part.</param>
    private static async Task<string?> WriteIndexAsync(
        JobContext job, NameIndex index, List<Label> numbered, CancellationToken cancellation)
    {
        var (catalog, _, work) = await job.OpenAsync(cancellation);
        var blocks = work.BlocksOfResult(await work.GetPlanAsync(cancellation));
        await Indexing.AddPartsAsync(index, work, blocks, cancellation);
        foreach (var row in await Indexing.RowsAsync(job, numbered, page: 1, IndexGrid.Of(catalog.View), cancellation))
            index.Add(row);
        return await Indexing.WriteAsync(job, index, cancellation);
    }

    private static async Task<string?> WriteFileAsync(
        JobContext job, OutputFile file, MapResult result, CancellationToken cancellation)
    {
        // Goes on as a task of its own on the job's threads, so that the files are drawn side by side.
        await Task.Yield();
        cancellation.ThrowIfCancellationRequested();
        string? note = null;
        async Task DrawAsync(Stream stream) => note = await file.WriteAsync(result, stream);
        await job.Store.WriteResultAsync(file.Name, DrawAsync, cancellation);
        return note;
    }
}
