using System.Globalization;
using MapLabel.Orchestrations.Orchestrators;
using MapLabel.Orchestrations.Settings;
using static MapLabel.Orchestrations.Settings.Values;

namespace MapLabel.Orchestrations.Durable;

/// <summary>The settings of <c>maplabel serve</c> and of the Functions app.</summary>
internal sealed record ServiceSettings
{
    public const string ScheduleVariable = "MAPLABEL_SCHEDULE";

    public static IReadOnlyList<Setting<ServiceSettings>> Table { get; } =
    [
        new("max-upload-bytes", "N", "The largest upload. Default: 200000000.", (s, text) => s with { MaxUploadBytes = Large(text, 1) }),
        new("max-waiting-jobs", "N", "With this many unfinished jobs, requests are answered 429. Default: 100.",
            (s, text) => s with { MaxWaitingJobs = Whole(text, 1, 1_000_000) }),
        new("tiles-in-flight", "N", "The most pieces of one job, such as blocks of tiles, that are queued or running. Default: 32.",
            (s, text) => s with { TilesInFlight = Whole(text, 1, Calls.BatchSize) }),
        new("max-deliveries", "N", "A job fails once one of its steps has lost this many workers. Default: 4.",
            (s, text) => s with { MaxDeliveries = Whole(text, 2, 100) }),
        new("scratch-memory", "MB", "Memory that scratch files take before they take disk. Default: 0.",
            (s, text) => s with { ScratchMegabytes = Whole(text, 0) }),
        new("schedule", "CRON", "When changed maps are labelled again: six fields, from seconds, in UTC. Default: 0 0 3 * * *",
            (s, text) => s with { Schedule = Text(text) }),
        new("keep-days", "N", "How long a finished job's scratch blobs and history are kept. Default: 7.",
            (s, text) => s with { KeepDays = Whole(text, 0, 36500) }),
        new("reuse-days", "N", "How long the work of a tile is kept after its last use. Default: 90.",
            (s, text) => s with { ReuseDays = Whole(text, 0, 36500) }),
    ];

    public long MaxUploadBytes { get; init; } = 200_000_000;

    public int MaxWaitingJobs { get; init; } = 100;

    public int TilesInFlight { get; init; } = 32;

    public int MaxDeliveries { get; init; } = 4;

    public int ScratchMegabytes { get; init; }

    public string Schedule { get; init; } = "0 0 3 * * *";

    public int KeepDays { get; init; } = 7;

    public int ReuseDays { get; init; } = 90;

    public static string TooLarge(long limit) =>
        string.Create(CultureInfo.InvariantCulture, $"the file is larger than the service's limit of {limit:N0} bytes (max-upload-bytes).");
}
