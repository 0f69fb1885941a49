using System.Text;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Text;

/// <summary>A stretch of text in one of its style's types. Part 0 is the label's own.</summary>
internal readonly record struct TextPiece(string Text, int Part);

/// <summary>
/// Mixed type travels inside the text: a mark says which part the characters after it belong to. Every line begins in
/// part 0, so that it can stand alone. The marks are control characters, and those of the data become spaces before
/// any text is set, so no name can forge one.
/// </summary>
internal static class PartMarks
{
    /// <summary>Beside the label's own type.</summary>
    public const int MostParts = Last - First;

    // None of them is white space.
    private const char First = '\u000E';
    private const char Last = '\u001F';

    public static bool AreIn(ReadOnlySpan<char> text) => text.HasAnyBetween(First, Last);

    /// <summary>Whether a label is in mixed type. Its short names and key numbers are not.</summary>
    public static bool AreIn(IReadOnlyList<string> lines, LabelStyle style) =>
        style.Parts.Count > 0 && lines.Any(line => AreIn(line));

    /// <summary>The plain text.</summary>
    public static string Strip(string text) => AreIn(text) ? Read(text).Plain : text;

    public static IReadOnlyList<string> Strip(IReadOnlyList<string> lines)
    {
        for (var i = 0; i < lines.Count; i++)
        {
            if (AreIn(lines[i]))
                return [.. lines.Select(Strip)];
        }

        return lines;
    }

    /// <summary>The plain text, and the part of each of its characters.</summary>
    public static (string Plain, byte[] Parts) Read(ReadOnlySpan<char> text)
    {
        var plain = new StringBuilder(text.Length);
        var parts = new List<byte>(text.Length);
        byte part = 0;
        foreach (var sign in text)
        {
            if (sign is >= First and <= Last)
            {
                part = (byte)(sign - First);
                continue;
            }

            plain.Append(sign);
            parts.Add(part);
        }

        return (plain.ToString(), [.. parts]);
    }

    /// <summary>The reverse of <see cref="Read"/>. Whatever looks like a mark in the text becomes a space.</summary>
    public static string Write(ReadOnlySpan<char> plain, ReadOnlySpan<byte> parts)
    {
        var text = new StringBuilder(plain.Length + 2);
        var current = 0;
        for (var i = 0; i < plain.Length; i++)
        {
            var part = plain[i] == '\n' ? 0 : parts[i];
            if (part != current)
                text.Append((char)(First + part));
            text.Append(plain[i] is >= First and <= Last ? ' ' : plain[i]);
            current = part;
        }

        return text.ToString();
    }

    /// <summary>The longest stretches in one type, in logical order.</summary>
    public static List<TextPiece> Split(string text)
    {
        var (plain, parts) = Read(text);
        List<TextPiece> pieces = [];
        for (int start = 0, end = 0; start < plain.Length; start = end)
        {
            while (end < plain.Length && parts[end] == parts[start])
                end++;
            pieces.Add(new TextPiece(plain[start..end], parts[start]));
        }

        return pieces;
    }

    public static string Join(IEnumerable<TextPiece> pieces)
    {
        var plain = new StringBuilder();
        List<byte> parts = [];
        foreach (var (text, part) in pieces)
        {
            plain.Append(text);
            parts.AddRange(Enumerable.Repeat((byte)part, text.Length));
        }

        return Write(plain.ToString(), [.. parts]);
    }

    /// <summary>The text with each piece rewritten.</summary>
    public static string Map(string text, Func<TextPiece, string> rewrite) =>
        Join(Split(text).Select(piece => piece with { Text = rewrite(piece) }));

    /// <summary>A stretch of the text with its marks. The indexes count plain characters.</summary>
    public static ReadOnlySpan<char> Slice(string text, int start, int end)
    {
        if (!AreIn(text))
            return text.AsSpan(start..end);
        var (plain, parts) = Read(text);
        return Write(plain.AsSpan(start..end), parts.AsSpan(start..end));
    }
}
