using System.Globalization;

namespace MapLabel.Engine.Icons;

/// <summary>Reads the numbers and letters of an SVG attribute, which need no space between them.</summary>
internal sealed class SvgNumbers(string text)
{
    private int at;

    public bool IsAtEnd => Peek() is null;

    public bool IsAtLetter => Peek() is { } next && char.IsAsciiLetter(next);

    public static List<double> AllIn(string text)
    {
        List<double> all = [];
        for (var numbers = new SvgNumbers(text); !numbers.IsAtEnd;)
            all.Add(numbers.Number());
        return all;
    }

    public char Letter() => Peek() is null ? throw Fault() : text[at++];

    /// <summary>An arc's flags are single digits, so "011" is three numbers there.</summary>
    public bool Flag() => Peek() is '0' or '1' ? text[at++] == '1' : throw Fault();

    public double Number()
    {
        Peek();
        var start = at;
        Skip("+-");
        SkipDigits();
        if (Skip("."))
            SkipDigits();
        if (Skip("eE"))
        {
            Skip("+-");
            SkipDigits();
        }

        var isNumber = double.TryParse(text.AsSpan(start..at), NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && Math.Abs(number) < 1e9 ? number : throw Fault();
    }

    private char? Peek()
    {
        while (at < text.Length && (text[at] == ',' || char.IsWhiteSpace(text[at])))
            at++;
        return at < text.Length ? text[at] : null;
    }

    private bool Skip(string anyOf)
    {
        var isThere = at < text.Length && anyOf.Contains(text[at]);
        at += isThere ? 1 : 0;
        return isThere;
    }

    private void SkipDigits()
    {
        while (at < text.Length && char.IsAsciiDigit(text[at]))
            at++;
    }

    private FormatException Fault() => new($"a number is expected at character {at + 1} of '{text[..Math.Min(text.Length, 30)]}'");
}
