using MapLabel.Cli.Serving;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Orchestrations.Durable;
using MapLabel.Orchestrations.Jobs;
using MapLabel.Orchestrations.Settings;
using MapLabel.Orchestrations.Uploads;
using MapLabel.Workflow.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace MapLabel.Workflow.Tests.Serving;

/// <summary>Calls the handlers as the Functions triggers do, with the real engine in this process.</summary>
public sealed class UploadTests : IAsyncLifetime
{
    private const string Name = "a/map.geojson";
    private readonly TempFolder folder = new();
    private TestStorage storage;
    private DurableTaskEngine engine;
    private MapService service;

    public async ValueTask InitializeAsync()
    {
        storage = await TestStorage.StartAsync();
        engine = new DurableTaskEngine(storage.Connection, threads: 2, NullLoggerFactory.Instance);
        await engine.CreateAsync();
        var host = new HostSettings { Guidelines = new() { Path = WriteGuidelines(fontSize: 12) } };
        service = new MapService(storage.Account, new ServiceSettings(), host, NullLoggerFactory.Instance);
        await storage.UploadAsync(
            "a/maplabel.json", """{"zoom": 10, "bbox": [10, 50, 11, 50.5], "tile-size": 400, "formats": "geojson"}""");
    }

    public async ValueTask DisposeAsync()
    {
        await engine.DisposeAsync();
        await storage.DisposeAsync();
        folder.Dispose();
    }

