using System.Collections.Concurrent;
using MapLabel.Advisors.Advice;
using MapLabel.Advisors.Guidelines;

namespace MapLabel.Advisors.Language;

/// <param name="Schema">The JSON Schema of the answer, or null for any one JSON object.</param>
internal sealed record Question(string System, string User, string? Schema)
{
    /// <summary>Room for an answer that is longer than the usual.</summary>
    public int? ReplyTokens { get; init; }
}

/// <summary>
/// Asks a model each question once. Answers that could be used are stored under a hash of the model
/// and the question; whatever else comes back is counted, and asked again by the next run.
/// </summary>
internal sealed class LanguageModel(
    LanguageSettings settings, IAdviceStore store, Credentials credentials) : IDisposable
{
    // Part of every hash, so that no release reads answers in a form that it does not know.
    private const string StoredForm = "answer-1";

    // Weights run to gigabytes, so pieces from all over the file stand for them.
    private const int SamplePieces = 256;
    private const int PieceBytes = 8192;

    private readonly Lazy<GuardedChat> chat = new(() => new GuardedChat(settings, credentials));
    private readonly Lazy<string> fingerprint = new(() => FingerprintOf(settings));
    private readonly ConcurrentDictionary<string, Lazy<Task<ChatReply>>> asked = [];

    /// <summary>Changes with the model, and not with how patiently it is asked.</summary>
    public string Fingerprint => fingerprint.Value;

    /// <param name="read">Reads an answer, or gives null for nonsense.</param>
    public async Task<T?> AskAsync<T>(
        Question question,
        Func<string, StageTally, T?> read,
        StageTally tally,
        CancellationToken cancellation)
        where T : class
    {
        var hash = HashOf(question);
        tally.Add("questions");
        if (await StoredReplyAsync(hash, cancellation) is { } known)
            return Read(known, read, tally);

        var reply = await CallOnceAsync(hash, question, cancellation);
        if (reply.TemplateWarning is { } warning)
            tally.Fault("guessedTemplates", warning);
        if (reply.Fault is null && Read(reply, read, new StageTally()) is not null)
        {
            // If another worker stored an answer first, that one holds for both.
            var first = await store.AddAsync(hash, reply.ToStored(), cancellation);
            reply = ChatReply.FromStored(first) ?? reply;
        }
        return Read(reply, read, tally);
    }

    /// <summary>
    /// Reads and counts a stored answer as <see cref="AskAsync"/> does. If there is none, it gives null, counts
    /// nothing and calls no model.
    /// </summary>
    public async Task<T?> FindStoredAsync<T>(
        Question question,
        Func<string, StageTally, T?> read,
        StageTally tally,
        CancellationToken cancellation)
        where T : class
    {
        if (await StoredReplyAsync(HashOf(question), cancellation) is not { } known)
            return null;
        tally.Add("questions");
        return Read(known, read, tally);
    }

    public void Dispose()
    {
        if (chat.IsValueCreated)
            chat.Value.Dispose();
    }

    private string HashOf(Question question) =>
        TextHash.Of(StoredForm, Fingerprint, question.System, question.User, question.Schema);

    private async Task<ChatReply?> StoredReplyAsync(string hash, CancellationToken cancellation) =>
        await store.FindAsync(hash, cancellation) is { } stored ? ChatReply.FromStored(stored) : null;

    // A stored answer counts with the tokens that it once cost, so that a report is the same after
    // a retry or a re-run.
    private static T? Read<T>(ChatReply reply, Func<string, StageTally, T?> read, StageTally tally)
        where T : class
    {
        tally.Add("inputTokens", reply.InputTokens);
        tally.Add("outputTokens", reply.OutputTokens);
        if (reply.Fault is var (name, cause))
        {
            tally.Fault(name, cause);
            if (reply.IsOutage)
                tally.NoteOutage();
            return null;
        }

        var answer = read(WithoutReasoning(reply.Text, tally), tally);
        if (answer is null)
            tally.Fault("unusableReplies", "the model's reply could not be understood");
        return answer;
    }

    // Two shops of one name ask the same question at the same time.
    private async Task<ChatReply> CallOnceAsync(
        string hash, Question question, CancellationToken cancellation)
    {
        var call =
            asked.GetOrAdd(hash, _ => new(() => chat.Value.SendAsync(question, cancellation)));
        try
        {
            return await call.Value;
        }
        catch (OperationCanceledException)
        {
            asked.TryRemove(KeyValuePair.Create(hash, call));
            throw;
        }
    }

    private static string WithoutReasoning(string reply, StageTally tally)
    {
        var (answer, hasLeaked) = Reasoning.Remove(reply);
        if (hasLeaked)
        {
            tally.Fault(
                "leakedReasoning",
                "the model's reasoning leaked into its reply, and only what followed it was used");
        }
        return answer;
    }

    private static string FingerprintOf(LanguageSettings settings)
    {
        if (!ServiceUrl.IsUrl(settings.Endpoint!))
            return TextHash.Of(SampleOf(settings.Endpoint), SampleOf(settings.Adapter));
        var hosted = HostedEndpoint.Parse(settings.Endpoint!, settings.Model);
        return TextHash.Of(hosted.Base.AbsoluteUri, hosted.Model);
    }

    private static string? SampleOf(string? path)
    {
        if (path is null)
            return null;
        using var file = File.OpenHandle(path);
        var length = RandomAccess.GetLength(file);
        var piece = new byte[PieceBytes];
        string PieceAt(int i)
        {
            var count = RandomAccess.Read(file, piece, length * i / SamplePieces);
            return Convert.ToBase64String(piece, 0, count);
        }
        return TextHash.Of(Enumerable.Range(0, SamplePieces).Select(PieceAt).Append($"{length}"));
    }
}
