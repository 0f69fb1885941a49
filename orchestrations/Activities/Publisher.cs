using MapLabel.Advisors.Advice;
using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Styles;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Reports;

namespace MapLabel.Orchestrations.Activities;

/// <summary>The last activities: each block writes its part, and then the parts are joined and all files appear together.</summary>
internal static class Publisher
{
    public static async Task<StageWork> WritePartAsync(JobContext job, Piece block, CancellationToken cancellation)
    {
        await job.Product.WritePartAsync(job, block.Index, cancellation);
        return StageWork.None;
    }

    public static async Task<JobSummary> PublishAsync(JobContext job, Publication publication, CancellationToken cancellation)
    {
        var (catalog, _, work) = await job.OpenAsync(cancellation);
        var sentences = await SentenceSteps.AccountsAsync(work, cancellation);
        var corrections = await CorrectionSteps.AccountsAsync(work, cancellation);
        var writing = job.Product.WriteAsync(job, sentences, cancellation);
        var counting = Transfers.Fork(() => FeatureLists.CountAsync(catalog, work, cancellation));
        await Task.WhenAll(writing, counting);
        var (written, features) = (await writing, await counting);

        var emptySelections = await EmptySelections.FindAsync(work, cancellation);
        string?[] notes =
        [
            .. catalog.Notes, features.MissingGlyphs, .. features.MissingNames.Notes(), .. written.Notes,
            .. UnknownNames.Notes(job.Settings.Style, catalog),
            .. emptySelections.Select(others => $"A relation names {others}, but this map has no such feature."),
            .. SentenceReport.Notes(sentences), .. CorrectionReport.Notes(corrections),
        ];
        string[] names = [.. written.Files, Report.FileName];
        var report = new Report(catalog, features, work.Options, publication.Work, names, [.. notes.OfType<string>()])
        {
            Zooms = written.Zooms,
            Pages = written.Pages,
            Sentences = sentences,
            Corrections = corrections,
        };
        await job.Store.WriteResultAsync(Report.FileName, stream => report.WriteAsync(stream, cancellation), cancellation);

        var summary = new JobSummary(features.Labels, features.LeftOut, names, [.. report.Notes, .. Warnings(report)])
        {
            MetOutage = report.Stages.Any(stage => stage.Outcome.MetOutage),
        };
        summary = summary with { Warnings = Doubts.Among(summary.Notes, advice: features.MissingNames.Notes()) };
        await job.Store.CommitAsync(summary, publication.Work, cancellation);
        return summary;
    }

    private static IEnumerable<string> Warnings(Report report) => report.Stages
        .Where(stage => stage.Outcome.Status == StageStatus.Degraded)
        .Select(stage => $"The {stage.Name} stage is degraded: {stage.Outcome.Reason}");
}
