using System.Runtime.CompilerServices;
using System.Text;
using static MapLabel.Advisors.Language.Jinja.Values;

namespace MapLabel.Advisors.Language.Jinja;

internal enum Flow { Onward, Continue, Break }

internal delegate Flow Statement(Scope scope, StringBuilder output);

/// <summary>Turns a template's text and tags into functions that write its output.</summary>
internal sealed class StatementParser(TokenReader tokens)
{
    private const string FilteredText = "(filtered)";

    private readonly ExpressionParser expressions = new(tokens);

    public Statement ReadAll() => ReadBlock();

    private static Statement Doing(Action<Scope> action) => (scope, _) =>
    {
        action(scope);
        return Flow.Onward;
    };

    private static Statement Writing(Expression value) => (scope, output) =>
    {
        output.Append(scope.Budget.Charge(Text(value(scope))));
        return Flow.Onward;
    };

    private static string OutputOf(Statement body, Scope scope)
    {
        var output = new StringBuilder();
        body(scope, output);
        return output.ToString();
    }

    private static Scope Assign(Scope scope, List<string> names, object? value)
    {
        var parts = names.Count == 1 ? [value] : Items(value);
        for (var i = 0; i < names.Count; i++)
            scope[names[i]] = parts[i];
        return scope;
    }

    private static Mapping LoopAt(List<object?> items, int index) => new()
    {
        ["index0"] = (long)index,
        ["index"] = index + 1L,
        ["revindex0"] = items.Count - index - 1L,
        ["revindex"] = (long)items.Count - index,
        ["length"] = (long)items.Count,
        ["first"] = index == 0,
        ["last"] = index == items.Count - 1,
        ["previtem"] = index > 0 ? items[index - 1] : Undefined,
        ["nextitem"] = index + 1 < items.Count ? items[index + 1] : Undefined,
    };

    /// <summary>Reads up to one of these tags, or with none to the template's end.</summary>
    private Statement ReadBlock(params string[] ends)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        List<Statement> statements = [];
        while (ends.Length == 0 ? tokens.Next.Kind != TokenKind.End : !ends.Any(end => tokens.Sees("{%", end)))
            statements.Add(ReadStatement());

        return (scope, output) =>
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            foreach (var statement in statements)
            {
                if (statement(scope, output) is not Flow.Onward and var flow)
                    return flow;
            }

            return Flow.Onward;
        };
    }

    /// <summary>Reads the end of a tag, what the tag encloses, and its closing tag.</summary>
    private Statement ReadBody(string end)
    {
        tokens.Expect("%}");
        var body = ReadBlock(end);
        tokens.Expect("{%", end, "%}");
        return body;
    }

    private Statement ReadStatement()
    {
        if (tokens.Takes("{{"))
            return Writing(Closed(expressions.Read(), "}}"));
        if (!tokens.Takes("{%"))
        {
            var text = tokens.Take().Text;
            return Writing(_ => text);
        }

        return tokens.TakeName() switch
        {
            "if" => ReadIf(),
            "for" => ReadFor(),
            "set" => ReadSet(),
            "macro" => ReadMacro(),
            "filter" => ReadFilter(),
            "generation" => ReadBody("endgeneration"),
            "break" => Closed<Statement>((_, _) => Flow.Break),
            "continue" => Closed<Statement>((_, _) => Flow.Continue),
            var name => throw new TemplateException($"the tag '{name}' is not known where it stands"),
        };
    }

    private T Closed<T>(T content, string end = "%}")
    {
        tokens.Expect(end);
        return content;
    }

    private Statement ReadIf()
    {
        var condition = Closed(expressions.Read());
        var body = ReadBlock("elif", "else", "endif");
        var otherwise = tokens.Takes("{%", "elif") ? ReadIf() : ReadElse("endif");
        return (scope, output) => IsTrue(condition(scope)) ? body(scope, output) : otherwise(scope, output);
    }

    private Statement ReadElse(string end)
    {
        if (tokens.Takes("{%", "else"))
            return ReadBody(end);
        tokens.Expect("{%", end, "%}");
        return (_, _) => Flow.Onward;
    }

    private Statement ReadFor()
    {
        var names = Closed(ReadNames(), "in");
        var source = expressions.ReadOr();
        var condition = Closed(tokens.Takes("if") ? expressions.Read() : _ => true);
        var body = ReadBlock("else", "endfor");
        var otherwise = ReadElse("endfor");
        return (scope, output) =>
        {
            var items = Items(source(scope)).FindAll(item => IsTrue(condition(Assign(scope.Inner(), names, item))));
            for (var i = 0; i < items.Count; i++)
            {
                var turn = Assign(scope.Inner(), names, items[i]);
                turn["loop"] = scope.Budget.Charge(LoopAt(items, i));
                if (body(turn, output) == Flow.Break)
                    break;
            }

            return items.Count == 0 ? otherwise(scope, output) : Flow.Onward;
        };
    }

    private Statement ReadSet()
    {
        var names = ReadNames();
        var member = tokens.Takes(".") ? tokens.TakeName() : null;
        var value = tokens.Takes("=") ? Closed(expressions.Read()) : ReadCaptured("endset");
        if (member is null)
            return Doing(scope => Assign(scope, names, value(scope)));

        return Doing(scope =>
        {
            var owner = scope[names[0]] as Mapping ?? throw new InvalidCastException();
            owner[member] = value(scope);

            // This finds a namespace that now holds itself.
            scope.Budget.Charge(owner);
        });
    }

    private Expression ReadCaptured(string end)
    {
        var body = ReadBody(end);
        return scope => OutputOf(body, scope.Inner());
    }

    private Statement ReadFilter()
    {
        var filtered = expressions.ReadFilter(scope => scope[FilteredText]);
        var text = ReadCaptured("endfilter");
        return Writing(scope => filtered(Assign(scope.Inner(), [FilteredText], text(scope))));
    }

    private Statement ReadMacro()
    {
        var name = Closed(tokens.TakeName(), "(");
        var parameters = tokens.ListUntil(
            ")", () => (Name: tokens.TakeName(), Default: tokens.Takes("=") ? expressions.Read() : _ => Undefined));
        var body = ReadBody("endmacro");
        return Doing(scope => scope[name] = new Function(arguments =>
        {
            var call = scope.Inner();
            foreach (var (place, parameter) in parameters.Index())
                call[parameter.Name] = arguments.Get(place, parameter.Name, parameter.Default(call));
            return OutputOf(body, call);
        }));
    }

    private List<string> ReadNames()
    {
        var isBracketed = tokens.Takes("(");
        List<string> names = [tokens.TakeName()];
        while (tokens.Takes(","))
            names.Add(tokens.TakeName());
        return isBracketed ? Closed(names, ")") : names;
    }
}
