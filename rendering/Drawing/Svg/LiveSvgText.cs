using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Engine.Text.Bidi;
using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Drawing.Svg;

/// <summary>Writes each name as one text element that a designer can edit, on a path where it follows a line.</summary>
internal sealed class LiveSvgText(Utf8Output svg)
{
    private int paths;

    /// <summary>
    /// The fonts, cut down to the map's characters, so that a browser shows the names as they were measured.
    /// </summary>
    public void WriteFonts(IEnumerable<Lettering> letterings)
    {
        OrderedDictionary<FontFace, SortedSet<int>> used = [];
        foreach (var source in letterings.Select(lettering => lettering.Source))
        {
            foreach (var face in FacesOf(source))
            {
                used.TryAdd(face, []);
                var characters = source.Typesetter.Plain(source.Placement.Lines)
                    .SelectMany(line => line.EnumerateRunes());
                used[face].UnionWith(characters.Select(rune => rune.Value));
            }
        }

        svg.Write("<style>\ntext{font-variant-ligatures:none;font-synthesis:none;white-space:pre}\n"u8);
        foreach (var (face, characters) in used)
        {
            var slant = face.IsItalic ? "italic" : "normal";
            var subset = Convert.ToBase64String(FontSubset.Of(face, characters));
            svg.Write($"@font-face{{font-family:'{FamilyOf(face)}';font-weight:{(int)face.Weight};");
            svg.Write($"font-style:{slant};");
            svg.Write("src:url(data:font/ttf;base64,"u8).Write(subset).Write(")}\n"u8);
        }

        svg.Write("</style>\n"u8);
    }

    public void Write(Lettering label)
    {
        var (placement, typesetter, _) = label.Source;
        var isRightToLeft = BidiLevels.IsRightToLeft(string.Join(' ', label.Lines.Select(line => line.Text)));
        if (label.IsOnPath && !label.Source.IsColumn)
            WritePath(label.Source);

        svg.Write("<text"u8);
        WriteFont(label, typesetter.Primary);
        if (typesetter.Primary.IsItalic)
            svg.Write(" font-style=\"italic\""u8);
        if (isRightToLeft)
            svg.Write(" direction=\"rtl\""u8);
        svg.Attribute("font-size"u8, placement.FontSize).Ink("fill"u8, label.Color);
        if (placement.LetterSpacing != 0)
            svg.Attribute("letter-spacing"u8, placement.LetterSpacing);
        if (label.HasHalo)
            svg.Stroke(label.Halo, 2 * label.HaloWidth).Write(" paint-order=\"stroke\""u8);

        if (label.Source.IsColumn)
            WriteColumn(label);
        else if (label.IsOnPath)
            WriteOnPath(label);
        else
            WriteLines(label, isRightToLeft);
        svg.Write("</text>\n"u8);
    }

    private void WriteFont(Lettering label, FontFace primary)
    {
        var families = FacesOf(label.Source).Prepend(primary).Select(FamilyOf).Distinct();
        svg.Write($" font-family=\"'{string.Join("','", families)}',sans-serif\"");
        svg.Write($" font-weight=\"{(int)primary.Weight}\"");
    }

    /// <summary>Each part that is not in the label's own type is a span.</summary>
    private void WriteWords(Lettering label, string words)
    {
        foreach (var (text, part) in label.Parts.Count > 0 ? PartMarks.Split(words) : [new(words, Part: 0)])
        {
            if (part == 0)
            {
                svg.XmlText(text);
                continue;
            }

            var (face, color) = (label.Source.Typesetter.Of(part).Primary, label.ColorOf(part));
            svg.Write("<tspan"u8);
            WriteFont(label, face);
            svg.Write($" font-style=\"{(face.IsItalic ? "italic" : "normal")}\"");
            svg.Attribute("font-size"u8, label.SizeOf(part));
            svg.Write($" fill=\"{color.Hex}\"").Attribute("fill-opacity"u8, color.Opacity);
            svg.Write('>').XmlText(text).Write("</tspan>"u8);
        }
    }

