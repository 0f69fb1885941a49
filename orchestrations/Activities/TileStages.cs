using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Seams;
using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Activities;

/// <summary>The activities of one tile or band. A work area holds all that decides its answer, so equal ones share their work.</summary>
internal static class TileStages
{
    public static async Task<Stored> RetrieveGuidelinesAsync(JobContext job, Tile tile, CancellationToken cancellation)
    {
        var work = await WorkOfAsync(job, tile, cancellation);
        var rules = await job.Guidelines.RetrieveAsync(work.Area, work.ToPropose, cancellation);

        // Unless something went wrong, the stage's reason stays the one that names the guidelines.
        var outcome = rules.Outcome.Status == StageStatus.Degraded ? rules.Outcome : rules.Outcome with { Reason = "" };
        return await KeepAsync(job, StoredNames.Advice(tile, "rules"), rules, new StageWork { Guidelines = outcome }, cancellation);
    }

    public static async Task<Stored> ProposeLabelsAsync(JobContext job, Tile tile, CancellationToken cancellation)
    {
        var work = await WorkOfAsync(job, tile, cancellation);
        var rules = await job.Store.GetAsync<TileGuidelines>(tile.Advice.Single(), cancellation);
        var (hints, outcome) = await job.Guidelines.ProposeAsync(work.Area, rules, cancellation);
        return await KeepAsync(job, StoredNames.Advice(tile, "proposals"), hints, new StageWork { Proposals = outcome }, cancellation);
    }

    public static async Task<Stored> InferAreaPositionsAsync(JobContext job, Tile tile, CancellationToken cancellation)
    {
        var work = await WorkOfAsync(job, tile, cancellation);
        var ((hints, outcome), _) = await job.Store.ReuseAsync(
            () => [work.Area, job.Areas.Fingerprint],
            () => job.Areas.AdviseAsync(work.Area, cancellation),
            advice => advice.Outcome.Status != StageStatus.Degraded,
            cancellation);
        return await KeepAsync(job, StoredNames.Advice(tile, "anchors"), hints, new StageWork { Areas = outcome }, cancellation);
    }

    public static async Task<StageWork> ResolveConflictsAsync(JobContext job, Tile tile, CancellationToken cancellation)
    {
        var area = (await WorkOfAsync(job, tile, cancellation)).Area;
        Hint[] hints = [.. (await job.Store.GetAllAsync<IReadOnlyList<Hint>>(tile.Advice, cancellation)).SelectMany(advice => advice)];
        var reused = await SolveAsync(
            job, tile, area, hints, () => TileLabeler.Label(area, hints, JobContext.Fonts, cancellation), cancellation);
        return new StageWork { ReusedTiles = reused ? 1 : 0 };
    }

    public static async Task<StageWork> StitchSeamAsync(JobContext job, Tile band, CancellationToken cancellation)
    {
        var (area, after, _) = await WorkOfAsync(job, band, cancellation);
        var earlier = await job.Store.GetAllAsync<Answer[]>(after, cancellation);
        await SolveAsync(job, band, area, earlier, () => SeamStitcher.Stitch(area, earlier, JobContext.Fonts, cancellation), cancellation);
        return StageWork.None;
    }

    /// <summary>Stores the answers, and returns whether they came from an earlier job.</summary>
    private static async Task<bool> SolveAsync(
        JobContext job, Tile tile, WorkArea area, object given, Func<Answer[]> solve, CancellationToken cancellation)
    {
        var answers = await job.Store.ReuseAsync(
            () => [area, given, Fingerprints.OfFonts(area)], () => Task.FromResult(solve()), _ => true, cancellation);
        await job.Store.PutAsync(StoredNames.Answers(tile.Round, tile.Index), answers.Value, cancellation);
        job.Store.Release(StoredNames.Work(tile.Round, tile.Index));
        return answers.Reused;
    }

    private static Task<PlannedWork> WorkOfAsync(JobContext job, Tile tile, CancellationToken cancellation) =>
        job.Store.GetAsync<PlannedWork>(StoredNames.Work(tile.Round, tile.Index), cancellation);

    private static async Task<Stored> KeepAsync<T>(JobContext job, string name, T advice, StageWork work, CancellationToken cancellation)
        where T : class
    {
        await job.Store.PutAsync(name, advice, cancellation);
        return new Stored(name, work);
    }
}
