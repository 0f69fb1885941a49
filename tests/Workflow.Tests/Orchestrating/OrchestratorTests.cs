using System.Collections.Concurrent;
using System.Text.Json;
using MapLabel.Advisors.Advice;
using MapLabel.Orchestrations.Direct;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Orchestrators;

namespace MapLabel.Workflow.Tests.Orchestrating;

public sealed class OrchestratorTests
{
    private readonly ConcurrentQueue<(string Step, Tile Tile)> calls = new();
    private int running;
    private int mostRunning;

    [Fact]
    public async Task A_stage_with_nothing_to_do_is_not_scheduled()
    {
        await RunAsync(tilesInFlight: 4, [Needs.None, Needs.Areas, Needs.Proposals | Needs.Areas]);

        string[] StepsOf(int tile) => [.. calls.Where(call => call.Tile?.Index == tile).Select(call => call.Step)];
        Assert.Equal([Steps.ResolveConflicts], StepsOf(0));
        Assert.Equal([Steps.InferAreaPositions, Steps.ResolveConflicts], StepsOf(1));
        Assert.Equal([Steps.RetrieveGuidelines, Steps.ProposeLabels, Steps.InferAreaPositions, Steps.ResolveConflicts], StepsOf(2));
        Assert.Equal([Steps.ProposeLabels, Steps.InferAreaPositions], calls.Last(call => call.Tile?.Index == 2).Tile.Advice);
        Assert.DoesNotContain(calls, call => call.Step == Steps.ReadGuidelines);
    }

    [Fact]
    public async Task Every_piece_of_a_large_map_runs_once_round_by_round_and_few_at_a_time()
    {
        await RunAsync(tilesInFlight: 5, new Needs[2 * Calls.BatchSize + 7], new Needs[40], new Needs[3]);

        var pieces = calls.Select(call => call.Tile).OfType<Tile>().Select(tile => (tile.Round, tile.Index)).ToList();
        Assert.Equal(new[] { 2 * Calls.BatchSize + 7, 40, 3 }.SelectMany(
            (count, round) => Enumerable.Range(0, count).Select(index => (round, index))), pieces);
        Assert.InRange(mostRunning, 2, 5);
    }

    [Fact]
    public void Work_adds_up_the_same_in_any_order_and_the_worst_status_shows()
    {
        var random = new Random(1);
        var parts = Enumerable.Range(0, 30).Select(index => new StageWork
        {
            Areas = new((StageStatus)(index % 3), $"reason {random.Next(20)}", new Dictionary<string, long> { ["areas"] = index }),
        }).ToArray();

        var sums = Enumerable.Range(0, 20).Select(_ =>
        {
            random.Shuffle(parts);
            return parts.Aggregate((first, second) => first + second).Areas;
        }).ToList();

        Assert.Single(sums.Select(sum => JsonSerializer.Serialize(sum)).Distinct());
        Assert.Equal((StageStatus.Degraded, 435), (sums[0].Status, sums[0].Counts["areas"]));
    }

    private Task<JobSummary> RunAsync(int tilesInFlight, params Needs[][] rounds)
    {
        var job = new Job("test", tilesInFlight);
        return new MapOrchestrator().RunAsync(new DirectContext(Steps.LabelMap, job, RunActivityAsync), job);

        async Task<object> RunActivityAsync(string step, IJobStep input)
        {
            calls.Enqueue((step, input as Tile));
            mostRunning = Math.Max(mostRunning, Interlocked.Increment(ref running));
            await Task.Delay(2);
            Interlocked.Decrement(ref running);
            return step switch
            {
                Steps.ReadMap => new MapOutline(UsesGuidelines: false),
                Steps.PlanTiles => new PlanOutline(rounds, StageWork.None),
                Steps.ResolveConflicts or Steps.StitchSeam => StageWork.None,
                Steps.Publish => new JobSummary(0, 0, [], []),
                _ => new Stored(step, StageWork.None),
            };
        }
    }
}
