using System.Globalization;
using System.Runtime.CompilerServices;
using static MapLabel.Advisors.Language.Jinja.Values;

namespace MapLabel.Advisors.Language.Jinja;

internal delegate object? Expression(Scope scope);

/// <summary>Turns expressions into functions of a scope, by recursive descent with Jinja's precedence.</summary>
internal sealed class ExpressionParser(TokenReader tokens)
{
    /// <summary>From the loosest to the tightest.</summary>
    private static readonly string[][] Precedence =
        [["==", "!=", "<", "<=", ">", ">=", "in"], ["+", "-"], ["~"], ["*", "/", "//", "%"]];

    private static readonly string[] WordsAfterTest = ["and", "or", "if", "else", "in", "not", "is"];

    private static readonly Expression Nothing = _ => null;

    public Expression Read()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var value = ReadOr();
        if (!tokens.Takes("if"))
            return value;

        var condition = ReadOr();
        var otherwise = tokens.Takes("else") ? Read() : _ => Undefined;
        return Charged(scope => IsTrue(condition(scope)) ? value(scope) : otherwise(scope));
    }

    /// <summary>Leaves an "if" that follows, which in a loop's head selects the items.</summary>
    public Expression ReadOr() => ReadLogic("or", () => ReadLogic("and", ReadNot));

    public Expression ReadFilter(Expression value)
    {
        var name = tokens.TakeName();
        var arguments = ArgumentsOf(tokens.Takes("(") ? ReadArguments() : []);
        return Charged(scope => Filters.Apply(name, value(scope), arguments(scope)));
    }

    private static Expression Charged(Expression expression) => scope =>
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return scope.Budget.Charge(expression(scope));
    };

    private static Func<Scope, Arguments> ArgumentsOf(List<(string? Name, Expression Value)> given) => scope =>
    {
        var arguments = new Arguments([], [], scope.Budget);
        foreach (var (name, value) in given)
        {
            if (name is null)
                arguments.Placed.Add(value(scope));
            else
                arguments.Named[name] = value(scope);
        }

        return arguments;
    };

    private Expression ReadLogic(string word, Func<Expression> readOperand)
    {
        var result = readOperand();
        while (tokens.Takes(word))
        {
            var (left, right) = (result, readOperand());
            var decisive = word == "or";
            result = Charged(scope => left(scope) is var first && IsTrue(first) == decisive ? first : right(scope));
        }

        return result;
    }

    private Expression ReadNot()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (!tokens.Takes("not"))
            return ReadOperators(level: 0);
        var operand = ReadNot();
        return Charged(scope => !IsTrue(operand(scope)));
    }

    private Expression ReadOperators(int level)
    {
        if (level == Precedence.Length)
            return ReadFiltered();

        var result = ReadOperators(level + 1);
        while ((level == 0 && tokens.Takes("not", "in") ? "not in" : tokens.TakeAny(Precedence[level])) is { } symbol)
        {
            var (left, right) = (result, ReadOperators(level + 1));
            result = Charged(scope => Operators.Apply(symbol, left(scope), right(scope)));
        }

        return result;
    }

    private Expression ReadFiltered()
    {
        var isNegative = tokens.Takes("-");
        var operand = ReadSuffixed();
        var result = isNegative ? scope => Operators.Apply("-", 0L, operand(scope)) : operand;
        while (tokens.TakeAny(["|", "is"]) is { } word)
            result = word == "|" ? ReadFilter(result) : ReadTest(result);
        return result;
    }

    private Expression ReadTest(Expression value)
    {
        var isDenied = tokens.Takes("not");
        var name = tokens.TakeName();
        var hasBareArgument = tokens.Next.Kind != TokenKind.Symbol && !WordsAfterTest.Any(word => tokens.Sees(word));
        var given = tokens.Takes("(") ? ReadArguments() : hasBareArgument ? [(null, ReadSuffixed())] : [];
        var arguments = ArgumentsOf(given);
        return Charged(scope => Filters.Test(name, value(scope), arguments(scope)) != isDenied);
    }

    private Expression ReadSuffixed()
    {
        var result = Charged(ReadAtom());
        while (tokens.TakeAny([".", "[", "("]) is { } symbol)
        {
            result = Charged(symbol switch
            {
                "." => ReadMember(result),
                "[" => ReadSubscript(result),
                _ => ReadCall(result),
            });
        }

        return result;
    }

    private Expression ReadMember(Expression owner)
    {
        if (tokens.Next.Kind == TokenKind.Number)
        {
            var index = ReadAtom();
            return scope => Member(owner(scope), index(scope));
        }

        var name = tokens.TakeName();
        if (!tokens.Takes("("))
            return scope => Member(owner(scope), name);
        var arguments = ArgumentsOf(ReadArguments());
        return scope => Methods.Call(owner(scope), name, arguments(scope));
    }

    private Expression ReadSubscript(Expression owner)
    {
        Expression ReadBound() => tokens.Sees(":") || tokens.Sees("]") ? Nothing : Read();

        var start = ReadBound();
        if (tokens.Takes("]"))
            return scope => Member(owner(scope), start(scope));

        tokens.Expect(":");
        var stop = ReadBound();
        var step = tokens.Takes(":") ? ReadBound() : Nothing;
        tokens.Expect("]");
        return scope => Slice(owner(scope), start(scope), stop(scope), step(scope));
    }

    private Expression ReadCall(Expression callee)
    {
        var arguments = ArgumentsOf(ReadArguments());
        return scope => callee(scope) is Function function
            ? function(arguments(scope))
            : throw new TemplateException("it calls a function that is not known");
    }

    private List<(string? Name, Expression Value)> ReadArguments() => tokens.ListUntil(")", () =>
    {
        var name = tokens.Sees(null, "=") ? tokens.TakeName() : null;
        if (name is not null)
            tokens.Expect("=");
        return (name, Read());
    });

    private Expression ReadAtom()
    {
        if (tokens.Takes("("))
            return ReadBracketed();
        if (tokens.Takes("["))
            return ListOf(tokens.ListUntil("]", Read));
        if (tokens.Takes("{"))
            return ReadMapping();
        if (tokens.Next.Kind == TokenKind.Symbol)
            throw tokens.Unexpected();

        var (kind, text) = tokens.Take();
        while (kind == TokenKind.Quoted && tokens.Next.Kind == TokenKind.Quoted)
            text += tokens.Take().Text;
        return (kind, text) switch
        {
            (TokenKind.Quoted, _) => _ => text,
            (TokenKind.Number, _) when text.Contains('.') => _ => double.Parse(text, CultureInfo.InvariantCulture),
            (TokenKind.Number, _) => _ => long.Parse(text, CultureInfo.InvariantCulture),
            (_, "true" or "True") => _ => true,
            (_, "false" or "False") => _ => false,
            (_, "none" or "None") => Nothing,
            _ => scope => scope[text],
        };
    }

    /// <summary>A tuple is taken for a list.</summary>
    private Expression ReadBracketed()
    {
        if (tokens.Takes(")"))
            return ListOf([]);
        var first = Read();
        if (tokens.Takes(")"))
            return first;
        tokens.Expect(",");
        return ListOf([first, .. tokens.ListUntil(")", Read)]);
    }

    private Expression ReadMapping()
    {
        var pairs = tokens.ListUntil("}", () =>
        {
            var key = Read();
            tokens.Expect(":");
            return (Key: key, Value: Read());
        });
        return scope =>
        {
            Mapping mapping = [];
            foreach (var (key, value) in pairs)
                mapping[key(scope)!] = value(scope);
            return mapping;
        };
    }

    private static Expression ListOf(List<Expression> items) => scope => items.ConvertAll(item => item(scope));
}
