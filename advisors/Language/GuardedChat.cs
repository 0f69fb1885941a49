using System.ClientModel;
using System.Globalization;
using MapLabel.Advisors.Advice;
using MapLabel.Engine;
using Microsoft.Extensions.AI;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace MapLabel.Advisors.Language;

/// <summary>
/// A chat client behind a bound on calls in flight, a time limit, back-off and a circuit breaker.
/// </summary>
internal sealed class GuardedChat : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(60);

    private static readonly ChatReply LongPrompt =
        ChatReply.Failed("longPrompts", "a prompt was longer than the model's context");

    private static readonly ChatReply TruncatedPrompt = ChatReply.Failed(
        "longPrompts", "the server read only part of a prompt (for Ollama, raise OLLAMA_CONTEXT_LENGTH)");

    private readonly Credentials credentials;
    private readonly Lazy<IChatClient> client;
    private readonly SemaphoreSlim inFlight;
    private readonly CircuitBreaker breaker = new(TimeProvider.System);
    private readonly ResiliencePipeline patience;
    private readonly bool isHosted;
    private volatile RequestTerms accepted;

    public GuardedChat(LanguageSettings settings, Credentials credentials)
    {
        this.credentials = credentials;
        var endpoint = settings.Endpoint!;
        isHosted = ServiceUrl.IsUrl(endpoint);
        var hosted = isHosted ? HostedEndpoint.Parse(endpoint, settings.Model) : null;
        accepted = hosted is { IsOpenAi: false, IsAzure: false } ? RequestTerms.All : RequestTerms.Standard;
        client = new(() => hosted is not null
            ? HostedChat.Connect(hosted, credentials)
            : new GgufChatClient(endpoint, settings.Adapter));
        inFlight = new SemaphoreSlim(isHosted ? settings.Concurrency : 1);
        patience = new ResiliencePipelineBuilder()
            .AddRetry(new RetryStrategyOptions
            {
                MaxRetryAttempts = 4,
                Delay = TimeSpan.FromSeconds(0.5),
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                ShouldHandle = call => new(MayPass(call.Outcome.Exception, call.AttemptNumber)),
                DelayGenerator = call => new(WaitAskedFor(call.Outcome.Exception)),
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
            return SilentTruncation.Shows(question, response) ? TruncatedPrompt : ReplyOf(response);
        }
        catch (LongPromptException)
        {
            return LongPrompt;
        }
        catch (ClientResultException error) when (error.Status == 400 && RefusalOf(ServerError.Of(error)) is { } refusal)
        {
            // The server is well, and the next prompt may pass.
            breaker.Succeed();
            return refusal;
        }
        catch (Exception error)
            when (error is not InputException && !cancellation.IsCancellationRequested)
        {
            // Whatever a server sends may break the SDK's parser in any way, and none of it may
            // cost the map.
            var cause = Describe(error);
            breaker.Fail(cause);
            return ChatReply.Failed("failedCalls", cause) with { IsOutage = IsOutage(error) };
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

    private ChatReply ReplyOf(ChatResponse response)
    {
        var read = response.Usage?.InputTokenCount ?? 0;
        var written = response.Usage?.OutputTokenCount ?? 0;
        var warning = (client.Value as GgufChatClient)?.TemplateWarning;
        var reply = new ChatReply(response.Text, read, written) { TemplateWarning = warning };
        if (response.FinishReason == ChatFinishReason.ContentFilter)
            return reply with { Fault = ("filteredReplies", "the service's content filter withheld a reply") };
        if (response.FinishReason == ChatFinishReason.Length)
            return reply with { Fault = ("cutOffReplies", "the model's reply was cut off") };
        return reply;
    }

    private static ChatReply? RefusalOf(ServerError error) => error switch
    {
        { IsFiltered: true } => ChatReply.Failed("filteredPrompts", "the service's content filter refused a prompt"),
        { IsTooLong: true } => LongPrompt,
        _ => null,
    };

    private static bool IsOutage(Exception error) => error switch
    {
        ClientResultException failed => Outages.MayPass(failed.Status),
        _ => error is TimeoutRejectedException or Azure.Identity.AuthenticationFailedException,
    };

    private async Task<ChatResponse> SendAsRichlyAsAllowedAsync(Question question, CancellationToken cancellation)
    {
        ChatMessage[] messages = [new(ChatRole.System, question.System), new(ChatRole.User, question.User)];
        var chat = client.Value;
        var terms = accepted;
        while (true)
        {
            try
            {
                var options = terms.OptionsFor(question);
                var response = await patience.ExecuteAsync(
                    async token => await chat.GetResponseAsync(messages, options, token), cancellation);
                accepted = terms;
                var mayThinkLonger = isHosted && terms is { HasLimit: true, HasRoomToThink: false };
                if (!mayThinkLonger || !Reasoning.UsedUpLimit(response))
                    return response;
                terms = terms with { HasRoomToThink = true };
            }
            catch (ClientResultException error)
                when (error.Status is 400 or 422 && terms.After(ServerError.Of(error), question) is { } fewer)
            {
                terms = fewer;
            }
            catch (ClientResultException error) when (ServerError.Of(error).IsFiltered)
            {
                // A prompt reaches the filter only once its terms have passed.
                accepted = terms;
                throw;
            }
        }
    }

    /// <summary>
    /// A busy server is waited for. A broken or unreachable one gets one more try.
    /// </summary>
    private static bool MayPass(Exception? error, int retries)
    {
        if (error is not ClientResultException failed)
            return false;
        if (failed.Status is 429 or 503)
            return WaitAskedFor(error) is not { } wait || wait <= LongestWait;
        return retries == 0 && failed.Status is 0 or 408 or 500 or 502 or 504;
    }

    private static TimeSpan? WaitAskedFor(Exception? error)
    {
        if ((error as ClientResultException)?.GetRawResponse()?.Headers is not { } headers)
            return null;
        headers.TryGetValue("retry-after-ms", out var text);
        if (uint.TryParse(text, out var milliseconds))
            return TimeSpan.FromMilliseconds(milliseconds);
        headers.TryGetValue("Retry-After", out text);
        if (uint.TryParse(text, out var seconds))
            return TimeSpan.FromSeconds(seconds);
        var isDate = DateTimeOffset.TryParseExact(
            text, "r", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        var wait = date - DateTimeOffset.UtcNow;
        return isDate && wait > TimeSpan.Zero ? wait : null;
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
