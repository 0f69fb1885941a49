using System.Text.Json;
using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Storage.Blobs;
using MapLabel.Advisors.Advice;
using MapLabel.Engine.Pipeline;
using MapLabel.Formats.Reading;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Packing;
using MapLabel.Orchestrations.Settings;
using MapLabel.Workflow.Tests.Support;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;

namespace MapLabel.Workflow.Tests.Serving;

/// <summary>A queue may deliver a step twice, and the two deliveries may differ.</summary>
public sealed class SecondDeliveryTests(EmptyAccount account) : IClassFixture<EmptyAccount>
{
    private readonly Job job = new(JobRecord.NewId(), TilesInFlight: 1);

    private Containers Containers => account.Storage.Containers;

    private BlobWorkStore Work => new(Containers, job.Id);

    [Fact]
    public async Task The_first_write_of_a_name_wins()
    {
        await Work.PutAsync("value", "first", default);
        await Work.PutShelfAsync("shelf", ShelfOf("first"), default);

        await Work.PutAsync("value", "second", default);
        await Work.PutShelfAsync("shelf", ShelfOf("second"), default);

        Assert.Equal(["first"], await ReadAsync("value"));
        Assert.Equal(["first"], await Work.GetRangeAsync<string>("shelf", 0, 0, default));
    }

    [Fact]
    public async Task A_shelf_that_is_replaced_between_its_header_and_its_body_is_a_passing_fault()
    {
        // The last section lies beyond the first read.
        var filler = new string('x', 100_000);
        await Work.PutShelfAsync("shelf", ShelfOf(filler, "old"), default);
        var replacement = new BinaryData(new PackedFormat().Pack(ShelfOf(filler, "new")));
        var meddled = Intercepted(async request =>
        {
            if (request.Headers.TryGetValue("x-ms-range", out var range) && !range.StartsWith("bytes=0-"))
                await Containers.WorkOf(job.Id, "shelf").UploadAsync(replacement, overwrite: true);
        });

        var reading = new BlobWorkStore(meddled, job.Id).GetRangeAsync<string>("shelf", 1, 1, default);

        Assert.True(Faults.IsPassing(await Assert.ThrowsAsync<IOException>(() => reading)));
        Assert.Equal(["new"], await Work.GetRangeAsync<string>("shelf", 1, 1, default));
    }

    [Fact]
    public async Task Of_deliveries_side_by_side_one_gives_all_blobs_and_every_result()
    {
        var deliveries = Enumerable.Range(0, 8).Select(number => DeliverAsync(Containers, $"delivery {number}"));

        var results = await Task.WhenAll(deliveries);

        var winner = Assert.Single(results.Distinct());
        Assert.Equal([winner, winner], await ReadAsync("slots", "summary"));
    }

    [Fact]
    public async Task A_delivery_that_dies_between_two_blobs_is_finished_by_the_next_and_not_mixed_with_it()
    {
        var dying = Intercepted(request =>
            request.Uri.Path.EndsWith("/summary") ? throw new InvalidOperationException() : Task.CompletedTask);
        await Assert.ThrowsAsync<InvalidOperationException>(() => DeliverAsync(dying, "first"));
        Assert.False(await Containers.WorkOf(job.Id, "summary").ExistsAsync());

        var result = await DeliverAsync(Containers, "second");

        Assert.Equal("first", result);
        Assert.Equal(["first", "first"], await ReadAsync("slots", "summary"));
    }

    [Fact]
    public async Task A_delivery_that_fails_after_its_first_blob_leaves_nothing_behind()
    {
        async Task<object> FailAsync()
        {
            await Work.PutAsync("slots", "first", default);
            Assert.Equal(["first"], await ReadAsync("slots"));
            throw new TimeoutException();
        }

        var failing = new Receipts(Containers).RunAsync(Steps.ProposeLabels, new Piece(job, 0), FailAsync, default);
        await Assert.ThrowsAsync<TimeoutException>(() => failing);

        Assert.Equal("second", await DeliverAsync(Containers, "second"));
        Assert.Equal(["second", "second"], await ReadAsync("slots", "summary"));
    }

    [Fact]
    public async Task A_map_that_is_read_twice_keeps_the_cells_of_the_reading_whose_catalog_won()
    {
        var records = new JobRecords(Containers, NullLogger.Instance);
        var store = new BlobJobStore(Containers, records, RecordOf(bytes: 0), maxUploadBytes: 0);
        async Task<object> ReadMapAsync(string town, bool dies)
        {
            var file = InputFile.FromBytes("towns.csv", TownsOf(town).ToArray());
            await store.KeepMapAsync(MapLoader.Read([file], new LoadOptions(), default), default);
            return dies ? throw new TimeoutException() : new MapOutline(false, Cells: 1, LineGroups: 0);
        }

        Task DeliverMapAsync(string town, bool dies) =>
            new Receipts(Containers).RunAsync(Steps.ReadMap, job, () => ReadMapAsync(town, dies), default);

        await Assert.ThrowsAsync<TimeoutException>(() => DeliverMapAsync("Ashford", dies: true));
        await DeliverMapAsync("Brook", dies: false);
        await DeliverMapAsync("Carlow", dies: false);

        var map = await store.OpenMapAsync(default);
        Assert.Equal("Brook", Assert.Single(await map.ReadAsync(0, filter: null, default)).Text);
    }

