using System.Numerics;
using Microsoft.Extensions.AI;
using OpenAI.Chat;

namespace MapLabel.Advisors.Language;

/// <summary>
/// Ollama drops what does not fit its context, and answers the rest. Only the count of tokens shows it.
/// </summary>
internal static class SilentTruncation
{
    /// <summary>No server holds less, so a smaller count means something else.</summary>
    private const int SmallestContext = 1024;

    /// <summary>Prose has about four, and figures have fewer.</summary>
    private const int MostCharactersPerToken = 7;

    /// <summary>
    /// Ollama cuts to its context or to half of it, give or take the few tokens that it always keeps.
    /// </summary>
    private const int KeptTokens = 4;

    public static bool Shows(Question question, ChatResponse response)
    {
        var read = response.Usage?.InputTokenCount ?? 0;
        if (read < SmallestContext - KeptTokens || response.RawRepresentation is not ChatCompletion completion)
            return false;

        var characters = question.System.Length + question.User.Length;
        var isOllama = completion.SystemFingerprint == "fp_ollama";
        var fillsContext = Enumerable.Range(-KeptTokens, 2 * KeptTokens + 1).Any(i => BitOperations.IsPow2(read + i));
        return characters > read * MostCharactersPerToken || (isOllama && fillsContext);
    }
}
