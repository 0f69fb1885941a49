using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tests.Guidelines;
using MapLabel.Advisors.Tests.Language;
using MapLabel.Advisors.Tuning;

namespace MapLabel.Advisors.Tests.Tuning;

public class HostedTuningTests
{
    [Theory]
    [InlineData("/v1", "/v1", "Authorization", "succeeded", "ft:base:maplabel", null)]
    [InlineData("/openai/deployments/x", "/openai/v1", "api-key", "failed", null, "Out of quota")]
    public async Task A_job_is_submitted_and_followed_to_its_end(
        string url, string routes, string header, string ending, string? model, string? error)
    {
        using var desk = new Desk { Environment = { [Credentials.ModelKeyName] = "secret" } };
        using var server = new LoopbackServer(new TuningService(routes, ending).Answer);
        var said = new List<string>();
        var tuning = new HostedTuning(
            HostedEndpoint.Parse(server.Url + url, "base"), new(desk.Environment.GetValueOrDefault), TimeSpan.Zero, said.Add);
        var pairs = desk.Write("train.jsonl", """{"messages": []}""");

        var result = await tuning.FollowAsync(
            await tuning.SubmitAsync(pairs, pairs, epochs: 5, seed: 7, default), default);

        Assert.Equal(new TuningResult(ending, model, error), result);
        Assert.Equal(Enumerable.Range(1, 12).Select(step => $"Step {step}"), said.Skip(2));
        Assert.All(server.Requests, request => Assert.EndsWith("secret", request.Headers[header]));
        var job = server.Requests.Single(request => request.Path.EndsWith("/jobs")).Json;
        Assert.Equal(("base", "file-1", 5),
            ((string)job["model"], (string)job["validation_file"], (int)job["method"]["supervised"]["hyperparameters"]["n_epochs"]));
    }

    [Fact]
    public async Task A_service_that_has_closed_its_tuning_is_not_taken_for_a_wrong_key()
    {
        using var desk = new Desk();
        var service = new TuningService("/v1", "succeeded");
        using var server = new LoopbackServer(request => request.Path.EndsWith("/jobs")
            ? new Response(403, new { error = new { code = "training_not_available", message = "No longer able." } })
            : service.Answer(request));
        var tuning =
            new HostedTuning(HostedEndpoint.Parse(server.Url, "base"), new(_ => null), TimeSpan.Zero, _ => { });
        var pairs = desk.Write("train.jsonl", """{"messages": []}""");

        var error =
            await Assert.ThrowsAsync<Engine.InputException>(() => tuning.SubmitAsync(pairs, null, 5, 7, default));

        Assert.Contains("winding down fine-tuning", error.Message);
    }
}
