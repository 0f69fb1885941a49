using MapLabel.Rendering.Results;

namespace MapLabel.Rendering.Drawing.Svg;

/// <summary>
/// Writes a picture as SVG. Each glyph's outline is defined once, so the file needs no font and
/// looks the same everywhere, unless its text is to be live.
/// </summary>
internal sealed class SvgWriter(Utf8Output svg, GlyphTable glyphs)
{
    private readonly LiveSvgText live = new(svg);
    private int written;

    public static void Write(Picture picture, Stream output)
    {
        using var svg = new Utf8Output(output);
        new SvgWriter(svg, new GlyphTable(picture)).Write(picture);
    }

    private void Write(Picture picture)
    {
        WriteHead(picture);
        if (picture.Page.HasLiveText)
            live.WriteFonts(picture.Letterings);
        else
            WriteGlyphs();
        svg.Write("<rect width=\"100%\" height=\"100%\""u8);
        svg.Write(" fill=\""u8).Write(picture.Background.Hex).Write("\"/>\n"u8);

        OpenLayer("features", "features").Write(" fill-rule=\"evenodd\">\n"u8);
        foreach (var layer in picture.Ground)
            WriteLayer(layer);
        svg.Write("</g>\n"u8);

        OpenLayer("labels", "labels").Write(" font-family=\"sans-serif\">\n"u8);
        foreach (var group in picture.Groups().Where(group => group.Letterings.Count > 0))
            WriteGroup(group, picture.Page.HasLiveText);
        svg.Write("</g>\n</svg>\n"u8);
    }

    /// <summary>Inkscape shows the label of a layer, and Illustrator its data-name or its id.</summary>
    private Utf8Output OpenLayer(string id, string name)
    {
        svg.Write("<g id=\""u8).Write(id).Write("\" inkscape:groupmode=\"layer\""u8);
        return svg.Write(" inkscape:label=\""u8).XmlText(name).Write("\" data-name=\""u8).XmlText(name).Write('"');
    }

    /// <summary>An id can hold few characters, so each of the others is spelt by its code.</summary>
    private static string IdOf(string layer) => "labels-" + string.Concat(
        layer.Select(sign => char.IsAsciiLetterOrDigit(sign) || sign == '-' ? $"{sign}" : $"_x{(int)sign:X2}_"));

    private void WriteGroup(LetteringGroup group, bool isLive)
    {
        OpenLayer(group.Layer is null ? "notes" : IdOf(group.Layer), group.Layer ?? "notes").Write(">\n"u8);
        group.Leaders().ForEach(WriteLayer);
        if (isLive)
            group.Letterings.ForEach(live.Write);
        else
            WriteOutlines(group.Letterings);
        svg.Write("</g>\n"u8);
    }

    private void WriteOutlines(List<Lettering> labels)
    {
        svg.Write("<g class=\"halos\" fill=\"none\">\n"u8);
        for (var i = 0; i < labels.Count; i++)
            WriteHalo(labels[i], written + i);

        svg.Write("</g>\n"u8);
        foreach (var label in labels)
            WriteLettering(label, written++);
    }

    private void WriteHead(Picture picture)
    {
        svg.Write("<svg xmlns=\"http://www.w3.org/2000/svg\""u8);
        svg.Write(" xmlns:xlink=\"http://www.w3.org/1999/xlink\""u8);
        svg.Write(" xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\""u8);
        svg.Attribute("width"u8, picture.Width);
        svg.Attribute("height"u8, picture.Height);
        svg.Write(" viewBox=\"0 0 "u8).Numbers([picture.Width, picture.Height]);
        svg.Write("\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n"u8);
        svg.Write("<title>"u8).XmlText(picture.Title).Write("</title>\n"u8);
    }

    private void WriteGlyphs()
    {
        svg.Write("<defs>\n"u8);
        for (var number = 0; number < glyphs.Count; number++)
        {
            svg.Write("<path id=\"g"u8).Number(number).Write("\" d=\""u8);
            glyphs.WritePathData(number, svg);
            svg.Write("\"/>\n"u8);
        }

        svg.Write("</defs>\n"u8);
    }

