using System.Text;
using MapLabel.Engine.Text.Bidi;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Drawing.Pdf;

/// <summary>
/// Makes names searchable. Each line's characters lie over its outlines, in fonts of blank glyphs.
/// </summary>
internal sealed class PdfTextLayer
{
    private const int FontCapacity = PdfMeanings.MostInBlock;

    /// <summary>In thousandths of an em. A line is then stretched to its true width.</summary>
    private const int GlyphWidth = 500;

    private readonly OrderedDictionary<Rune, int> codes = [];

    /// <param name="inFull">The name that the line abbreviates, if a search should find that.</param>
    public void Write(TextLine line, double fontSize, string? inFull, Utf8Output page)
    {
        var characters = LeftToRight(line.Text);
        if (characters.Length == 0 || line.Width <= 0)
            return;

        var (a, b, c, d, x, y) = line.ToPicture;
        var emWidth = line.Width / characters.Length / (GlyphWidth / 1000.0);
        page.Write("BT ").Numbers([a * emWidth, b * emWidth, c * fontSize, d * fontSize, x, y]);
        page.Write(" Tm");

        // Readers take slanting letters for separate lines, unless they are told that these are one text.
        var whole = BidiLevels.MayBeNeeded(line.Text) ? null : inFull ?? (b != 0 ? line.Text : null);
        page.Write(whole is null ? "" : $"/Span<</ActualText<FEFF{PdfFile.Utf16(whole)}>>>BDC");
        WriteCharacters(characters, page);
        page.Write(whole is null ? " ET\n" : " EMC ET\n");
    }

    /// <summary>Returns the entries of the page's font dictionary.</summary>
    public string AddFonts(PdfPart part)
    {
        var blank = part.AddStream("", glyph => glyph.Write($"{GlyphWidth} 0 0 0 0 0 d1"));
        var entries = new List<string>();
        foreach (var characters in codes.Keys.Chunk(FontCapacity))
            entries.Add($"/F{entries.Count} {AddFont(part, characters, blank)}");
        return string.Concat(entries);
    }

    /// <summary>Readers expect the order that is seen, and work out the logical one.</summary>
    private static Rune[] LeftToRight(string text)
    {
        var levels = BidiLevels.MayBeNeeded(text) ? BidiLevels.Of(text) : new byte[text.Length];
        var starts = Enumerable.Range(0, text.Length)
            .Where(index => Rune.TryGetRuneAt(text, index, out _))
            .ToArray();
        BidiLevels.Reorder<int>(starts, start => levels[start]);
        return Array.ConvertAll(starts, start => Rune.GetRuneAt(text, start));
    }

    private static string AddFont(PdfPart part, Rune[] characters, string blank)
    {
        var texts = characters.Select((sign, code) => ((uint)code, sign.ToString()));
        var meanings = part.AddStream("", map => PdfMeanings.Write(texts, digits: 2, map));
        var names = string.Concat(Enumerable.Repeat("/blank", characters.Length));
        var widths = string.Join(' ', Enumerable.Repeat(GlyphWidth, characters.Length));
        return part.Add(
            $"<</Type/Font/Subtype/Type3/FontBBox[0 -250 {GlyphWidth} 800]"
            + $"/FontMatrix[.001 0 0 .001 0 0]/CharProcs<</blank {blank}>>"
            + $"/Encoding<</Differences[0{names}]>>/FirstChar 0/LastChar {characters.Length - 1}"
            + $"/Widths[{widths}]/ToUnicode {meanings}>>");
    }

    /// <summary>One string for each stretch of characters that share a font.</summary>
    private void WriteCharacters(Rune[] characters, Utf8Output page)
    {
        int? current = null;
        foreach (var character in characters)
        {
            codes.TryAdd(character, codes.Count);
            var (font, code) = Math.DivRem(codes[character], FontCapacity);
            if (font != current)
            {
                if (current is not null)
                    page.Write(">Tj");
                page.Write($"/F{font} 1 Tf<");
                current = font;
            }

            page.Write($"{code:X2}");
        }

        page.Write(">Tj");
    }
}
