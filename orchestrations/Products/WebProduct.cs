using MapLabel.Engine;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Pipeline.Web;
using MapLabel.Engine.Results;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Engine.Work;
using MapLabel.Formats.Publishers;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Files;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Rendering.Web.Styling;
using MapLabel.Rendering.Web.Tiles;

namespace MapLabel.Orchestrations.Products;

/// <summary>A map over a range of zooms, as a folder of vector tiles with their style and page.</summary>
internal sealed class WebProduct : MapProduct
{
    public override string HowSolved => "The labels were placed zoom by zoom, the highest names first.";

    private static FontLibrary Fonts { get; } = new UnkernedFonts(JobContext.Fonts);

    /// <summary>For the steps that only a web map takes.</summary>
    public static async Task<(MapCatalog Catalog, WebWork Work)> OpenAsync(
        JobContext job, CancellationToken cancellation)
    {
        var (catalog, _, work) = await job.OpenAsync(cancellation);
        return (catalog, (WebWork)work);
    }

    public override void CheckSettings(MapSettings settings) => WebLimits.CheckSettings(settings);

    public override void CheckMap(JobContext job, MapCatalog catalog) => WebLimits.CheckTiles(catalog, job.Host.Limits);

    public override MapWork WorkOn(JobContext job, CellStore features, StyleResolver styles, SolveOptions options)
    {
        if (options.Objective == Objective.ShowAll)
        {
            throw new InputException(
                "The objective show-all lets labels overlap, which a web map's never do. Give one zoom for a sheet.");
        }

        var range = features.Catalog.Zooms!;
        var zooms = new ZoomStyles(range, styles, sort => FirstZooms.Of(sort, range));
        return new WebWork(features, zooms, options, Fonts, job.Store.Work)
        {
            Languages = job.Settings.Load.Languages ?? [],
            NewEditions = features.Catalog.NewEditions,
            HasBaseMap = !job.Settings.IsLabelsOnly && features.Catalog.Published is null,
        };
    }

    public override Task PrepareAsync(JobContext job, CancellationToken cancellation) =>
        Tiling.TintRegionsAsync(job, cancellation);

    public override Task WritePartAsync(JobContext job, int part, CancellationToken cancellation) =>
        Tiling.WritePartAsync(job, part, cancellation);

    public override async Task<Written> WriteAsync(
        JobContext job, IReadOnlyList<SentenceAccount> sentences, CancellationToken cancellation)
    {
        var (catalog, work) = await OpenAsync(job, cancellation);
        var title = job.Settings.Page.Title ?? catalog.Title;

        // The publisher's files are opened again, and not stored twice, since their tiles may be many times the labels.
        using var context = new ReadContext(job.LoadOptions, cancellation);
        async Task<InputFile> InputAsync() =>
            job.InPieces(cancellation)?.Store.Input ?? (await job.Store.OpenInputsAsync(cancellation))[0];
        using var input = catalog.Published is null ? null : FileContent.Open(await InputAsync(), context);
        using var kit = input is null ? null : PublisherKit.Open(input, context);
        using var index = new PmTilesIndex();
        var folder = await WebFolder.OfAsync(catalog, title, work, kit, job.Settings.IsLabelsOnly, index, cancellation);
        foreach (var file in folder.Files)
            await job.Store.WriteResultAsync(file.Name, file.WriteAsync, cancellation);
        return new Written(folder.Files.Select(file => file.Name), folder.Notes, folder.Zooms);
    }
}
