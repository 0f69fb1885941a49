using System.Runtime.CompilerServices;
using MapLabel.Advisors.Advice;
using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Reports;
using MapLabel.Orchestrations.Storage;
using MapLabel.Rendering.Results;

namespace MapLabel.Orchestrations.Activities;

/// <summary>The last activities: each block writes its part, and then the parts are joined and all files appear together.</summary>
internal static class Publisher
{
    public static async Task<StageWork> WritePartAsync(JobContext job, Piece block, CancellationToken cancellation)
    {
        var (catalog, _, work) = await job.OpenAsync(cancellation);
        if (work.Zooms is not null)
        {
            await Tiling.WritePartAsync(work, block.Index, cancellation);
            return StageWork.None;
        }

        var files = new ResultFiles(job.Settings.Formats, catalog, job.Host.Limits);
        var part = await MapParts.AssembleAsync(work, block.Index, keepsLabels: files.HasPictures, cancellation);
        if (files.Chosen.Any(file => !file.IsPicture))
        {
            var lines = LabelsGeoJson.PartOf(part.Labels, catalog.View, work.Fonts);
            await work.Store.PutAsync(StoredNames.Part(block.Index), lines, cancellation);
        }

        return StageWork.None;
    }

    public static async Task<JobSummary> PublishAsync(JobContext job, Publication publication, CancellationToken cancellation)
    {
        var (catalog, _, work) = await job.OpenAsync(cancellation);
        var writing = work.Zooms is null
            ? WriteSheetAsync(job, catalog, work, cancellation)
            : WriteWebMapAsync(job, catalog, work, cancellation);
        var counting = Transfers.Fork(() => FeatureLists.CountAsync(catalog, work, cancellation));
        await Task.WhenAll(writing, counting);
        var (written, features) = (await writing, await counting);

        string?[] notes = [.. catalog.Notes, features.MissingGlyphs, .. written.Notes];
        string[] names = [.. written.Files, Report.FileName];
        var report = new Report(catalog, features, work.Options, publication.Work, names, [.. notes.OfType<string>()])
        {
            Zooms = written.Zooms,
        };
        await job.Store.WriteResultAsync(Report.FileName, stream => report.WriteAsync(stream, cancellation), cancellation);

        var summary = new JobSummary(features.Labels, features.LeftOut, names, [.. report.Notes, .. Warnings(report)])
        {
            MetOutage = report.Stages.Any(stage => stage.Outcome.MetOutage),
        };
        await job.Store.CommitAsync(summary, publication.Work, cancellation);
        return summary;
    }

    public static async IAsyncEnumerable<byte[]> PartsAsync(
        MapWork work, int count, Func<int, string> nameOf, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var part = 0; part < count; part++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return await work.Store.GetAsync<byte[]>(nameOf(part), cancellation);
        }
    }

    private static async Task<Written> WriteWebMapAsync(JobContext job, MapCatalog catalog, MapWork work, CancellationToken cancellation)
    {
        var (files, zooms) = await WebFolder.OfAsync(catalog, job.Settings.Page.Title ?? catalog.Title, work, cancellation);
        foreach (var file in files)
            await job.Store.WriteResultAsync(file.Name, file.WriteAsync, cancellation);
        return new Written(files.Select(file => file.Name), Notes: [], zooms);
    }

    private static async Task<Written> WriteSheetAsync(JobContext job, MapCatalog catalog, MapWork work, CancellationToken cancellation)
    {
        var files = new ResultFiles(job.Settings.Formats, catalog, job.Host.Limits);
        var nearFrame = work.Features.Frame.Bounds().Grow(DrawnAmount.Margin);
        var whole = files.HasPictures ? await WholeMap.GatherAsync(work, nearFrame, cancellation) : null;
        var plan = await work.GetPlanAsync(cancellation);
        var keyed = LabelsGeoJson.PartOf(await MapParts.KeyedAsync(work, cancellation), catalog.View, work.Fonts);
        var result = new MapResult(whole, catalog.View, work.Fonts)
        {
            LabelParts = PartsAsync(work, plan.Blocks.Count, StoredNames.Part, cancellation).Append(keyed),
            Page = job.Settings.Page,
            Credits = catalog.Credits,
            Title = job.Settings.Page.Title ?? catalog.Title,
            Limits = job.Host.Limits,
            Pins = job.Settings.Pins?.Json,
        };

        // The picture is composed on all threads first, since otherwise all writers but one would only wait for it.
        if (whole is not null)
            _ = result.Picture;

        var outgrowsPaper = whole is not null && catalog.View.Neatline is not null && result.Picture.Height > catalog.View.Height;
        var overflow = outgrowsPaper ? "The key found no free place on the paper, so the picture runs on below it." : null;
        var fileNotes = await Task.WhenAll(files.Chosen.Select(file => WriteAsync(job, file, result, cancellation)));
        return new Written(files.Chosen.Select(file => file.Name), [files.Note, overflow, .. fileNotes], Zooms: []);
    }

    private static IEnumerable<string> Warnings(Report report) => report.Stages
        .Where(stage => stage.Outcome.Status == StageStatus.Degraded)
        .Select(stage => $"The {stage.Name} stage is degraded: {stage.Outcome.Reason}");

    private static async Task<string?> WriteAsync(JobContext job, OutputFile file, MapResult result, CancellationToken cancellation)
    {
        // Goes on as a task of its own on the job's threads, so that the files are drawn side by side.
        await Task.Yield();
        cancellation.ThrowIfCancellationRequested();

        string? note = null;
        await job.Store.WriteResultAsync(file.Name, async stream => note = await file.WriteAsync(result, stream), cancellation);
        return note;
    }

    private sealed record Written(IEnumerable<string> Files, IEnumerable<string?> Notes, IReadOnlyList<ZoomRow> Zooms);
}
