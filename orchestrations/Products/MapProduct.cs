using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Results;
using MapLabel.Engine.StyleSheets;
using MapLabel.Engine.Work;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Products.Series;
using MapLabel.Orchestrations.Reports;
using MapLabel.Orchestrations.Settings;

namespace MapLabel.Orchestrations.Products;

/// <summary>The files of a result, what the user should know of them, and what a web map shows at each zoom.</summary>
internal sealed record Written(IEnumerable<string> Files, IEnumerable<string?> Notes, IReadOnlyList<ZoomRow> Zooms)
{
    /// <summary>Empty unless the map is a series.</summary>
    public IReadOnlyList<PageRow> Pages { get; init; } = [];
}

/// <summary>
/// What a job makes: a sheet, a series or a web map. This is the one place that asks which, and the activities take
/// from it the steps that differ.
/// </summary>
internal abstract class MapProduct
{
    /// <summary>What the report says of the solving.</summary>
    public abstract string HowSolved { get; }

    public static MapProduct For(MapSettings settings) => settings.Load switch
    {
        { Zooms: not null } => new WebProduct(),
        { Series.IsOn: true } => new SeriesProduct(),
        _ => new SheetProduct(),
    };

    /// <summary>Refuses, before the map is read, what this product cannot do.</summary>
    public abstract void CheckSettings(MapSettings settings);

    /// <summary>Refuses a map that could have none of its files, before the work and not after it.</summary>
    public abstract void CheckMap(JobContext job, MapCatalog catalog);

    public abstract MapWork WorkOn(JobContext job, CellStore features, StyleResolver styles, SolveOptions options);

    /// <summary>Settles what the parts need to know of the whole map.</summary>
    public virtual Task PrepareAsync(JobContext job, CancellationToken cancellation) => Task.CompletedTask;

    public abstract Task WritePartAsync(JobContext job, int part, CancellationToken cancellation);

    /// <summary>Joins the parts into all the files but the report.</summary>
    public abstract Task<Written> WriteAsync(
        JobContext job, IReadOnlyList<SentenceAccount> sentences, CancellationToken cancellation);
}
