using System.Text.RegularExpressions;

namespace MapLabel.Advisors.Language.Jinja;

/// <summary>A symbol is an operator, a bracket or either end of a tag.</summary>
internal enum TokenKind { Text, Name, Number, Quoted, Symbol, End }

internal readonly record struct Token(TokenKind Kind, string Text);

/// <summary>Cuts a template into tokens, and trims round its tags as trim_blocks and lstrip_blocks do.</summary>
internal sealed partial class Lexer(string source)
{
    private readonly List<Token> tokens = [];
    private int at;

    public static List<Token> Read(string source)
    {
        var text = source.Replace("\r\n", "\n", StringComparison.Ordinal);
        return new Lexer(text.EndsWith('\n') ? text[..^1] : text).ReadAll();
    }

    [GeneratedRegex(@"\{(?<kind>[{%#])(?<trim>[-+]?)")]
    private static partial Regex Opening();

    [GeneratedRegex(@"\G\s*(?:-[%}]\}\s*|\+%\}|%\}\n?|\}\})")]
    private static partial Regex Closing();

    [GeneratedRegex(@"-#\}\s*|#\}\n?")]
    private static partial Regex CommentEnd();

    [GeneratedRegex("""
        \G\s*(?: (?<Name>[A-Za-z_]\w*)
               | (?<Number>[0-9]+(?:\.[0-9]+)?)
               | '(?<Quoted>(?>[^'\\]|\\.)*)' | "(?<Quoted>(?>[^"\\]|\\.)*)"
               | (?<Symbol>//|[=!<>]=|[-+*/%~<>=|.,:()\[\]{}]) )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Word();

    [GeneratedRegex("""\\(?:[ntrbfv\\'"]|u[0-9a-fA-F]{4}|x[0-9a-fA-F]{2})""")]
    private static partial Regex Escape();

    private List<Token> ReadAll()
    {
        while (Opening().Match(source, at) is { Success: true } opening)
        {
            var kind = opening.Groups["kind"].Value;
            tokens.Add(new(TokenKind.Text, TextBefore(opening)));
            at = opening.Index + opening.Length;
            if (kind == "#")
                Pass(CommentEnd(), "a comment never ends");
            else
                ReadTag("{" + kind, kind == "%" ? "%}" : "}}");
        }

        return [.. tokens, new(TokenKind.Text, source[at..]), new(TokenKind.End, "the end")];
    }

    private string TextBefore(Match opening)
    {
        var text = source[at..opening.Index];
        var trim = opening.Groups["trim"].Value;
        if (trim == "-")
            return text.TrimEnd();

        var unindented = text.TrimEnd(' ', '\t');
        var indentStart = at + unindented.Length;
        var beginsLine = indentStart == 0 || source[indentStart - 1] == '\n';
        return beginsLine && trim == "" && opening.Groups["kind"].Value != "{" ? unindented : text;
    }

    private void ReadTag(string start, string end)
    {
        tokens.Add(new(TokenKind.Symbol, start));

        // The braces that end two dictionaries do not end the tag.
        var openBraces = 0;
        while (openBraces > 0 || !Closing().IsMatch(source, at))
        {
            var word = Pass(Word(), "a tag cannot be read");
            var kind = Enum.GetValues<TokenKind>().First(each => word.Groups[$"{each}"].Success);
            var text = word.Groups[$"{kind}"].Value;
            if (kind == TokenKind.Quoted)
                text = Escape().Replace(text, escape => Regex.Unescape(escape.Value));
            if (kind == TokenKind.Symbol && text is "{" or "}")
                openBraces += text == "{" ? 1 : -1;
            tokens.Add(new(kind, text));
        }

        Pass(Closing(), "a tag never ends");
        tokens.Add(new(TokenKind.Symbol, end));
    }

    private Match Pass(Regex pattern, string fault)
    {
        var match = pattern.Match(source, at);
        if (!match.Success)
            throw new TemplateException($"{fault} in line {source.AsSpan(0, at).Count('\n') + 1}");
        at = match.Index + match.Length;
        return match;
    }
}
