using System.ClientModel;
using System.ClientModel.Primitives;
using System.Text;
using System.Text.Json.Nodes;
using MapLabel.Advisors.Language;
using OpenAI;
using OpenAI.Files;
using OpenAI.FineTuning;

// The SDK marks its fine-tuning client as experimental. Its version is pinned, and tests hold it to
// the service's protocol.
#pragma warning disable OPENAI001

namespace MapLabel.Advisors.Tuning;

/// <param name="Model">The tuned model's name, if the job succeeded.</param>
internal sealed record TuningResult(string Status, string? Model, string? Error);

/// <summary>
/// Submits and follows a supervised fine-tuning job, on OpenAI or on Azure OpenAI's v1 routes.
/// </summary>
internal sealed class HostedTuning(
    HostedEndpoint endpoint, Credentials credentials, TimeSpan pollInterval, Action<string> report)
{
    private const int Retries = 5;

    /// <summary>OpenAI sends it with 403, which otherwise means a wrong key.</summary>
    private const string ClosedCode = "training_not_available";

    // A file is checked in seconds, where a job takes many minutes.
    private const int FilePollsPerJobPoll = 4;

    /// <summary>Azure's tiers. The first is offered in every region, and may train outside it.</summary>
    public static IReadOnlyList<string> TrainingTypes { get; } = ["globalstandard", "standard", "developerTier"];

    public string TrainingType { get; init; } = TrainingTypes[0];

    /// <summary>Returns the job's id.</summary>
    public async Task<string> SubmitAsync(
        string trainingFile,
        string? validationFile,
        int epochs,
        int seed,
        CancellationToken cancellation)
    {
        var hyperparameters = new JsonObject { ["n_epochs"] = epochs };
        var request = new JsonObject
        {
            ["model"] = endpoint.Model,
            ["training_file"] = await UploadAsync(trainingFile, cancellation),
            ["suffix"] = "maplabel",
            ["seed"] = seed,
            ["method"] = new JsonObject
            {
                ["type"] = "supervised",
                ["supervised"] = new JsonObject { ["hyperparameters"] = hyperparameters },
            },
        };
        if (endpoint.IsAzure)
            request["trainingType"] = TrainingType;
        if (validationFile is not null)
            request["validation_file"] = await UploadAsync(validationFile, cancellation);

        // Never retried: a lost answer would start, and bill, a second job.
        var client = new FineTuningClient(SignIn(), Options(retries: 0));
        using var content = BinaryContent.Create(BinaryData.FromString(request.ToJsonString()));
        var options = Cancelling(cancellation);
        try
        {
            return (await client.FineTuneAsync(content, waitUntilCompleted: false, options)).JobId;
        }
        catch (ClientResultException error) when (ServerError.Of(error).Code == ClosedCode)
        {
            throw new Engine.InputException(
                $"{endpoint.Base}: the service is winding down fine-tuning, and takes no new job from you. "
                + "The uploaded files are still there. The manual's 'adapter' tunes a GGUF model instead.",
                error);
        }
    }

    /// <summary>Reports the job's events, oldest first and each once, until it has ended.</summary>
    public async Task<TuningResult> FollowAsync(string jobId, CancellationToken cancellation)
    {
        var client = new FineTuningClient(SignIn(), Options(Retries));
        var job = await client.GetJobAsync(jobId, cancellation);
        var seen = new HashSet<string>();
        while (true)
        {
            var state = BodyOf(job.GetRawResponse());
            // The service lists events from the newest, so paging stops at the first known one.
            var fresh = await job.GetEventsAsync(new GetEventsOptions(), cancellation)
                .TakeWhile(each => seen.Add(each.Id))
                .ToListAsync(cancellation);
            fresh.Reverse();
            fresh.ForEach(each => report(credentials.Redact(each.Message)));
            var status = $"{state["status"]}";
            if (status is "succeeded" or "failed" or "cancelled" or "canceled")
            {
                var model = (string?)state["fine_tuned_model"];
                return new TuningResult(status, model, (string?)state["error"]?["message"]);
            }
            await Task.Delay(pollInterval, cancellation);
            await job.UpdateStatusAsync(cancellation);
        }
    }

    // Azure refuses a job whose file it has not yet checked.
    private async Task<string> UploadAsync(string path, CancellationToken cancellation)
    {
        var files = new OpenAIFileClient(SignIn(), Options(Retries));
        var name = Path.GetFileName(path);
        var bytes = await File.ReadAllBytesAsync(path, cancellation);

        if (endpoint.IsAzure && !bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble))
            bytes = [.. Encoding.UTF8.Preamble, .. bytes];

        using var form = FormOf(name, bytes);
        var body = await form.ReadAsByteArrayAsync(cancellation);
        using var content = BinaryContent.Create(new BinaryData(body));
        var contentType = $"{form.Headers.ContentType}";
        var reply = await files.UploadFileAsync(content, contentType, Cancelling(cancellation));
        var file = BodyOf(reply.GetRawResponse());
        var id = $"{file["id"]}";
        report($"Uploaded {name} as {id}.");
        while ($"{file["status"]}" is "pending" or "running" or "notRunning")
        {
            await Task.Delay(pollInterval / FilePollsPerJobPoll, cancellation);
            reply = await files.GetFileAsync(id, Cancelling(cancellation));
            file = BodyOf(reply.GetRawResponse());
        }

        if ($"{file["status"]}" is not ("error" or "failed"))
            return id;
        var details = credentials.Redact($"{file["status_details"]}");
        throw new Engine.InputException($"{path}: the service refused the file. {details}");
    }

    /// <summary>
    /// The SDK's typed upload throws on Azure's states of a file, so the form is made here. Azure wants a type for the file's part,
    /// and a plain name in quotes.
    /// </summary>
    private static MultipartFormDataContent FormOf(string name, byte[] bytes)
    {
        var purpose = new ByteArrayContent("fine-tune"u8.ToArray());
        purpose.Headers.ContentDisposition = new("form-data") { Name = "\"purpose\"" };
        var file = new ByteArrayContent(bytes);
        file.Headers.ContentDisposition = new("form-data") { Name = "\"file\"", FileName = $"\"{name}\"" };
        file.Headers.ContentType = new("application/json");
        return [purpose, file];
    }

    private AuthenticationPolicy SignIn() => HostedChat.SignIn(endpoint, credentials);

    private OpenAIClientOptions Options(int retries)
    {
        var options = new OpenAIClientOptions
        {
            Endpoint = endpoint.Routes,
            RetryPolicy = new ClientRetryPolicy(retries),
        };
        options.AddPolicy(new AcceptCreated(), PipelinePosition.PerCall);
        return options;
    }

    private static RequestOptions Cancelling(CancellationToken cancellation) =>
        new() { CancellationToken = cancellation };

    private static JsonNode BodyOf(PipelineResponse response) => JsonNode.Parse(response.Content)!;

    /// <summary>
    /// Azure answers a new file or job with 201, which the SDK takes for a failure.
    /// </summary>
    private sealed class AcceptCreated : PipelinePolicy
    {
        private static readonly PipelineMessageClassifier Success =
            PipelineMessageClassifier.Create([200, 201]);

        public override void Process(
            PipelineMessage message, IReadOnlyList<PipelinePolicy> pipeline, int currentIndex)
        {
            message.ResponseClassifier = Success;
            ProcessNext(message, pipeline, currentIndex);
        }

        public override ValueTask ProcessAsync(
            PipelineMessage message, IReadOnlyList<PipelinePolicy> pipeline, int currentIndex)
        {
            message.ResponseClassifier = Success;
            return ProcessNextAsync(message, pipeline, currentIndex);
        }
    }
}
