using System.Text;
using LLama;
using LLama.Native;
using MapLabel.Advisors.Language.Jinja;

namespace MapLabel.Advisors.Language;

/// <summary>
/// A chat as a GGUF model's tokens, by llama.cpp's tokenizer and the model's own template. Tuning and use both go
/// through here.
/// </summary>
internal sealed class ChatTokens
{
    public const string TemplateKey = "tokenizer.chat_template";

    // llama.cpp keeps the pointer, so the delegate must live as long as the process.
    private static readonly NativeLogConfig.LLamaLogCallback Silence = (_, _) => { };

    private readonly LLamaWeights model;
    private readonly string template;
    private readonly ChatFrame? frame;
    private readonly LLamaToken? endOfTurn;

    /// <param name="guessesFrame">Takes llama.cpp's guess at the template, as older adapters were tuned.</param>
    /// <exception cref="LocalModelException">The template can be neither evaluated nor guessed.</exception>
    public ChatTokens(LLamaWeights model, bool guessesFrame = false)
    {
        this.model = model;
        template = guessesFrame ? "" : model.Metadata.GetValueOrDefault(TemplateKey, "");
        try
        {
            frame = template == "" ? null : TriedFrame();
        }
        catch (TemplateException error)
        {
            TemplateFault = $"the model's chat template could not be evaluated ({error.Message})";
        }

        var closing = WithControls(frame?.Closing() ?? Guessed(["user", "assistant"], opensReply: false)[^1]);
        var ends = closing.Where(token => token.IsEndOfGeneration(model.Vocab));
        endOfTurn = ends.Cast<LLamaToken?>().FirstOrDefault() ?? model.Vocab.EOS;
    }

    /// <summary>What to tell the user if llama.cpp's guess had to stand in for the template.</summary>
    public string? Warning => TemplateFault is null ? null : $"{TemplateFault}, so llama.cpp's nearest format was used";

    private string? TemplateFault { get; }

    /// <summary>Loads llama.cpp, and keeps it from writing to standard error.</summary>
    public static void StartLibrary()
    {
        NativeLogConfig.llama_log_set(Silence);
        NativeApi.llama_empty_call();
    }

    /// <summary>Only the template may hold control tokens, so that a name cannot end a turn.</summary>
    public List<LLamaToken> OfPrompt(IReadOnlyList<(string Role, string Text)> messages)
    {
        if (frame is null)
            return Apart(GuessedPieces(messages));

        // A model has learned its prompts tokenized whole. That is safe if it makes no control token of a message.
        var pieces = frame.Prompt(messages);
        var apart = Apart(pieces);
        var whole = OfBeginning(string.Concat(pieces.Select(piece => piece.Text)));
        return whole.Where(IsSpecial).SequenceEqual(apart.Where(IsSpecial)) ? [.. whole] : apart;
    }

    /// <summary>What the model would have to write, up to the token that ends its turn.</summary>
    public List<LLamaToken> OfReply(string text)
    {
        // Some tokenizers put a space before any text, which a reply's grammar would refuse. A line break takes that space.
        var lead = OfText("\n");
        var led = OfText($"\n{text}");
        var written = led.AsSpan().StartsWith(lead) ? led[lead.Length..] : OfText(text);
        return endOfTurn is { } last ? [.. written, last] : [.. written];
    }

    /// <summary>A template never sees the messages' text, so one that serves once serves always.</summary>
    private ChatFrame TriedFrame()
    {
        var tried = new ChatFrame(template, TextOf(model.Vocab.BOS), TextOf(model.Vocab.EOS));
        tried.Prompt([("system", "?"), ("user", "?")]);
        tried.Closing();
        return tried;
    }

    private string[] Guessed(IEnumerable<string> roles, bool opensReply) => GuessedFrame.Of(model, roles, opensReply)
        ?? throw new LocalModelException(
            $"{TemplateFault ?? "llama.cpp does not know the model's chat template"}; serve it with llama-server");

    private List<PromptPiece> GuessedPieces(IReadOnlyList<(string Role, string Text)> messages)
    {
        List<PromptPiece> pieces = [];
        foreach (var (index, text) in Guessed(messages.Select(message => message.Role), opensReply: true).Index())
        {
            pieces.Add(new(text, IsMessage: false));
            if (index < messages.Count)
                pieces.Add(new(messages[index].Text, IsMessage: true));
        }

        return pieces;
    }

    private List<LLamaToken> Apart(List<PromptPiece> pieces) =>
    [
        .. OfBeginning(pieces[0].Text),
        .. pieces.Skip(1).SelectMany(piece => piece.IsMessage ? OfMessage(piece.Text) : WithControls(piece.Text)),
    ];

    /// <summary>Many templates write the first token themselves, and two of them harm a model.</summary>
    private LLamaToken[] OfBeginning(string text)
    {
        var isBegun = frame is not null && TextOf(model.Vocab.BOS) is { Length: > 0 } first
            && text.StartsWith(first, StringComparison.Ordinal);
        return model.Tokenize(text, add_bos: !isBegun, special: true, Encoding.UTF8);
    }

    /// <summary>
    /// llama.cpp finds tokens such as Qwen's &lt;think&gt; even in plain text, so they are spelt out.
    /// </summary>
    private IEnumerable<LLamaToken> OfMessage(string text) => OfText(text).SelectMany(
        token => IsControl(token) ? TextOf(token).EnumerateRunes().SelectMany(letter => OfText($"{letter}")) : [token]);

    private bool IsSpecial(LLamaToken token) =>
        IsControl(token) || token.GetAttributes(model.Vocab).HasFlag(LLamaTokenAttr.Unknown);

    private bool IsControl(LLamaToken token)
    {
        var attributes = token.GetAttributes(model.Vocab);
        if (!attributes.HasFlag(LLamaTokenAttr.UserDefined))
            return attributes.HasFlag(LLamaTokenAttr.Control);
        return TextOf(token) is ['<' or '[', .., '>' or ']'] text && template.Contains(text, StringComparison.Ordinal);
    }

    private string TextOf(LLamaToken? token) => model.Vocab.LLamaTokenToString(token, isSpecialToken: true) ?? "";

    private LLamaToken[] OfText(string text) => model.Tokenize(text, add_bos: false, special: false, Encoding.UTF8);

    private LLamaToken[] WithControls(string text) =>
        model.Tokenize(text, add_bos: false, special: true, Encoding.UTF8);
}
