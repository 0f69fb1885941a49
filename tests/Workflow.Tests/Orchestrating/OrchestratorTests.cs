using System.Collections.Concurrent;
using System.Text.Json;
using MapLabel.Advisors.Advice;
using MapLabel.Engine.Pipeline;
using MapLabel.Orchestrations.Direct;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Orchestrators;

namespace MapLabel.Workflow.Tests.Orchestrating;

public sealed class OrchestratorTests
{
    private readonly ConcurrentQueue<(string Step, Piece Piece)> calls = new();
    private int running;
    private int mostRunning;
    private Func<Piece, bool> isInTheWay = _ => false;
    private readonly ConcurrentDictionary<int, int> runningAtBlock = [];

    [Fact]
    public async Task A_stage_with_nothing_to_do_is_not_scheduled()
    {
        await RunAsync(tilesInFlight: 4, [Needs.None, Needs.Areas, Needs.Proposals | Needs.Areas]);

        string[] StepsOf(int block) =>
            [.. calls.Where(call => call.Piece?.Index == block && call.Step != Steps.WritePart).Select(call => call.Step)];
        Assert.Equal([Steps.ResolveConflicts], StepsOf(0));
        Assert.Equal([Steps.InferAreaPositions, Steps.ResolveConflicts], StepsOf(1));
        Assert.Equal([Steps.RetrieveGuidelines, Steps.ProposeLabels, Steps.InferAreaPositions, Steps.ResolveConflicts], StepsOf(2));
        Assert.Equal([Steps.ProposeLabels, Steps.InferAreaPositions],
            calls.Single(call => call is (Steps.ResolveConflicts, { Index: 2 })).Piece.Advice);
        Assert.DoesNotContain(calls, call => call.Step == Steps.ReadGuidelines);
    }

    [Fact]
    public async Task Every_piece_of_a_large_map_runs_once_step_by_step_and_few_at_a_time()
    {
        const int Blocks = 2 * Calls.BatchSize + 7;
        await RunAsync(tilesInFlight: 5, new Needs[Blocks], cells: 40, lineGroups: 3, [4, 9], [5]);

        static IEnumerable<(string, int)> All(string step, int count) => Enumerable.Range(0, count).Select(index => (step, index));
        Assert.Equal(
            [
                .. All(Steps.MakeSlots, 40), .. All(Steps.JoinLines, 3), .. All(Steps.ResolveConflicts, Blocks),
                (Steps.StitchSeams, 4), (Steps.StitchSeams, 9), (Steps.StitchSeams, 5), .. All(Steps.WritePart, Blocks),
            ],
            calls.Where(call => call.Piece is not null).Select(call => (call.Step, call.Piece.Index)));
        Assert.InRange(mostRunning, 2, 5);
    }

    [Fact]
    public async Task A_large_map_keeps_few_pieces_in_flight_while_it_is_in_the_way_and_spreads_again_afterwards()
    {
        isInTheWay = piece => piece.Index is >= 100 and < 400;

        await RunAsync(tilesInFlight: 32, new Needs[700]);

        int MostInFlight(int first, int count) => Enumerable.Range(first, count).Max(block => runningAtBlock[block]);
        Assert.Equal((32, 2, 32), (MostInFlight(0, 100), MostInFlight(170, 230), MostInFlight(500, 200)));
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

    private Task<JobSummary> RunAsync(int tilesInFlight, Needs[] blocks, int cells = 0, int lineGroups = 0, params int[][] seamRounds)
    {
        var job = new Job("test", tilesInFlight);
        var shape = new PlanShape(blocks.Length, [[.. Enumerable.Range(0, blocks.Length)]], seamRounds, Cuts: 0);
        return new MapOrchestrator().RunAsync(new DirectContext(Steps.LabelMap, job, RunActivityAsync), job);

        async Task<object> RunActivityAsync(string step, IJobStep input)
        {
            calls.Enqueue((step, input as Piece));
            var now = Interlocked.Increment(ref running);
            mostRunning = Math.Max(mostRunning, now);
            if (step == Steps.ResolveConflicts)
                runningAtBlock[((Piece)input).Index] = now;
            await Task.Delay(10);
            Interlocked.Decrement(ref running);
            return step switch
            {
                Steps.ReadMap => new MapOutline(UsesGuidelines: false, cells, lineGroups),
                Steps.PlanTiles => new PlanOutline(shape, blocks, Tiles: 0, StageWork.None),
                Steps.RetrieveGuidelines or Steps.ProposeLabels or Steps.InferAreaPositions => new Stored(step, StageWork.None),
                Steps.Publish => new JobSummary(0, 0, [], []),
                Steps.ResolveConflicts => new StageWork { WasInTheWay = isInTheWay((Piece)input) },
                _ => StageWork.None,
            };
        }
    }
}
