using System.Collections.Concurrent;

namespace MapLabel.Engine.Text;

/// <summary>Measures and shapes single lines in one font and its fallbacks. It may be shared between threads.</summary>
/// <param name="findFace">The first font that has a character, or null.</param>
internal sealed class Typesetter(FontFace primary, Func<int, FontFace?> findFace)
{
    [ThreadStatic]
    private static LineShaper? shaper;

    private readonly ConcurrentDictionary<int, FontFace?> faces = new();

    public FontFace Primary => primary;

    public bool Kerns { get; init; } = true;

    private static LineShaper Shaper => shaper ??= new LineShaper();

    public TextMetrics Measure(string text) => Measure(text.AsSpan());

    public TextMetrics Measure(ReadOnlySpan<char> text) => Shaper.Shape(text, this);

    public ShapedText Shape(string text) => Shaper.Keep(Shaper.Shape(text, this));

    public FontFace? FaceFor(int codePoint) => faces.GetOrAdd(codePoint, findFace);
}
