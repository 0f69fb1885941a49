namespace MapLabel.Advisors.Language.Jinja;

/// <summary>The parsers' place among a template's tokens.</summary>
internal sealed class TokenReader(List<Token> tokens)
{
    private int at;

    public Token Next => tokens[at];

    /// <summary>Whether these names or symbols come next. Null stands for any name.</summary>
    public bool Sees(params string?[] words) =>
        at + words.Length < tokens.Count && words.Index().All(word => Is(tokens[at + word.Index], word.Item));

    public bool Takes(params string[] words)
    {
        var isSeen = Sees(words);
        if (isSeen)
            at += words.Length;
        return isSeen;
    }

    public string? TakeAny(string[] choices) => Array.Find(choices, choice => Takes(choice));

    public Token Take() => Next.Kind == TokenKind.End ? throw Unexpected() : tokens[at++];

    public string TakeName() => Next.Kind == TokenKind.Name ? Take().Text : throw Unexpected();

    public void Expect(params string[] words)
    {
        if (!Takes(words))
            throw Unexpected();
    }

    /// <summary>Reads items between commas, and the bracket that closes them.</summary>
    public List<T> ListUntil<T>(string bracket, Func<T> read)
    {
        List<T> items = [];
        while (!Takes(bracket))
        {
            items.Add(read());
            if (!Sees(bracket))
                Expect(",");
        }

        return items;
    }

    public TemplateException Unexpected() => new(Next.Kind switch
    {
        TokenKind.Name or TokenKind.Symbol => $"'{Next.Text}' is not understood where it stands",
        TokenKind.End => "it ends too early",
        _ => "a value is not understood where it stands",
    });

    private static bool Is(Token token, string? word) => word is null
        ? token.Kind == TokenKind.Name
        : token.Kind is TokenKind.Name or TokenKind.Symbol && token.Text == word;
}
