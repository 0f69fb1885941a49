
using System.Net;

using MapLabel.Workflow.Tests.Support;

namespace MapLabel.Workflow.Tests.Serving;

public sealed class ServeCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--urls", "http://0.0.0.0:0", "MAPLABEL_API_KEY")]
    [InlineData("--urls", "http://*:0", "MAPLABEL_API_KEY")]
    [InlineData("--urls", "http://127.0.0.1:0;http://[::]:0", "MAPLABEL_API_KEY")]
    [InlineData("--schedule", "daily", "--schedule")]
    [InlineData("--storage", "nonsense", "--storage")]
    public async Task An_open_address_without_a_key_and_other_bad_settings_exit_2(string option, string value, string expected)
    {
        var result = await MapLabelTool.RunAsync("serve", option, value, "--data", folder.Path);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error);
    }

    [Fact]
    public async Task Without_storage_it_runs_its_own_Azurite_keeps_its_jobs_and_wants_its_key()
    {
        const string Key = "a key of this test";
        string[] options = ["--data", folder.Path, $"MAPLABEL_API_KEY={Key}", "MAPLABEL_SCHEDULE=*/2 * * * * *"];
        using var first = await ServeProcess.StartAsync(options);
        Assert.Equal(HttpStatusCode.OK, (await first.Http.GetAsync("api/health")).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await first.Http.GetAsync("api/maps?code=wrong")).StatusCode);
        var id = await first.PostAsync(SampleMaps.Towns(5), $"formats=geojson&code={Key}");
        first.Http.DefaultRequestHeaders.Add("x-functions-key", Key);
        var results = await first.ResultsAsync(id);
        await Eventually.TrueAsync(() => first.SchedulePasses >= 2);

        Assert.Equal(0, await first.StopAsync());

        using var second = await ServeProcess.StartAsync(options);
        second.Http.DefaultRequestHeaders.Add("x-functions-key", Key);
        Assert.Equal(results, await second.ResultsAsync(id));
        Assert.DoesNotContain(first.Log, line => line.Contains(Key, StringComparison.Ordinal));
    }
}
