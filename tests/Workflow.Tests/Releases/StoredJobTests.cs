using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Azure.Data.Tables;
using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Releases;

/// <summary>What holds for the account of every release.</summary>
public abstract class StoredJobTests(UpgradedService service)
{
    protected UpgradedService Service => service;

    [Fact]
    public Task A_job_that_was_just_accepted_completes_under_its_id_with_todays_labels() =>
        AssertHasTodaysLabelsAsync("accepted", "lots.geojson", "--crs", "pixels", "--formats", "geojson");

    [Fact]
    public async Task The_old_orchestrations_end_so_that_their_messages_do_not_come_back_for_ever()
    {
        const string Table = "maplabelInstances";
        var wereRunning = service.Dump.Tables[Table]
            .Where(row => row.GetProperty("RuntimeStatus").GetString() == "Running")
            .Select(row => row.GetProperty("PartitionKey").GetString())
            .ToList();
        var instances = new TableClient(service.Storage.Connection, Table);

        async Task<bool> HasEndedAsync(string id)
        {
            // The schedule purges an old history once it has ended.
            var row = await instances.GetEntityIfExistsAsync<TableEntity>(id, rowKey: "");
            return !row.HasValue || row.Value.GetString("RuntimeStatus") is "Completed" or "Failed";
        }

        Assert.NotEmpty(wereRunning);
        foreach (var id in wereRunning)
            await Eventually.TrueAsync(() => HasEndedAsync(id));
    }

    [Theory]
    [InlineData("completed", "completed")]
    [InlineData("completedUpload", "completed")]
    [InlineData("failedUpload", "failed")]
    [InlineData("canceled", "canceled")]
    public Task An_ended_job_is_described_as_it_was(string role, string status) =>
        AssertIsDescribedAsItWasAsync(role, status);

    [Theory]
    [InlineData("completed", "jobs", "results")]
    [InlineData("completedUpload", "labeled", "done/lots.geojson")]
    public Task A_completed_jobs_results_are_served_unchanged(string role, string container, string folder) =>
        AssertIsServedUnchangedAsync(role, container, folder);

    [Fact]
    public async Task A_failed_upload_keeps_its_cause_and_its_failure_file()
    {
        var id = service.IdOf("failedUpload");
        var name = $"broken/cut-off.geojson/{id}/failure.json";
        await ScheduleHasRunAsync();

        var job = await service.Serve.StatusAsync(id);

        Assert.Equal("input", (string)job["cause"]);
        Assert.Contains("the JSON ends too soon", (string)job["error"]);
        Assert.Equal(service.Dump.ContentOf("labeled", name), await ReadLabeledAsync(name));
    }

    [Fact]
    public async Task Every_job_is_still_listed_newest_first()
    {
        var oldJobs = service.OldJobs.AsObject().Select(role => role.Value);
        var oldIds = oldJobs.OrderByDescending(job => (DateTimeOffset)job["created"]).Select(job => (string)job["id"]).ToList();

        var list = await service.Serve.Http.GetFromJsonAsync<JsonNode>("api/maps");

        var listedIds = list["maps"].AsArray().Select(job => (string)job["id"]);
        Assert.Equal(oldIds, listedIds.Where(oldIds.Contains));
    }

    [Fact]
    public async Task A_new_release_labels_an_upload_again_and_goes_on_counting_in_latest_json()
    {
        var id = await service.Storage.NextResultsAsync("done/lots.geojson", after: service.IdOf("completedUpload"));

        var latest = await service.Storage.LatestAsync("done/lots.geojson");
        Assert.Equal(2, (int)latest["sequence"]);
        Assert.Equal(await LabelLikeAnUploadAsync("lots.geojson"), await service.Serve.ResultsAsync(id));
    }

    protected async Task AssertHasTodaysLabelsAsync(string role, string map, params string[] options)
    {
        var expected = await LabelAsync(map, options);

        Assert.Equal(expected, await service.Serve.ResultsAsync(service.IdOf(role)));
    }

    protected async Task AssertUploadHasTodaysLabelsAsync(string role, string map)
    {
        var id = service.IdOf(role);
        var expected = await LabelLikeAnUploadAsync(map);

        Assert.Equal(expected, await service.Serve.ResultsAsync(id));
        var labels = await ReadLabeledAsync($"half/{map}/{id}/labels.geojson");
        Assert.Equal(expected["labels.geojson"], ResultFiles.Hash(labels));
    }

    protected async Task AssertIsDescribedAsItWasAsync(string role, string status)
    {
        await ScheduleHasRunAsync();

        var job = await service.Serve.EndOfAsync(service.IdOf(role), status);

        // Later releases may say more.
        foreach (var (key, old) in service.OldJobs[role].AsObject())
            Assert.Equal((key, old?.ToJsonString()), (key, job[key]?.ToJsonString()));
    }

    protected async Task AssertIsServedUnchangedAsync(string role, string container, string folder)
    {
        var id = service.IdOf(role);
        string HashOf(string file) => ResultFiles.Hash(service.Dump.ContentOf(container, $"{folder}/{id}/{file}"));
        var files = service.OldJobs[role]["files"].AsArray().GetValues<string>();
        await ScheduleHasRunAsync();

        Assert.Equal(files.ToDictionary(file => file, HashOf), await service.Serve.ResultsAsync(id));
    }

    private Task<SortedDictionary<string, string>> LabelAsync(string map, string[] options) =>
        ResultFiles.OfLabelAsync(map, File.ReadAllText(service.Release.Given(map)), options);

    /// <summary>Spells out as options what the uploads' <c>maplabel.json</c> says.</summary>
    private async Task<SortedDictionary<string, string>> LabelLikeAnUploadAsync(string map)
    {
        using var folder = new TempFolder();
        var settings = JsonNode.Parse(File.ReadAllText(service.Release.Given("maplabel.json"))).AsObject();
        settings.Remove("formatVersion");

        string ValueOf(string key) => settings[key] switch
        {
            JsonObject file => folder.Write(key, file.ToJsonString()),
            JsonArray list => string.Join(',', list.GetValues<string>()),
            var plain => plain.ToString(),
        };

        var options = settings.SelectMany(setting => new[] { $"--{setting.Key}", ValueOf(setting.Key) });
        return await LabelAsync(map, [.. options]);
    }

    /// <summary>The schedule clears and rescues when the service starts, so only afterwards is an old job known to be safe.</summary>
    private Task ScheduleHasRunAsync()
    {
        return Eventually.TrueAsync(() => service.Serve.SchedulePasses > 0);
    }

    private async Task<byte[]> ReadLabeledAsync(string name)
    {
        var blob = await service.Storage.Account.GetBlobContainerClient("labeled").GetBlobClient(name).DownloadContentAsync();
        return blob.Value.Content.ToArray();
    }
}