    [Fact]
    public async Task Duplicate_and_late_events_start_one_job_a_version_and_the_newest_stays_latest()
    {
        await storage.UploadAsync(Name, SampleMaps.Towns(10));
        Assert.Single(await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => EventAsync())), started => started);
        await storage.UploadAsync(Name, SampleMaps.Towns(20));
        Assert.True(await EventAsync());
        await storage.UploadAsync(Name, SampleMaps.Towns(30));
        Assert.True(await EventAsync());
        Assert.False(await EventAsync());
        Assert.False(await new UploadIntake(service, engine).OnUploadAsync("a/maplabel.json", default));
        var jobs = (await service.Records.ListAsync(null, 10, default)).Jobs;
        Assert.Equal([3, 2, 1], jobs.Select(job => job.Upload.Sequence));

        // The second job is made to finish last, as a slow one would that had read its file in time.
        await service.Records.CompleteAsync(jobs[1].Id, new JobSummary(20, 0, [], []), 0, default);
        await engine.StartWorkingAsync(new ActivityRunner(service));
        Assert.Equal(jobs[0].Id, await storage.NextResultsAsync(Name, after: jobs[1].Id));
        await service.Records.SettleAsync(await RecordAsync(jobs[1].Id), default);

        Assert.Equal(jobs[0].Id, (string)(await storage.LatestAsync(Name))["id"]);
        var newest = (await RecordAsync(jobs[0].Id)).Summary;
        Assert.Equal(30, newest.Labels + newest.LeftOut);
        await Eventually.TrueAsync(async () => (await RecordAsync(jobs[2].Id)).Status == JobStatus.Canceled);
        Assert.False(await EventAsync());
    }

    [Fact]
    public async Task The_schedule_redoes_only_what_changed_reuses_tiles_and_clears_what_is_old()
    {
        await engine.StartWorkingAsync(new ActivityRunner(service));
        await storage.UploadAsync(Name, SampleMaps.Mixed(towns: 60));
        await storage.UploadAsync("broken.geojson", "{");
        Assert.Equal(2, await ScheduleAsync());
        var first = await storage.NextResultsAsync(Name);
        Assert.Equal(0, await ScheduleAsync());

        await storage.UploadAsync(Name, SampleMaps.Mixed(towns: 60, firstLake: "Lesser Lake"));
        Assert.Equal(1, await ScheduleAsync());
        var edited = await RecordAsync(await storage.NextResultsAsync(Name, after: first));
        Assert.InRange(edited.ReusedTiles, 1, edited.Tiles - 1);
        var expected = await ResultFiles.OfLabelAsync("map.geojson", SampleMaps.Mixed(towns: 60, firstLake: "Lesser Lake"),
            "--zoom", "10", "--bbox", "10,50,11,50.5", "--tile-size", "400", "--formats", "geojson", "--guidelines", folder["house.md"]);
        foreach (var (file, hash) in expected)
            Assert.Equal(hash, ResultFiles.Hash((await storage.Containers.ResultOf(edited, file).FindAsync(default)).Content.ToArray()));

        await storage.UploadAsync("a/maplabel.json", """{"zoom": 9, "formats": "geojson"}""");
        Assert.False(await EventAsync());
        Assert.Equal(1, await ScheduleAsync());
        var rescaled = await storage.NextResultsAsync(Name, after: edited.Id);

        WriteGuidelines(fontSize: 15);
        Assert.Equal(2, await ScheduleAsync());
        var last = await storage.NextResultsAsync(Name, after: rescaled);
        await Eventually.TrueAsync(async () => !await service.Records.ListWaiting(default).AnyAsync());
        Assert.NotEqual(InstanceState.Unknown, await engine.GetStateAsync(first, default));
        Assert.True(await storage.Containers.Scratch.Under(first, default).AnyAsync());

        var thrifty = new MapService(
            storage.Account, new ServiceSettings { KeepDays = 0, ReuseDays = 0 }, service.Host, NullLoggerFactory.Instance);
        Assert.Equal(0, await new Schedule(thrifty, engine).RunAsync(default));
        Assert.Empty(await storage.Containers.Scratch.Under("", default).ToListAsync());
        Assert.Empty(await storage.Containers.Cache.Under("work/", default).ToListAsync());
        Assert.Equal(InstanceState.Unknown, await engine.GetStateAsync(first, default));
        Assert.True(await storage.Containers.ResultOf(await RecordAsync(last), "labels.geojson").ExistsAsync());
    }

    [Fact]
    public async Task An_edit_to_an_uploaded_web_map_relabels_only_the_tiles_near_it()
    {
        await engine.StartWorkingAsync(new ActivityRunner(service));
        await storage.UploadAsync("a/maplabel.json", """{"zoom": "11-14"}""");
        await storage.UploadAsync(Name, SampleMaps.Mixed());
        Assert.True(await EventAsync());
        var first = await storage.NextResultsAsync(Name);

        await storage.UploadAsync(Name, SampleMaps.Mixed(firstLake: "Lesser Lake"));
        Assert.Equal(1, await ScheduleAsync());
        var edited = await RecordAsync(await storage.NextResultsAsync(Name, after: first));

        Assert.InRange(edited.ReusedTiles, 0.7 * edited.Tiles, edited.Tiles - 1);
        var expected = await ResultFiles.OfLabelAsync(
            "map.geojson", SampleMaps.Mixed(firstLake: "Lesser Lake"), "--zoom", "11-14", "--guidelines", folder["house.md"]);
        foreach (var (file, hash) in expected)
            Assert.Equal(hash, ResultFiles.Hash((await storage.Containers.ResultOf(edited, file).FindAsync(default)).Content.ToArray()));
    }

    [Fact]
    public async Task The_schedule_starts_a_job_that_was_recorded_just_before_a_crash_and_repeats_one_that_an_outage_ended()
    {
        var stranded = new JobRecord(JobRecord.NewId(), "map.geojson", 1, DateTimeOffset.UtcNow);
        await service.Records.AddWaitingAsync(stranded.Id, default);
        await service.Records.AddAsync(stranded, default);
        await storage.UploadAsync(Name, SampleMaps.Towns(10));
        await EventAsync();
        var upload = (await service.Records.ListAsync(null, 10, default)).Jobs.Single(job => job.Upload is not null);
        await new ActivityRunner(service).RecordFailureAsync(new Failure(new Job(upload.Id, 1), "Storage could not be reached."), default);

        Assert.Equal(1, await ScheduleAsync());

        Assert.Equal(InstanceState.Alive, await engine.GetStateAsync(stranded.Id, default));
    }

    private string WriteGuidelines(int fontSize) =>
        folder.Write("house.md", $"# Towns\n\nA town's name stands beside its dot.\n\n```json\n{{\"fontSize\": {fontSize}}}\n```\n");

    private Task<bool> EventAsync() => new UploadIntake(service, engine).OnUploadAsync(Name, default);

    private Task<int> ScheduleAsync() => new Schedule(service, engine).RunAsync(default);

    private Task<JobRecord> RecordAsync(string id) => service.Records.FindAsync(id, default);
}
