using MapLabel.Advisors.Language;
using MapLabel.Advisors.Tuning;

namespace MapLabel.Training.Llama;

/// <summary>A prompt and its reply, as tokens.</summary>
internal sealed record TokenPair(int[] Prompt, int[] Reply)
{
    /// <summary>The reply's last token is only ever predicted.</summary>
    public int Length => Prompt.Length + Reply.Length - 1;

    public static TokenPair Of(InstructionPair pair, ChatTokens tokens) => new(
        [.. tokens.OfPrompt([("system", pair.System), ("user", pair.User)]).Select(token => (int)token)],
        [.. tokens.OfReply(pair.Reply).Select(token => (int)token)]);
}

/// <summary>Pairs in rows of one length. The padding comes last, where causal attention never looks.</summary>
internal sealed class TokenBatch
{
    public TokenBatch(IReadOnlyList<TokenPair> pairs)
    {
        Count = pairs.Count;
        Length = pairs.Max(pair => pair.Length);
        Context = PromptCache.ContextFor(pairs.Max(pair => pair.Prompt.Length) + RequestTerms.UsualTokens);
        Tokens = new long[Count * Length];
        List<long> asked = [];
        foreach (var (row, pair) in pairs.Index())
        {
            int[] read = [.. pair.Prompt, .. pair.Reply[..^1]];
            read.CopyTo(Tokens, row * Length);
            asked.AddRange(Enumerable.Range(row * Length + pair.Prompt.Length - 1, pair.Reply.Length).Select(at => (long)at));
        }

        AskedRows = [.. asked];
        Answers = [.. pairs.SelectMany(pair => pair.Reply).Select(token => (long)token)];
    }

    public int Count { get; }

    public int Length { get; }

    /// <summary>The size of the context in which a run would ask the longest prompt.</summary>
    public int Context { get; }

    public long[] Tokens { get; }

    /// <summary>The places in <see cref="Tokens"/> that a token of a reply follows. The loss is on these alone.</summary>
    public long[] AskedRows { get; }

    public long[] Answers { get; }

    /// <summary>Groups pairs of like length, so that little is padding and no batch of several has more than so many tokens.</summary>
    public static IEnumerable<List<T>> Group<T>(IEnumerable<T> items, Func<T, int> lengthOf, int mostTokens)
    {
        const double MostPadding = 1.3;
        List<T> group = [];
        foreach (var item in items.OrderBy(lengthOf))
        {
            var length = lengthOf(item);
            if (group.Count > 0 && ((group.Count + 1) * length > mostTokens || length > MostPadding * lengthOf(group[0])))
            {
                yield return group;
                group = [];
            }

            group.Add(item);
        }

        yield return group;
    }
}
