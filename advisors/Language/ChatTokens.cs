using System.Text;
using LLama;
using LLama.Native;

namespace MapLabel.Advisors.Language;

/// <summary>
/// A chat as a GGUF model's tokens, by llama.cpp's tokenizer and the model's own template. Tuning and use both go through here.
/// </summary>
internal sealed class ChatTokens(LLamaWeights model)
{
    /// <summary>Stands for a message's text while the chat template is applied.</summary>
    private const char Gap = '\u0001';

    // llama.cpp keeps the pointer, so the delegate must live as long as the process.
    private static readonly NativeLogConfig.LLamaLogCallback Silence = (_, _) => { };

    /// <summary>Loads llama.cpp, and keeps it from writing to standard error.</summary>
    public static void StartLibrary()
    {
        NativeLogConfig.llama_log_set(Silence);
        NativeApi.llama_empty_call();
    }

    /// <summary>Only the template may hold control tokens. The messages are tokenized apart, so that a name cannot end a turn.</summary>
    public List<LLamaToken> OfPrompt(IReadOnlyList<(string Role, string Text)> messages)
    {
        var frame = FrameOf(messages.Select(message => message.Role), opensReply: true);
        List<LLamaToken> tokens = [];
        for (var i = 0; i < frame.Length; i++)
        {
            tokens.AddRange(model.Tokenize(frame[i], add_bos: i == 0, special: true, Encoding.UTF8));
            if (i < messages.Count)
                tokens.AddRange(OfText(messages[i].Text));
        }

        return tokens;
    }

    /// <summary>What the model would have to write, up to the token that ends its turn.</summary>
    public List<LLamaToken> OfReply(string text)
    {
        // Some tokenizers put a space before any text, which a reply's grammar would refuse. A line break takes that space.
        var lead = OfText("\n");
        var led = OfText($"\n{text}");
        var written = led.AsSpan().StartsWith(lead) ? led[lead.Length..] : OfText(text);

        var closing = model.Tokenize(FrameOf(["user", "assistant"], opensReply: false)[^1], add_bos: false, special: true, Encoding.UTF8);
        var end = closing.Where(token => token.IsEndOfGeneration(model.Vocab)).Cast<LLamaToken?>().FirstOrDefault() ?? model.Vocab.EOS;
        return end is { } last ? [.. written, last] : [.. written];
    }

    private LLamaToken[] OfText(string text) => model.Tokenize(text, add_bos: false, special: false, Encoding.UTF8);

    private string[] FrameOf(IEnumerable<string> roles, bool opensReply)
    {
        var template = model.Metadata.ContainsKey("tokenizer.chat_template") ? new LLamaTemplate(model) : new LLamaTemplate("chatml");
        template.AddAssistant = opensReply;
        foreach (var role in roles)
            template.Add(role, $"{Gap}");
        return Encoding.UTF8.GetString(template.Apply()).Split(Gap);
    }
}
