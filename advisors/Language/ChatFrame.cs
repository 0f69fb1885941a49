using System.Text.RegularExpressions;
using MapLabel.Advisors.Language.Jinja;

namespace MapLabel.Advisors.Language;

/// <summary>A run of a prompt, which is either a message's text or the template's own.</summary>
internal readonly record struct PromptPiece(string Text, bool IsMessage);

/// <summary>
/// What a model's chat template writes round the messages, with thinking switched off. The template never sees a
/// message's text, only a character that stands for it.
/// </summary>
/// <exception cref="TemplateException">From any member, if the template cannot be evaluated.</exception>
internal sealed partial class ChatFrame(string source, string beginToken, string endToken)
{
    /// <summary>A character for private use stands for the first message, and its successors for the others.</summary>
    private const char FirstStandIn = '\uF700';

    private readonly JinjaTemplate template = new(source);

    /// <summary>Up to where the model's answer begins.</summary>
    public List<PromptPiece> Prompt(IReadOnlyList<(string Role, string Text)> messages)
    {
        try
        {
            return Filled(Opened(messages), messages);
        }
        catch (TemplateException) when (messages is [("system", var system), ("user", var user), ..])
        {
            // Gemma 2 refuses a system message, and the first Phi-3 leaves it out.
            return Prompt([("user", $"{system}\n\n{user}"), .. messages.Skip(2)]);
        }
    }

    /// <summary>What follows the model's answer.</summary>
    public string Closing() => Render([("user", "?"), ("assistant", "?")], opensReply: false).Split(StandIn(1))[^1];

    [GeneratedRegex(@"<(?<tag>think|thought)>\s*\z")]
    private static partial Regex OpenThought();

    private static char StandIn(int message) => (char)(FirstStandIn + message);

    private static List<PromptPiece> Filled(string frame, IReadOnlyList<(string Role, string Text)> messages)
    {
        List<PromptPiece> pieces = [];
        var start = 0;
        for (var at = 0; at < frame.Length; at++)
        {
            var message = frame[at] - FirstStandIn;
            if (message < 0 || message >= messages.Count)
                continue;
            pieces.Add(new(frame[start..at], IsMessage: false));
            pieces.Add(new(messages[message].Text.Trim(), IsMessage: true));
            start = at + 1;
        }

        return [.. pieces, new(frame[start..], IsMessage: false)];
    }

    /// <summary>The white space round the text is kept, for the template to trim or not.</summary>
    private static Mapping MessageOf((string Role, string Text) message, int index)
    {
        var (role, text) = message;
        var before = text[..^text.TrimStart().Length];
        var after = text[(before.Length + text.Trim().Length)..];
        return new() { ["role"] = role, ["content"] = before + StandIn(index) + after };
    }

    /// <summary>
    /// A model that always thinks is told that it has, since the grammar lets it write only its answer.
    /// </summary>
    private string Opened(IReadOnlyList<(string Role, string Text)> messages)
    {
        var opened = Render(messages, opensReply: true);
        var answered = Render([.. messages, ("assistant", "?")], opensReply: false).Split(StandIn(messages.Count))[0];
        if (answered.StartsWith(opened, StringComparison.Ordinal) && !answered.AsSpan(opened.Length).IsWhiteSpace())
            return answered;
        var thought = OpenThought().Match(opened);
        return thought.Success ? $"{opened}\n</{thought.Groups["tag"]}>\n\n" : opened;
    }

    private string Render(IReadOnlyList<(string Role, string Text)> messages, bool opensReply)
    {
        var frame = template.Render(new Dictionary<string, object?>
        {
            ["messages"] = messages.Select(MessageOf).ToList<object?>(),
            ["add_generation_prompt"] = opensReply,
            ["bos_token"] = beginToken,
            ["eos_token"] = endToken,
            ["enable_thinking"] = false,
            ["thinking"] = false,
        });

        // Some templates move the system message to the last turn, and lose it once that is answered.
        var needed = opensReply ? Enumerable.Range(0, messages.Count) : [messages.Count - 1];
        return needed.All(message => frame.Contains(StandIn(message)))
            ? frame
            : throw new TemplateException("it leaves out a message");
    }
}
