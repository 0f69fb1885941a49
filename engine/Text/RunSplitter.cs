using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using HarfBuzzSharp;
using MapLabel.Engine.Text.Bidi;

namespace MapLabel.Engine.Text;

/// <summary>A stretch of text in one font, script, direction and part. Odd levels run right to left.</summary>
internal readonly record struct TextRun(int Start, int Length, FontFace Face, Script Script, byte Level, byte Part);

/// <summary>
/// Cuts a line into the runs that HarfBuzz can shape. Runs end only between graphemes, so marks keep their letter's font.
/// </summary>
internal sealed class RunSplitter
{
    private readonly List<TextRun> runs = [];

    /// <summary>The runs from left to right, valid until the next call.</summary>
    /// <param name="parts">That of each character, if the text is in mixed type.</param>
    public ReadOnlySpan<TextRun> Split(ReadOnlySpan<char> text, Typesetter typesetter, byte[]? levels, byte[]? parts)
    {
        runs.Clear();
        if (levels is null && parts is null && typesetter.Primary.Latin.Spell(text))
        {
            runs.Add(new TextRun(Start: 0, text.Length, typesetter.Primary, Script.Latin, Level: 0, Part: 0));
            return CollectionsMarshal.AsSpan(runs);
        }

        levels ??= BidiLevels.MayBeNeeded(text) ? BidiLevels.Of(text) : null;
        var script = FirstScript(text);
        for (int start = 0, length; start < text.Length; start += length)
        {
            length = StringInfo.GetNextTextElementLength(text[start..]);
            Rune.DecodeFromUtf16(text[start..], out var first, out var firstLength);
            var own = Scripts.Of(first.Value);
            var shared = own == Script.Common;
            script = shared ? script : own;
            var level = levels?[start] ?? 0;
            var part = parts?[start] ?? 0;
            var fonts = typesetter.Of(part);

            // Spaces and punctuation stay in the font before them, which keeps runs long and their weight even.
            var continues = shared && runs.Count > 0 && runs[^1].Level == level && runs[^1].Part == part;
            var before = continues ? runs[^1].Face : null;
            if (FaceFor(text.Slice(start, length), before, fonts) is not { } face)
            {
                length = firstLength;
                face = fonts.FaceFor(first.Value) ?? fonts.Primary;
            }

            Append(new TextRun(start, length, face, script, level, part));
        }

        var visual = CollectionsMarshal.AsSpan(runs);
        if (levels is not null)
            BidiLevels.Reorder(visual, run => run.Level);
        return visual;
    }

    private static Script FirstScript(ReadOnlySpan<char> text)
    {
        foreach (var rune in text.EnumerateRunes())
        {
            if (Scripts.Of(rune.Value) is var script && script != Script.Common)
                return script;
        }

        return Script.Common;
    }

    private static FontFace? FaceFor(ReadOnlySpan<char> grapheme, FontFace? preferred, Typesetter fonts)
    {
        if (preferred is not null && Covers(preferred, grapheme))
            return preferred;
        if (Covers(fonts.Primary, grapheme))
            return fonts.Primary;
        foreach (var rune in grapheme.EnumerateRunes())
        {
            if (!Scripts.NeedsNoGlyph(rune.Value) && fonts.FaceFor(rune.Value) is { } face && Covers(face, grapheme))
                return face;
        }

        return null;
    }

    private static bool Covers(FontFace face, ReadOnlySpan<char> grapheme)
    {
        foreach (var rune in grapheme.EnumerateRunes())
        {
            if (!Scripts.NeedsNoGlyph(rune.Value) && !face.Covers(rune.Value))
                return false;
        }

        return true;
    }

    private void Append(TextRun next)
    {
        if (runs.Count > 0 && runs[^1] is var last && last.Face == next.Face && last.Script == next.Script
            && last.Level == next.Level && last.Part == next.Part)
            runs[^1] = last with { Length = last.Length + next.Length };
        else
            runs.Add(next);
    }
}
