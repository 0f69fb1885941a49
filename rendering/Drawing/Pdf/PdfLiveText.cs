using MapLabel.Engine.Text;
using MapLabel.Rendering.Results;
using static System.FormattableString;

namespace MapLabel.Rendering.Drawing.Pdf;

/// <summary>
/// Sets names in their real fonts, which are embedded with the glyphs that are used, so that a designer can edit them.
/// </summary>
internal sealed class PdfLiveText
{
    private const double Em = GlyphOutline.UnitsPerEm;

    /// <summary>For each font, what its glyphs stand for.</summary>
    private readonly OrderedDictionary<FontFace, SortedDictionary<uint, string>> fonts = [];

    /// <param name="takeInk">Sets the colour of a run.</param>
    public void Write(Lettering label, Utf8Output page, Action<GlyphRun> takeInk)
    {
        // Letters on a curve or in a column each have a line of their own, so a reader is told that they are one name.
        var isInPieces = label.Source.Placement.Curved || label.Source.IsColumn;
        page.Write(isInPieces ? $"/Span<</ActualText<FEFF{PdfFile.Utf16(label.Lines[0].Text)}>>>BDC BT\n" : "BT\n");
        foreach (var run in GlyphLayout.WithSources(label.Source).Runs())
        {
            takeInk(run);

            // A stretch is one string of glyphs on one baseline, in one font.
            for (var first = 0; first < run.Glyphs.Length;)
            {
                var lead = run.Glyphs[first];
                bool JoinsLead(PlacedGlyph glyph) => glyph.Y == lead.Y && glyph.Source!.Face == lead.Source!.Face;
                PlacedGlyph[] stretch = [.. run.Glyphs[first..].TakeWhile(JoinsLead)];
                WriteStretch(stretch, run.ToPicture.At(lead.X, lead.Y), page);
                first += stretch.Length;
            }
        }

        page.Write(isInPieces ? "ET EMC\n" : "ET\n");
    }

    /// <summary>Returns the entries of the page's font dictionary.</summary>
    public string AddFonts(PdfPart part) =>
        string.Concat(fonts.Select((font, index) => $"/L{index} {AddFont(part, font.Key, font.Value, index)}"));

    private static string AddFont(PdfPart part, FontFace face, SortedDictionary<uint, string> glyphs, int index)
    {
        var bytes = FontSubset.OfGlyphs(face, glyphs.Keys);
        var program = part.AddStream(
            face.HasCubicOutlines ? "/Subtype/OpenType" : $"/Length1 {bytes.Length}", content => content.Write(bytes));
        var (subtype, entry) = face.HasCubicOutlines
            ? ("/CIDFontType0", "/FontFile3")
            : ("/CIDFontType2/CIDToGIDMap/Identity", "/FontFile2");

        // Six capitals and a plus mark a subset.
        var tag = string.Concat($"{index:D6}".Select(digit => (char)('A' + digit - '0')));
        var plainName = face.PostScriptName.Where(sign => char.IsAsciiLetterOrDigit(sign) || sign == '-');
        var name = $"/{tag}+{string.Concat(plainName)}";
        var metrics = $"/Flags 4/FontBBox[-600 -400 2000 1100]/ItalicAngle {(face.IsItalic ? -12 : 0)}"
            + "/Ascent 900/Descent -250/CapHeight 700/StemV 80";
        var descriptor = part.Add($"<</Type/FontDescriptor/FontName{name}{metrics}{entry} {program}>>");

        var widths = string.Concat(glyphs.Keys.Select(glyph => Invariant($"{glyph}[{AdvanceOf(face, glyph)}]")));
        const string AnyGlyph = "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>";
        var font = part.Add(
            $"<</Type/Font/Subtype{subtype}/BaseFont{name}{AnyGlyph}/FontDescriptor {descriptor}/W[{widths}]>>");
        var texts = glyphs.Select(glyph => (glyph.Key, glyph.Value));
        var meanings = part.AddStream("", map => PdfMeanings.Write(texts, digits: 4, map));
        return part.Add(
            $"<</Type/Font/Subtype/Type0/BaseFont{name}/Encoding/Identity-H"
            + $"/DescendantFonts[{font}]/ToUnicode {meanings}>>");
    }

    private static double AdvanceOf(FontFace face, uint glyph) =>
        Math.Round(face.Font.GetHorizontalGlyphAdvance(glyph) * Em / face.UnitsPerEm);

    private void WriteStretch(PlacedGlyph[] glyphs, Transform place, Utf8Output page)
    {
        var face = glyphs[0].Source!.Face;
        fonts.TryAdd(face, []);
        page.Write($"/L{fonts.IndexOf(face)} 1 Tf ")
            .Numbers([place.A * Em, place.B * Em, place.C * Em, place.D * Em, place.X, place.Y], decimals: 4);
        page.Write(" Tm[");

        double pen = glyphs[0].X;
        foreach (var glyph in glyphs)
        {
            var (_, id, text) = glyph.Source!;
            if (fonts[face].GetValueOrDefault(id, "").Length == 0)
                fonts[face][id] = text;

            var back = Math.Round(pen - glyph.X);
            if (back != 0)
                page.Number(back);
            page.Write($"<{id:X4}>");
            pen += AdvanceOf(face, id) - back;
        }

        page.Write("]TJ\n");
    }
}
