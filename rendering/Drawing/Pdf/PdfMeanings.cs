using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Drawing.Pdf;

/// <summary>Writes a ToUnicode map, which tells a reader the text behind each code of a font.</summary>
internal static class PdfMeanings
{
    public const int MostInBlock = 100;

    /// <param name="digits">The hexadecimal digits of a code.</param>
    public static void Write(IEnumerable<(uint Code, string Text)> meanings, int digits, Utf8Output map)
    {
        map.Write("/CIDInit/ProcSet findresource begin 12 dict begin ");
        map.Write("begincmap/CMapName/Names def/CMapType 2 def\n");
        map.Write($"1 begincodespacerange<{new string('0', digits)}><{new string('F', digits)}>endcodespacerange\n");
        foreach (var block in meanings.Where(meaning => meaning.Text.Length > 0).Chunk(MostInBlock))
        {
            map.Write($"{block.Length} beginbfchar\n");
            foreach (var (code, text) in block)
                map.Write($"<{$"{code:X}".PadLeft(digits, '0')}><{PdfFile.Utf16(text)}>\n");
            map.Write("endbfchar ");
        }

        map.Write("endcmap CMapName currentdict/CMap defineresource pop end end");
    }
}
