using MapLabel.Engine;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Series;
using MapLabel.Engine.Results;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using MapLabel.Formats.Series;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Rendering.Drawing.Page;

namespace MapLabel.Orchestrations.Products.Series;

/// <summary>A map at one scale on many pages, as one PDF. Each page is a piece of work.</summary>
internal sealed class SeriesProduct : MapProduct
{
    public override string HowSolved => "Each page was labelled as a sheet of its own.";

    /// <summary>For the steps that only a series takes.</summary>
    public static async Task<(MapCatalog Catalog, SeriesWork Work)> OpenAsync(
        JobContext job, CancellationToken cancellation)
    {
        var (catalog, _, work) = await job.OpenAsync(cancellation);
        return (catalog, (SeriesWork)work);
    }

    public static async Task<StageWork> MakePageSlotsAsync(JobContext job, Piece page, CancellationToken cancellation)
    {
        var (_, work) = await OpenAsync(job, cancellation);
        await PageSlots.MakeAsync(work, page.Index, cancellation);
        return StageWork.None;
    }

    public override void CheckSettings(MapSettings settings)
    {
        new SheetProduct().CheckSettings(settings);
        if (settings.Previous is not null)
            throw new InputException("--previous revises one sheet, and cannot be used with --series. Pins can.");
        if (settings.Formats.Contains("html"))
            throw new InputException("--formats: the viewer (html) shows one sheet, and cannot be used with --series.");
    }

    public override void CheckMap(JobContext job, MapCatalog catalog)
    {
        Furniture.Check(catalog.View, job.Settings.Page with { Title = null, HasIndex = false }, JobContext.Fonts);
        var narrowest = catalog.Pages.MinBy(page => page.Paper.Width())!;
        if (job.Settings.Page.Title is { } title)
            RunningHead.Check(title, PageMargins.Within(narrowest.Paper), JobContext.Fonts);
    }

    /// <summary>The title and the scale bar stand in the margins, so only the world's edge keeps labels out.</summary>
    public override MapWork WorkOn(JobContext job, CellStore features, StyleResolver styles, SolveOptions options) =>
        new SeriesWork(features, features.Catalog.Pages, styles, options, JobContext.Fonts, job.Store.Work)
        {
            Reserved = Furniture.KeepOutsOf(features.Catalog.View, new PageOptions(), JobContext.Fonts),
        };

    /// <summary>A region has one tint on all of its pages.</summary>
    public override async Task PrepareAsync(JobContext job, CancellationToken cancellation)
    {
        var (_, work) = await OpenAsync(job, cancellation);
        if (await work.PrintedAsync(cancellation) is [])
            throw SeriesPages.NothingToShow();
        await Tiling.TintRegionsAsync(job, cancellation);
    }

    public override Task WritePartAsync(JobContext job, int part, CancellationToken cancellation) =>
        PageWriter.WriteAsync(job, part, cancellation);

    public override Task<Written> WriteAsync(
        JobContext job, IReadOnlyList<SentenceAccount> sentences, CancellationToken cancellation) =>
        SeriesBinder.WriteAsync(job, cancellation);
}
