using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using MapLabel.Orchestrations.Blobs;
using MapLabel.Workflow.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace MapLabel.Workflow.Tests.Serving;

public sealed class TransferTests
{
    private const int Blocks = 6;

    /// <summary>A small map in a large file, with features in its first block and its last.</summary>
    private static readonly string Map = SampleMaps.Towns(30)
        .Insert(SampleMaps.Towns(30).LastIndexOf("{\"type\":\"Feature\""), new string(' ', (Blocks - 1) * InputBlocks.BlockBytes));

    [Theory]
    [InlineData(DurableHost.Serve)]
    [InlineData(DurableHost.Functions)]
    public async Task Large_files_arrive_whole_in_one_request_or_in_blocks_that_survive_breaks(DurableHost host)
    {
        await using var storage = await TestStorage.StartAsync();
        using var serve = await storage.HostAsync(host);

        await SubmitWithBreaksAsync(serve);
        await SendByHandAsync(serve.Http);

        // Above the Functions host's own limit, and within the service's.
        using var large = await serve.Http.PostAsync("api/maps", new ByteArrayContent(new byte[105_000_000]));
        var id = (string)(await large.Content.ReadFromJsonAsync<JsonNode>())["id"];
        Assert.Equal(105_000_000, (await storage.Containers.InputOf(id).GetPropertiesAsync()).Value.ContentLength);
    }

    [Theory, InlineData(0), InlineData(16 << 20), InlineData(17_000_001)]
    public async Task A_result_of_several_blocks_replaces_the_old_one_only_when_it_is_whole(int length)
    {
        await using var storage = await TestStorage.StartAsync();
        var blob = (await storage.Account.CreateBlobContainerAsync("test")).Value.GetBlobClient("result");
        await blob.UploadAsync(BinaryData.FromString("old"));
        var bytes = new byte[length];
        new Random(1).NextBytes(bytes);

        await using var upload = new BlockUpload(blob, default);
        foreach (var some in bytes.Chunk(1 << 20))
            await upload.WriteAsync(some);
        Assert.Equal("old", (await blob.DownloadContentAsync()).Value.Content.ToString());
        await upload.CommitAsync(new());

        Assert.Equal(ResultFiles.Hash(bytes), ResultFiles.Hash((await blob.DownloadContentAsync()).Value.Content.ToArray()));
    }

    private static async Task SubmitWithBreaksAsync(ServeProcess serve)
    {
        using var folder = new TempFolder();
        var (stored, lineIsUp, puts) = (new System.Collections.Concurrent.ConcurrentQueue<string>(), false, 0);
        await using var line = await LoopbackServer.StartAsync(async context =>
        {
            // The first block is dropped once, the next two arrive, and then the line is down.
            var put = HttpMethods.IsPut(context.Request.Method) ? Interlocked.Increment(ref puts) : 0;
            if (put == 1 || (put > 3 && !lineIsUp))
            {
                context.Abort();
                return;
            }

            await RelayAsync(context, serve.Http);
            if (put > 0)
                stored.Enqueue(context.Request.Path);
        });
        string[] submit = ["submit", folder.Write("map.geojson", Map), "--url", line.Urls.Single(), "--out", folder["out"], "--formats",
            "geojson"];

        using (var broken = Process.Start(MapLabelTool.StartInfo(submit)))
        {
            await Eventually.TrueAsync(() => stored.Count == 2 && puts > 6);
            broken.Kill();
            await broken.WaitForExitAsync();
        }

        lineIsUp = true;
        var resumed = await MapLabelTool.RunAsync(submit);

        Assert.True(resumed.ExitCode == 0, resumed.Error);
        Assert.Contains($"Resuming, with {Blocks - 2} blocks", resumed.Error);
        Assert.Equal((Blocks, Blocks), (stored.Count, stored.Distinct().Count()));
        Assert.Equal(await ResultFiles.OfLabelAsync("map.geojson", Map, "--formats", "geojson"), ResultFiles.In(folder["out"]));
        Assert.Single((await serve.Http.GetFromJsonAsync<JsonNode>("api/maps"))["maps"].AsArray());
    }

    private static async Task SendByHandAsync(HttpClient http)
    {
        const string Town = "name,lon,lat\nAston,10,50\n";
        async Task<HttpStatusCode> PostAsync(string route) => (await http.PostAsync($"api/transfers{route}", null)).StatusCode;
        async Task<HttpStatusCode> PutAsync(string route, string text) =>
            (await http.PutAsync($"api/transfers{route}", new StringContent(text))).StatusCode;
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, await PostAsync("?bytes=200000001"));
        Assert.Equal(HttpStatusCode.BadRequest, await PostAsync("?bytes=9&zoom=high"));
        Assert.Equal(HttpStatusCode.BadRequest, await PostAsync("?bytes=-1"));
        Assert.Equal(HttpStatusCode.NotFound, await PutAsync($"/{new string('a', 32)}/0", Town));

        using var begun = await http.PostAsync($"api/transfers?name=town.csv&formats=geojson&bytes={Town.Length}", null);
        var id = (string)(await begun.Content.ReadFromJsonAsync<JsonNode>())["id"];

        Assert.Equal(HttpStatusCode.Conflict, await PostAsync($"/{id}"));
        Assert.Equal(HttpStatusCode.BadRequest, await PutAsync($"/{id}/0", Town + " "));
        Assert.Equal(HttpStatusCode.BadRequest, await PutAsync($"/{id}/1", Town));
        Assert.Equal(HttpStatusCode.NoContent, await PutAsync($"/{id}/0", Town));
        Assert.Equal((HttpStatusCode.Accepted, HttpStatusCode.Accepted), (await PostAsync($"/{id}"), await PostAsync($"/{id}")));
        Assert.Equal(HttpStatusCode.Conflict, await PutAsync($"/{id}/0", Town));
    }

    private static async Task RelayAsync(HttpContext context, HttpClient service)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        using var request = new HttpRequestMessage(
            new HttpMethod(context.Request.Method), $"{context.Request.Path}{context.Request.QueryString}");
        request.Content = body.Length > 0 ? new ByteArrayContent(body.ToArray()) : null;
        using var response = await service.SendAsync(request);
        context.Response.StatusCode = (int)response.StatusCode;
        if (response.StatusCode != HttpStatusCode.NoContent)
            await response.Content.CopyToAsync(context.Response.Body);
    }
}
