using MapLabel.Engine;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Sheets;
using MapLabel.Engine.Results;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Storage;
using MapLabel.Rendering.Drawing.Page;
using MapLabel.Rendering.Results;

namespace MapLabel.Orchestrations.Products;

/// <summary>A map at one scale, as data and as pictures.</summary>
internal sealed class SheetProduct : MapProduct
{
    public override string HowSolved => "The tiles were solved and their seams stitched.";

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
        };

    public override async Task WritePartAsync(JobContext job, int part, CancellationToken cancellation)
    {
        var (catalog, _, work) = await job.OpenAsync(cancellation);
        var files = new ResultFiles(job.Settings.Formats, catalog, job.Host.Limits);
        var (labels, _) = await SheetParts.AssembleAsync(work, part, keepsLabels: files.HasPictures, cancellation);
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
        var keyed = LabelsGeoJson.PartOf(await SheetParts.KeyedAsync(work, cancellation), catalog.View, work.Fonts);
        var result = new MapResult(whole, catalog.View, work.Fonts)
        {
            LabelParts = StoredParts.AllAsync(work, plan.Blocks.Count, StoredNames.Part, cancellation).Append(keyed),
            Page = job.Settings.Page,
            Credits = catalog.Credits,
            Title = job.Settings.Page.Title ?? catalog.Title,
            Limits = job.Host.Limits,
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
        return new Written(files.Chosen.Select(file => file.Name), [files.Note, overflow, .. fileNotes], Zooms: []);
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
