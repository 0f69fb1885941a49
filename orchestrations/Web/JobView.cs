using MapLabel.Orchestrations.Durable;

namespace MapLabel.Orchestrations.Web;

/// <param name="Reused">The tiles whose work came from an earlier job, once this one is complete.</param>
internal sealed record TileCount(int Done, int Total, int Reused);

/// <summary>A job as the routes show it.</summary>
internal sealed record JobView(
    string Id,
    string Name,
    JobStatus Status,
    TileCount Tiles,
    string? Error,
    FailureCause? Cause,
    IReadOnlyList<string> Files,
    int? Labels,
    int? LeftOut,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings,
    DateTimeOffset Created,
    DateTimeOffset? Ended)
{
    public static JobView Of(JobRecord job, int doneTiles) => new(
        job.Id,
        job.Name,
        job.Status,
        new TileCount(doneTiles, job.Tiles, job.ReusedTiles),
        job.Error,
        job.Cause,
        job.Summary?.Files ?? [],
        job.Summary?.Labels,
        job.Summary?.LeftOut,
        job.Summary?.Notes ?? [],
        job.Summary?.Warnings ?? [],
        job.Created,
        job.Ended);
}
