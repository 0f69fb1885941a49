using System.Text;

namespace MapLabel.Advisors.Language.Jinja;

/// <summary>A template is faulty, needs what is not offered here, refuses its input, or does too much work.</summary>
internal sealed class TemplateException(string message, Exception? inner = null) : Exception(message, inner);

/// <summary>
/// The part of Jinja that models' chat templates use, with the settings that Hugging Face gives it. A template can
/// reach nothing but its variables, and its work is bounded.
/// </summary>
internal sealed class JinjaTemplate
{
    private const int LongestSource = 200_000;

    private readonly Statement body;

    /// <exception cref="TemplateException">The source cannot be read.</exception>
    public JinjaTemplate(string source)
    {
        if (source.Length > LongestSource)
            throw new TemplateException("it is too long");
        body = Guarded(() => new StatementParser(new TokenReader(Lexer.Read(source))).ReadAll());
    }

    /// <param name="variables">Each is one of the kinds that <see cref="Values"/> lists.</param>
    /// <exception cref="TemplateException">The template fails on these variables.</exception>
    public string Render(IReadOnlyDictionary<string, object?> variables) => Guarded(() =>
    {
        var scope = new Scope(new Budget());
        foreach (var (name, value) in Functions.All.Concat(variables))
            scope[name] = value;

        var output = new StringBuilder();
        body(scope, output);
        return output.ToString();
    });

    // Values are cast and indexed without checks, since any misuse is the same fault.
    private static T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InsufficientExecutionStackException error)
        {
            throw new TemplateException("it nests too deeply", error);
        }
        catch (Exception error) when (error
            is InvalidCastException or ArgumentException or ArithmeticException or FormatException
            or InvalidOperationException or IndexOutOfRangeException)
        {
            throw new TemplateException("it misuses a value", error);
        }
    }
}
