using System.ClientModel;
using System.Globalization;
using System.Text.Json;
using MapLabel.Engine;
using Microsoft.Extensions.AI;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace MapLabel.Advisors.Language;

/// <summary>A chat client behind a bound on calls in flight, a time limit, back-off and a circuit breaker.</summary>
internal sealed class GuardedChat : IDisposable
{
    // Room for a model that reasons a little first, within the 4,096 tokens that Ollama holds by default.
    private const int MaxOutputTokens = 1024;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(60);

    private readonly Credentials credentials;
    private readonly Lazy<IChatClient> client;
    private readonly SemaphoreSlim inFlight;
    private readonly CircuitBreaker breaker = new(TimeProvider.System);
    private readonly ResiliencePipeline patience;
    private volatile bool wantsPlainRequests;

    public GuardedChat(LanguageSettings settings, Credentials credentials)
    {
        this.credentials = credentials;
        var isHosted = ServiceUrl.IsUrl(settings.Endpoint!);
        client = new(() => isHosted
            ? HostedChat.Connect(HostedEndpoint.Parse(settings.Endpoint!, settings.Model), credentials)
            : new GgufChatClient(settings.Endpoint!, settings.Adapter));
        inFlight = new SemaphoreSlim(isHosted ? settings.Concurrency : 1);
        patience = new ResiliencePipelineBuilder()
            .AddRetry(new RetryStrategyOptions
            {
                MaxRetryAttempts = 4,
                Delay = TimeSpan.FromSeconds(0.5),
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                ShouldHandle = attempt => ValueTask.FromResult(MayPass(attempt.Outcome.Exception, attempt.AttemptNumber)),
                DelayGenerator = attempt => ValueTask.FromResult(WaitAskedFor(attempt.Outcome.Exception)),
            })
            .AddTimeout(TimeSpan.FromSeconds(settings.TimeoutSeconds))
            .Build();
    }

    public async Task<ChatReply> SendAsync(Question question, CancellationToken cancellation)
    {
        await inFlight.WaitAsync(cancellation);
        try
        {
            if (breaker.Refusal() is { } cause)
                return ChatReply.Failed("skippedByBreaker", cause);
            var response = await SendAsRichlyAsAllowedAsync(question, cancellation);
            breaker.Succeed();
            var reply = new ChatReply(response.Text, response.Usage?.InputTokenCount ?? 0, response.Usage?.OutputTokenCount ?? 0);
            return response.FinishReason != ChatFinishReason.Length ? reply
                : reply with { Fault = ("cutOffReplies", "the model's reply was cut off") };
        }
        catch (Exception error) when (error is not InputException && !cancellation.IsCancellationRequested)
        {
            // Whatever a server sends may break the SDK's parser in any way, and none of it may cost the map.
            var cause = Describe(error);
            breaker.Fail(cause);
            return ChatReply.Failed("failedCalls", cause);
        }
        finally
        {
            inFlight.Release();
        }
    }

    public void Dispose()
    {
        inFlight.Dispose();
        if (client.IsValueCreated)
            client.Value.Dispose();
    }

    // Some servers know no JSON Schema, and some models take no temperature or limit. The prompt alone must do for those.
    private async Task<ChatResponse> SendAsRichlyAsAllowedAsync(Question question, CancellationToken cancellation)
    {
        ChatMessage[] messages = [new(ChatRole.System, question.System), new(ChatRole.User, question.User)];
        var chat = client.Value;
        ValueTask<ChatResponse> Send(ChatOptions? options) =>
            patience.ExecuteAsync(async token => await chat.GetResponseAsync(messages, options, token), cancellation);
        try
        {
            if (!wantsPlainRequests)
            {
                return await Send(new ChatOptions
                {
                    Temperature = 0,
                    Seed = 1,
                    MaxOutputTokens = MaxOutputTokens,
                    ResponseFormat = ChatResponseFormat.ForJsonSchema(JsonElement.Parse(question.Schema), "answer"),
                    AdditionalProperties = new() { ["strict"] = true },
                });
            }
        }
        catch (ClientResultException error) when (error.Status is 400 or 422)
        {
        }
        var response = await Send(null);
        wantsPlainRequests = true;
        return response;
    }

    private static bool MayPass(Exception? error, int retries) => error is ClientResultException failed && failed.Status switch
    {
        429 or 503 => !(WaitAskedFor(error) > LongestWait),
        0 or 408 or 500 or 502 or 504 => retries == 0,
        _ => false,
    };

    private static TimeSpan? WaitAskedFor(Exception? error)
    {
        if ((error as ClientResultException)?.GetRawResponse()?.Headers is not { } headers)
            return null;
        if (headers.TryGetValue("retry-after-ms", out var text) && uint.TryParse(text, out var milliseconds))
            return TimeSpan.FromMilliseconds(milliseconds);
        if (headers.TryGetValue("Retry-After", out text) && uint.TryParse(text, out var seconds))
            return TimeSpan.FromSeconds(seconds);
        var isDate = DateTimeOffset.TryParseExact(text, "r", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        return isDate && date - DateTimeOffset.UtcNow is { Ticks: > 0 } wait ? wait : null;
    }

    private string Describe(Exception error) => error switch
    {
        ClientResultException failed => HostedChat.Describe(failed, credentials),
        TimeoutRejectedException => "the model did not answer in time (--llm-timeout)",
        Azure.Identity.AuthenticationFailedException => "the sign-in to Azure failed",
        LocalModelException => error.Message,
        _ => "the server's answer was not a chat completion",
    };
}
