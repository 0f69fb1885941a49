using System.Text;
using MapLabel.Engine.Text.Bidi;
using MapLabel.Formats.Results;

namespace MapLabel.Formats.Drawing.Pdf;

/// <summary>
/// Makes names searchable. Each line's characters lie over its outlines, in fonts whose glyphs are blank and half an em wide.
/// </summary>
internal sealed class PdfTextLayer
{
    private const int FontCapacity = 100; // The most entries in one block of a ToUnicode map.

    private readonly OrderedDictionary<Rune, int> codes = [];

    public void Write(TextLine line, double fontSize, Utf8Output page)
    {
        var characters = LeftToRight(line.Text);
        if (characters.Length == 0 || line.Width <= 0)
            return;
        var (a, b, c, d, x, y) = line.ToPicture;
        var wide = 2 * line.Width / characters.Length;
        page.Write("BT ").Numbers([a * wide, b * wide, c * fontSize, d * fontSize, x, y]).Write(" Tm");
        var font = -1;
        foreach (var character in characters)
        {
            codes.TryAdd(character, codes.Count);
            var (needed, code) = Math.DivRem(codes[character], FontCapacity);
            if (needed != font)
                page.Write(font < 0 ? "" : ">Tj").Write($"/F{needed} 1 Tf<");
            page.Write($"{code:X2}");
            font = needed;
        }

        page.Write(">Tj ET\n");
    }

    /// <summary>Returns the entries of the page's font dictionary.</summary>
    public string AddFonts(PdfFile file)
    {
        var blank = file.AddStream("", glyph => glyph.Write("500 0 0 0 0 0 d1"));
        return string.Concat(codes.Keys.Chunk(FontCapacity).Select((characters, index) => $"/F{index} {AddFont(file, characters, blank)}"));
    }

    /// <summary>PDF readers expect the order in which characters are seen, and work out the logical one themselves.</summary>
    private static Rune[] LeftToRight(string text)
    {
        var levels = BidiLevels.MayBeNeeded(text) ? BidiLevels.Of(text) : new byte[text.Length];
        var starts = Enumerable.Range(0, text.Length).Where(i => Rune.TryGetRuneAt(text, i, out _)).ToArray();
        BidiLevels.Reorder<int>(starts, start => levels[start]);
        return Array.ConvertAll(starts, start => Rune.GetRuneAt(text, start));
    }

    private static string AddFont(PdfFile file, Rune[] characters, string blank)
    {
        var meanings = file.AddStream("", map => map
            .Write("/CIDInit/ProcSet findresource begin 12 dict begin begincmap/CMapName/Names def/CMapType 2 def\n")
            .Write($"1 begincodespacerange<00><FF>endcodespacerange\n{characters.Length} beginbfchar\n")
            .Write(string.Concat(characters.Select((character, code) => $"<{code:X2}><{PdfFile.Utf16(character.ToString())}>\n")))
            .Write("endbfchar endcmap CMapName currentdict/CMap defineresource pop end end"));
        return file.Add($"<</Type/Font/Subtype/Type3/FontBBox[0 -250 500 800]/FontMatrix[.001 0 0 .001 0 0]/CharProcs<</blank {blank}>>"
            + $"/Encoding<</Differences[0{string.Concat(characters.Select(_ => "/blank"))}]>>/FirstChar 0/LastChar {characters.Length - 1}"
            + $"/Widths[{string.Join(' ', characters.Select(_ => 500))}]/ToUnicode {meanings}>>");
    }
}
