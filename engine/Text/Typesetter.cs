using System.Collections.Concurrent;
using System.Globalization;
using System.Text;

namespace MapLabel.Engine.Text;

/// <summary>Measures and shapes single lines in one font and its fallbacks. It may be shared between threads.</summary>
/// <param name="findFace">The first font that has a character, or null.</param>
internal sealed class Typesetter(FontFace primary, Func<int, FontFace?> findFace)
{
    [ThreadStatic]
    private static LineShaper? shaper;

    [ThreadStatic]
    private static RecentLines<TextMetrics>? measured;

    [ThreadStatic]
    private static RecentLines<ShapedText>? shaped;

    private readonly ConcurrentDictionary<int, FontFace?> faces = new();

    public FontFace Primary => primary;

    /// <summary>Whether it sets text as <see cref="UnkernedFonts"/> says.</summary>
    public bool IsForGlyphRanges { get; init; }

    /// <summary>The fonts and scales of the parts that marks in the text stand for, from part 1 on.</summary>
    public IReadOnlyList<(Typesetter Fonts, double Scale)> Parts { get; init; } = [];

    private static LineShaper Shaper => shaper ??= new LineShaper();

    public Typesetter Of(int part) => part == 0 ? this : Parts[part - 1].Fonts;

    public double ScaleOf(int part) => part == 0 ? 1 : Parts[part - 1].Scale;

    /// <summary>The lines without marks. Where there are no parts, nothing is one.</summary>
    public IReadOnlyList<string> Plain(IReadOnlyList<string> lines) =>
        Parts.Count == 0 ? lines : PartMarks.Strip(lines);

    public TextMetrics Measure(string text) =>
        (measured ??= new()).Get(this, text, static (fonts, line) => Shaper.Shape(line, fonts));

    /// <summary>The ink that the lines of one label make room for.</summary>
    public LineInk InkOf(IReadOnlyList<string> lines)
    {
        var ink = Measure(lines[0]).Ink;
        for (var line = 1; line < lines.Count; line++)
            ink = ink.With(Measure(lines[line]).Ink);
        return ink;
    }

    /// <param name="levels">Its directions, where it is one line of a longer name.</param>
    public ShapedText Shape(string text, byte[]? levels = null) => levels is null
        ? (shaped ??= new()).Get(this, text, static (fonts, line) => Shaper.Keep(Shaper.Shape(line, fonts)))
        : Shaper.Keep(Shaper.Shape(text, this, levels));

    /// <summary>The text without the graphemes that no font has.</summary>
    public string Drawable(string text)
    {
        var kept = new StringBuilder();
        for (var graphemes = StringInfo.GetTextElementEnumerator(text); graphemes.MoveNext();)
            kept.Append(Measure(graphemes.GetTextElement()).HasMissingGlyph ? "" : graphemes.GetTextElement());
        return kept.ToString();
    }

    public FontFace? FaceFor(int codePoint) => faces.GetOrAdd(codePoint, findFace);
}
