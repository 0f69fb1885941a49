using System.Collections.Concurrent;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Areas;
using MapLabel.Advisors.Guidelines;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Styles;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Text;
using MapLabel.Formats.Fonts;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Products;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Storage;
using MapLabel.Rendering.Web.Tiles;

namespace MapLabel.Orchestrations.Jobs;

/// <summary>A job's map once it has been read and its classes have their guidelines.</summary>
/// <param name="Guidelines">Null if they are switched off.</param>
internal sealed record OpenMap(MapCatalog Catalog, ClassGuidelines? Guidelines, MapWork Work);

/// <summary>What the activities of one job share within a process.</summary>
internal sealed class JobContext(IJobStore store, MapSettings settings, HostSettings host, IAdviceStore advice) : IDisposable
{
    private OpenMap? map;
    private Task? loadingAreas;

    public static FontLibrary Fonts => SystemFonts.Library;

    public MapProduct Product { get; } = MapProduct.For(settings);

    public IJobStore Store => store;

    public MapSettings Settings => settings;

    public HostSettings Host => host;

    public GuidelineAdvisor Guidelines { get; } = new(host.Guidelines, host.Language, advice) { Fonts = Fonts };

    public AreaAdvisor Areas { get; } = AreaAdvisor.For(host.AreaModel, threads: host.Threads);

    /// <summary>A web map's, once a part has read it. It grows with the map, and so does the number of parts.</summary>
    public ArchivePlan? Archive { get; set; }

    /// <summary>The ids of the base map's looks that some cut has passed on. Null where that may yet be lost.</summary>
    public ConcurrentDictionary<uint, bool>? ToldLooks { get; } = store.RunsEachStepOnce ? new() : null;

    public LoadOptions LoadOptions => settings.Load with
    {
        Limits = host.Limits,
        Style = settings.Style,
        TextIsOptional = settings.Style?.SetsText == true || Guidelines.MayWriteRules,
        RulesMayFollow = Guidelines.MayWriteRules,
    };

    /// <summary>Null unless the input is large enough to be read in pieces.</summary>
    public ReadingJob? InPieces(CancellationToken cancellation) =>
        store.ForLargeInput((long)LargeFiles.LeastPieces * host.PieceBytes, cancellation) is { } large
            ? new ReadingJob(large, LoadOptions, host.PieceBytes, host.ChunksPerCell, cancellation)
            : null;

    /// <summary>A publisher's style has settled all that guidelines would.</summary>
    public bool UsesGuidelinesOn(MapCatalog catalog) =>
        catalog.Published is null
        && !HostSettings.None.Equals(host.Guidelines.Path, StringComparison.OrdinalIgnoreCase);

    /// <summary>Of two activities that open it at once, the first to finish wins, so that all share its styles.</summary>
    public async Task<OpenMap> OpenAsync(CancellationToken cancellation)
    {
        if (map is null)
            Interlocked.CompareExchange(ref map, await OpenAfreshAsync(cancellation), null);
        return map;
    }

    public async Task<MapWork> WorkAsync(CancellationToken cancellation) => (await OpenAsync(cancellation)).Work;

    /// <summary>Starts to load the area network, if there is a thread to spare.</summary>
    public void PrepareAreas()
    {
        if (host.Threads > 1)
            loadingAreas ??= Task.Run(Areas.Prepare);
    }

    public void Dispose()
    {
        // The process must not end in the middle of native code.
        loadingAreas?.Wait();
        Guidelines.Dispose();
    }

    private async Task<OpenMap> OpenAfreshAsync(CancellationToken cancellation)
    {
        var features = await store.OpenMapAsync(cancellation);
        var guidelines = UsesGuidelinesOn(features.Catalog)
            ? await store.Work.GetAsync<ClassGuidelines>(StoredNames.Guidelines, cancellation)
            : null;
        var styles = new StyleResolver(features.Frame.Zoom, sort => guidelines?.For(sort), settings.Preferred, settings.Style)
        {
            Language = features.Catalog.Language,
            Scale = features.Frame.Scale,
            ToDegrees = new Unprojection(features.Catalog.PixelView()).ToDegrees,
        };
        var options = settings.Solve with { Objective = settings.Style?.Objective ?? guidelines?.Objective ?? Objective.Readable };
        var work = Product.WorkOn(this, features, styles, options);
        work.Leaders = Guidelines.ProposalsLeft(guidelines);
        work.Corrections = features.Catalog.Corrections;
        StyleSheet[] usersSheets = [.. new[] { guidelines?.Prose, settings.Style }.OfType<StyleSheet>()];
        work.CitingSheets = usersSheets;
        work.Selections = EmptySelections.NamedBy(usersSheets);
        return new OpenMap(features.Catalog, guidelines, work);
    }
}
