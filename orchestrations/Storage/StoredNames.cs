using MapLabel.Engine.Tiles;
using MapLabel.Engine.Work;
using MapLabel.Orchestrations.Jobs;

namespace MapLabel.Orchestrations.Storage;

/// <summary>The names in a job's store.</summary>
internal static class StoredNames
{
    public const string ReadMap = "map";
    public const string Guidelines = "guidelines";
    public const string PlannedMap = "plan";
    public const string TileAnswers = "answers/0/";

    public static string Work(int round, int index) => $"work/{round}/{index}";

    public static string Answers(int round, int index) => $"answers/{round}/{index}";

    public static string Advice(Tile tile, string kind) => $"advice/{tile.Index}/{kind}";
}

/// <param name="After">The names of the answers that a band starts from.</param>
/// <param name="ToPropose">The slots that the job's budget of model calls is spent on.</param>
internal sealed record PlannedWork(WorkArea Area, IReadOnlyList<string> After, IReadOnlyList<ulong> ToPropose);

/// <summary>The styled map, and the names of all its answers in the plan's order.</summary>
internal sealed record PlannedMap(Formats.Reading.LoadedMap Map, SolveOptions Options, SlotIndex Index, IReadOnlyList<string> Answers);
