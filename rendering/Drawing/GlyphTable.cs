using MapLabel.Engine.Text;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Drawing;

/// <summary>
/// The outlines that a picture uses, numbered as they first appear, so that a file holds each once.
/// </summary>
internal sealed class GlyphTable
{
    private readonly Dictionary<GlyphOutline, int> numbers = [];
    private readonly List<GlyphOutline> outlines = [];

    public GlyphTable(Picture picture)
    {
        foreach (var run in picture.Letterings.SelectMany(label => label.Runs))
        {
            foreach (var glyph in run.Glyphs)
            {
                if (numbers.TryAdd(glyph.Outline, outlines.Count))
                    outlines.Add(glyph.Outline);
            }
        }
    }

    public int Count => outlines.Count;

    public int NumberOf(GlyphOutline outline) => numbers[outline];

    /// <summary>
    /// An outline in the language of SVG paths, which the viewer's canvas reads too.
    /// </summary>
    public void WritePathData(int number, Utf8Output output)
    {
        foreach (var (command, points) in outlines[number].Steps)
            output.Write(command).Numbers([.. points], decimals: 1);
    }
}