    [Fact]
    public async Task A_job_that_loses_the_race_for_the_shared_cache_takes_the_winners_answer()
    {
        Task<Made<string>> ReuseAsync(Func<Task<string>> make) =>
            new BlobWorkStore(Containers, JobRecord.NewId()).ReuseAsync(() => [job.Id], make, _ => true, default);

        var slow = await ReuseAsync(async () =>
        {
            await ReuseAsync(() => Task.FromResult("quick"));
            return "slow";
        });
        var later = await ReuseAsync(() => Task.FromResult("later"));

        Assert.Equal(new Made<string>("quick", Reused: false), slow);
        Assert.Equal(new Made<string>("quick", Reused: true), later);
    }

    [Fact]
    public async Task A_model_that_answers_only_the_second_delivery_changes_neither_the_advice_nor_its_account()
    {
        var isUp = false;
        await using var model = await LoopbackServer.StartAsync(context =>
        {
            context.Response.StatusCode = isUp ? StatusCodes.Status200OK : StatusCodes.Status403Forbidden;
            return context.Response.WriteAsJsonAsync(ModelServer.Completion("""{"x": 130, "y": 110}"""));
        });
        var host = new HostSettings { Language = new() { Endpoint = model.Urls.Single() } };
        var service = new MapService(account.Storage.Account, new ServiceSettings(), host, NullLoggerFactory.Instance);
        var block = await AdvanceToProposalsAsync(service);
        var first = (Stored)await new ActivityRunner(service).RunAsync(Steps.ProposeLabels, block, default);
        var advice = Containers.WorkOf(job.Id, first.Name);
        var version = (await advice.GetPropertiesAsync()).Value.ETag;

        isUp = true;
        var second = (Stored)await new ActivityRunner(service).RunAsync(Steps.ProposeLabels, block, default);

        Assert.Single(await Containers.Cache.Under("advice/", default).ToListAsync());
        Assert.Equal(StageStatus.Degraded, first.Work.Proposals.Status);
        Assert.Equal(JsonSerializer.Serialize(first), JsonSerializer.Serialize(second));
        Assert.Equal(version, (await advice.GetPropertiesAsync()).Value.ETag);
    }

    private static BinaryData TownsOf(string name) => new($"name,lon,lat\n{name},10,50\n");

    private static Shelf<string> ShelfOf(params string[] sections)
    {
        var shelf = new Shelf<string>();
        foreach (var (key, section) in sections.Index())
            shelf.Add(key, section);
        return shelf;
    }

    private JobRecord RecordOf(long bytes) => new(job.Id, "towns.csv", bytes, DateTimeOffset.UtcNow);

    private Task<string[]> ReadAsync(params string[] names) =>
        Task.WhenAll(names.Select(name => Work.GetAsync<string>(name, default)));

    /// <summary>Runs a step that puts its mark into two blobs and its result, and returns the result's mark.</summary>
    private async Task<string> DeliverAsync(Containers containers, string mark)
    {
        async Task<object> RunAsync()
        {
            var work = new BlobWorkStore(containers, job.Id);
            await work.PutAsync("slots", mark, default);
            await work.PutAsync("summary", mark, default);
            return new Stored(mark, StageWork.None);
        }

        var result = await new Receipts(containers).RunAsync(Steps.ProposeLabels, new Piece(job, 0), RunAsync, default);
        return ((Stored)result).Name;
    }

    /// <summary>Runs a job of one town up to the step that asks the model, and returns that step's input.</summary>
    private async Task<Piece> AdvanceToProposalsAsync(MapService service)
    {
        var towns = TownsOf("Ashford");
        await Containers.InputOf(job.Id).UploadAsync(towns);
        await Containers.SettingsOf(job.Id).UploadAsync(new BinaryData("""{"guidelines": "none"}"""));
        await service.Records.AddAsync(RecordOf(towns.Length), default);

        var runner = new ActivityRunner(service);
        var piece = new Piece(job, 0);
        await runner.RunAsync(Steps.ReadMap, job, default);
        await runner.RunAsync(Steps.MakeSlots, piece, default);
        await runner.RunAsync(Steps.PlanTiles, job, default);
        var rules = (Stored)await runner.RunAsync(Steps.RetrieveGuidelines, piece, default);
        return piece with { Advice = [rules.Name] };
    }

    private Containers Intercepted(Func<Request, Task> beforeSending)
    {
        var options = new BlobClientOptions();
        options.AddPolicy(new Interceptor(beforeSending), HttpPipelinePosition.PerCall);
        return new Containers(new BlobServiceClient(account.Storage.Connection, options));
    }

    private sealed class Interceptor(Func<Request, Task> beforeSending) : HttpPipelinePolicy
    {
        public override async ValueTask ProcessAsync(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline)
        {
            await beforeSending(message.Request);
            await ProcessNextAsync(message, pipeline);
        }

        public override void Process(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline) =>
            throw new NotSupportedException();
    }
}