    private void WriteLayer(PaintLayer layer)
    {
        var paint = layer.Paint;
        svg.Write("<g"u8);
        svg.Ink("fill"u8, paint.Fill);
        if (paint.Stroke is { } stroke)
            svg.Stroke(stroke, paint.Width);
        if (paint.Dash > 0)
            WriteDashes(paint);
        svg.Write(">\n"u8);

        foreach (var shape in layer.Shapes)
            WriteShape(shape);
        foreach (var disc in layer.Discs)
            WriteDisc(disc);
        svg.Write("</g>\n"u8);
    }

    private void WriteShape(Shape shape)
    {
        svg.Write("<path d=\""u8);
        foreach (var part in shape.Parts)
            svg.Write('M').Numbers(part).Write(shape.Closed ? "Z"u8 : []);
        svg.Write("\"/>\n"u8);
    }

    private void WriteDisc(Disc disc)
    {
        svg.Write("<circle"u8);
        svg.Attribute("cx"u8, disc.X);
        svg.Attribute("cy"u8, disc.Y);
        svg.Attribute("r"u8, disc.Radius);
        svg.Write("/>\n"u8);
    }

    /// <summary>A halo strokes the group that holds the glyphs of each of the label's parts.</summary>
    private void WriteHalo(Lettering label, int number)
    {
        if (!label.HasHalo)
            return;
        foreach (var part in label.IsMixed ? label.Runs.Select(run => run.Part).Distinct() : [0])
        {
            svg.Write("<use xlink:href=\"#"u8);
            WriteId(number, part);
            svg.Stroke(label.Halo, label.HaloStrokeOf(part));
            svg.Write("/>\n"u8);
        }
    }

    private void WriteId(int number, int part)
    {
        svg.Write('t').Number(number);
        if (part > 0)
            svg.Write('-').Number(part);
        svg.Write('"');
    }

    /// <summary>The colour stands outside the group, since the halo would be filled with it too.</summary>
    private void WriteParts(Lettering label, int number)
    {
        svg.Write('>');
        foreach (var part in label.Runs.GroupBy(run => run.Part))
        {
            svg.Write("<g"u8);
            WritePart(label, number, part.Key, part);
            svg.Write("</g>"u8);
        }
    }

    /// <summary>Ends the open tag with the part's colour, and adds the group of its glyphs.</summary>
    private void WritePart(Lettering label, int number, int part, IEnumerable<GlyphRun> runs)
    {
        svg.Ink("fill"u8, label.ColorOf(part));
        svg.Write("><g id=\""u8);
        WriteId(number, part);
        svg.Write('>');
        foreach (var run in runs)
            WriteRun(run);
        svg.Write("</g>"u8);
    }

    private void WriteLettering(Lettering label, int number)
    {
        svg.Write("<g role=\"img\" aria-label=\""u8).XmlText(label.Text).Write('"');
        if (label.IsMixed)
            WriteParts(label, number);
        else
            WritePart(label, number, part: 0, label.Runs);
        foreach (var line in label.Lines)
            WriteUnseenText(line, label.FontSize);
        svg.Write("</g>\n"u8);
    }

    private void WriteRun(GlyphRun run)
    {
        svg.Write("<g"u8);
        svg.Transform(run.ToPicture);
        svg.Write('>');
        foreach (var glyph in run.Glyphs)
        {
            var number = glyphs.NumberOf(glyph.Outline);
            svg.Write("<use xlink:href=\"#g"u8).Number(number, decimals: 0).Write('"');
            if (glyph.X != 0)
                svg.Attribute("x"u8, glyph.X, decimals: 0);
            if (glyph.Y != 0)
                svg.Attribute("y"u8, glyph.Y, decimals: 0);
            svg.Write("/>"u8);
        }

        svg.Write("</g>"u8);
    }

    private void WriteUnseenText(TextLine line, double fontSize)
    {
        svg.Write("<text fill-opacity=\"0\""u8);
        svg.Attribute("font-size"u8, fontSize);
        svg.Attribute("textLength"u8, line.Width);

        // SVG sets text with y down.
        var place = line.ToPicture;
        svg.Transform(place with { C = -place.C, D = -place.D });
        svg.Write('>').XmlText(line.Text).Write("</text>"u8);
    }

    private void WriteDashes(Paint paint)
    {
        svg.Write(" stroke-linecap=\"butt\""u8);
        svg.Write(" stroke-dasharray=\""u8).Numbers([paint.Dash, paint.Gap]).Write('"');
    }
}
