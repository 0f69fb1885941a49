using MapLabel.Advisors.Advice;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Text;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using MapLabel.Formats.Results;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Reports;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Activities;

/// <summary>The last activity: gathers the answers, writes every result file, and then makes them visible together.</summary>
internal static class Publisher
{
    public static async Task<JobSummary> PublishAsync(JobContext job, Publication publication, CancellationToken cancellation)
    {
        var (map, options, index, answers) = await job.Store.GetAsync<PlannedMap>(StoredNames.PlannedMap, cancellation);
        var labeled = MapAssembler.Assemble(map.Scene, index, await job.Store.GetAllAsync<Answer[]>(answers, cancellation));
        var result = new MapResult(labeled, map.View, JobContext.Fonts)
        {
            Credits = map.Credits,
            Title = map.Layers.Count > 0 ? Path.GetFileName(map.Layers[0].File) : "Map",
            Limits = job.Host.Limits,
            Pins = job.Settings.Pins?.Json,
        };

        var files = OutputFiles.For(job.Settings.Formats);
        var writing = Task.WhenAll(files.Select(file => WriteAsync(job, file, result, cancellation)));
        string?[] notes = [.. map.Notes, MissingGlyphs.Describe(labeled, JobContext.Fonts), .. await writing];
        string[] names = [.. files.Select(file => file.Name), Report.FileName];
        var report = new Report(map, labeled, options, publication.Work, names, [.. notes.OfType<string>()]);
        await job.Store.WriteResultAsync(Report.FileName, report.Write, cancellation);

        var leftOut = labeled.Omissions.Count(omission => omission.Reason != OmissionReason.Merged);
        var summary = new JobSummary(labeled.Labels.Count, leftOut, names, [.. report.Notes, .. Warnings(report)]);
        await job.Store.CommitAsync(summary, publication.Work, cancellation);
        return summary;
    }

    private static IEnumerable<string> Warnings(Report report) =>
        report.Stages.Where(stage => stage.Outcome.Status == StageStatus.Degraded)
            .Select(stage => $"The {stage.Name} stage is degraded: {stage.Outcome.Reason}");

    private static async Task<string?> WriteAsync(JobContext job, OutputFile file, MapResult result, CancellationToken cancellation)
    {
        // Goes on as a task of its own on the job's threads, so that the files are drawn side by side.
        await Task.Yield();
        cancellation.ThrowIfCancellationRequested();
        string? note = null;
        await job.Store.WriteResultAsync(file.Name, stream => note = file.Write(result, stream), cancellation);
        return note;
    }
}
