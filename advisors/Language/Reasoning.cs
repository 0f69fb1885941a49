using Microsoft.Extensions.AI;

namespace MapLabel.Advisors.Language;

/// <summary>
/// A model's thoughts, which a server may hide or leave in the reply, even without their opening tag.
/// </summary>
internal static class Reasoning
{
    private const string Start = "<think>";
    private const string End = "</think>";

    /// <summary>A reply may end inside its reasoning, whose numbers are no answer.</summary>
    public static (string Answer, bool HasLeaked) Remove(string reply)
    {
        var end = reply.LastIndexOf(End, StringComparison.OrdinalIgnoreCase);
        var thoughts = end < 0 ? "" : reply[..end].Trim();
        var answer = end < 0 ? reply : reply[(end + End.Length)..];
        var neverEnds = answer.Contains(Start, StringComparison.OrdinalIgnoreCase);
        return neverEnds ? ("", true) : (answer, thoughts is not ("" or Start));
    }

    /// <summary>
    /// The reply met its limit before its answer began, or spent most of its tokens on something else.
    /// </summary>
    public static bool UsedUpLimit(ChatResponse response)
    {
        var answer = Remove(response.Text).Answer;
        var isMostlyHidden = answer.Length < response.Usage?.OutputTokenCount;
        return response.FinishReason == ChatFinishReason.Length && (!answer.Contains('{') || isMostlyHidden);
    }
}