    private static IEnumerable<FontFace> FacesOf(TextSource source) =>
        source.Placement.Lines
            .SelectMany(line => source.Typesetter.Shape(line).Glyphs)
            .Select(glyph => glyph.Face)
            .Distinct();

    /// <summary>A font's name is its maker's text, and stands in a style sheet.</summary>
    private static string FamilyOf(FontFace face) =>
        string.Concat(face.Family.Where(sign => char.IsLetterOrDigit(sign) || sign is ' ' or '-' or '_'));

    /// <summary>
    /// The baseline, and an em more at each end, since letters that overrun their path are not drawn.
    /// </summary>
    private void WritePath(TextSource source)
    {
        var (placement, typesetter, frameHeight) = source;
        var boxes = placement.Boxes;
        var em = placement.FontSize * typesetter.Measure(placement.Lines[0]).Scale;
        var drop = GlyphLayout.WithSources(source).Drop();
        void Spot(Box box, double along)
        {
            var x = box.X + along * box.Cos + drop * box.Sin;
            var y = box.Y + along * box.Sin - drop * box.Cos;
            svg.Numbers([x, frameHeight - y]).Write(' ');
        }

        svg.Write("<path id=\"p"u8).Number(++paths).Write("\" fill=\"none\" d=\"M"u8);
        Spot(boxes[0], -boxes[0].Width / 2 - em);
        foreach (var box in boxes)
        {
            Spot(box, -box.Width / 4);
            Spot(box, box.Width / 4);
        }

        Spot(boxes[^1], boxes[^1].Width / 2 + em);
        svg.Write("\"/>\n"u8);
    }

    private void WriteOnPath(Lettering label)
    {
        svg.Write(" text-anchor=\"middle\">"u8);
        svg.Write("<textPath startOffset=\"50%\" xlink:href=\"#p"u8).Number(paths).Write("\">"u8);
        WriteWords(label, label.Source.Placement.Lines[0]);
        svg.Write("</textPath>"u8);
    }

    /// <summary>Editors differ on vertical text along a path, so each character is given its place.</summary>
    private void WriteColumn(Lettering label)
    {
        svg.Write('>');
        foreach (var (text, place, _) in GlyphLayout.WithSources(label.Source).ColumnPieces())
        {
            svg.Write("<tspan"u8).Attribute("x"u8, place.X).Attribute("y"u8, place.Y);
            svg.Attribute("rotate"u8, double.RadiansToDegrees(Math.Atan2(place.B, place.A))).Write('>');
            WriteWords(label, text);
            svg.Write("</tspan>"u8);
        }
    }

    /// <summary>Lines are anchored on the side that faces their point, so that an edit grows away from it.</summary>
    private void WriteLines(Lettering label, bool isRightToLeft)
    {
        var placement = label.Source.Placement;
        var share = placement.Align switch { TextAlign.Left => 0, TextAlign.Right => 1, _ => 0.5 };
        var anchor = share == 0.5 ? "middle" : share == 0 != isRightToLeft ? "start" : "end";
        var first = label.Lines[0].ToPicture;
        svg.Write($" text-anchor=\"{anchor}\"").Transform(first with { C = -first.C, D = -first.D }).Write('>');
        foreach (var (number, line) in label.Lines.Index())
        {
            // SVG spaces after the last letter too.
            var (right, down) = (line.ToPicture.X - first.X, line.ToPicture.Y - first.Y);
            var x = right * first.A + down * first.B + share * (line.Width + placement.LetterSpacing);
            svg.Write("<tspan"u8).Attribute("x"u8, x).Attribute("y"u8, -right * first.C - down * first.D).Write('>');
            WriteWords(label, placement.Lines[number]);
            svg.Write("</tspan>"u8);
        }
    }
}
