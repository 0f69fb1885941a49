using System.Runtime.CompilerServices;

namespace MapLabel.Advisors.Language.Jinja;

/// <summary>
/// Bounds the time and memory of one rendering. Every value that is computed costs its size, which pays for any step
/// that is linear in it. A step that multiplies sizes must ask first.
/// </summary>
internal sealed class Budget
{
    private const long Whole = 20_000_000;
    private const int CostOfValue = 16;

    private long left = Whole;

    public static void Allow(long size)
    {
        if (size > Whole)
            throw TooMuch();
    }

    public T Charge<T>(T value)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        left -= CostOfValue + (value is string text ? text.Length : 0);
        if (left < 0)
            throw TooMuch();

        IEnumerable<object?> parts = value switch
        {
            List<object?> list => list,
            Mapping mapping => mapping.Values,
            _ => [],
        };
        foreach (var part in parts)
            Charge(part);
        return value;
    }

    private static TemplateException TooMuch() => new("it does too much work");
}
