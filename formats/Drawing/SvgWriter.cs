using MapLabel.Engine.Text;
using MapLabel.Formats.Results;

namespace MapLabel.Formats.Drawing;

/// <summary>
/// Writes a picture as SVG. Each glyph's outline is defined once, so the file needs no font and looks the same everywhere.
/// </summary>
internal sealed class SvgWriter(Utf8Output svg)
{
    private readonly Dictionary<GlyphOutline, int> glyphIds = [];

    public static void Write(Picture picture, Stream output)
    {
        using var svg = new Utf8Output(output);
        new SvgWriter(svg).Write(picture);
    }

    /// <summary>An outline in the language of SVG paths, which the viewer's canvas reads too.</summary>
    public static void WritePathData(GlyphOutline outline, Utf8Output output)
    {
        foreach (var (command, points) in outline.Steps)
            output.Write(command).Numbers([.. points], decimals: 1);
    }

    private void Write(Picture picture)
    {
        svg.Write("<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\"");
        Attribute("width", picture.Width).Attribute("height", picture.Height);
        svg.Write(" viewBox=\"0 0 ").Numbers([picture.Width, picture.Height])
            .Write("\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n");
        svg.Write("<title>").XmlText(picture.Title).Write("</title>\n");
        WriteGlyphs(picture);
        svg.Write($"<rect width=\"100%\" height=\"100%\" fill=\"{picture.Background.Hex}\"/>\n");

        svg.Write("<g id=\"features\" fill-rule=\"evenodd\">\n");
        foreach (var layer in picture.Layers)
            WriteLayer(layer);
        svg.Write("</g>\n<g id=\"halos\" fill=\"none\">\n");
        foreach (var (index, label) in picture.Letterings.Index().Where(entry => entry.Item.HasHalo))
        {
            svg.Write("<use xlink:href=\"#t").Number(index).Write('"');
            Ink("stroke", label.Halo).Attribute("stroke-width", label.HaloStroke).Close();
        }

        svg.Write("</g>\n<g id=\"labels\" font-family=\"sans-serif\">\n");
        foreach (var (index, label) in picture.Letterings.Index())
            WriteLettering(label, index);
        svg.Write("</g>\n</svg>\n");
    }

    private void WriteGlyphs(Picture picture)
    {
        svg.Write("<defs>\n");
        foreach (var glyph in picture.Letterings.SelectMany(label => label.Runs).SelectMany(run => run.Glyphs))
        {
            if (!glyphIds.TryAdd(glyph.Outline, glyphIds.Count))
                continue;
            svg.Write("<path id=\"g").Number(glyphIds.Count - 1).Write("\" d=\"");
            WritePathData(glyph.Outline, svg);
            svg.Write("\"/>\n");
        }

        svg.Write("</defs>\n");
    }

    private void WriteLayer(PaintLayer layer)
    {
        var paint = layer.Paint;
        svg.Write("<g");
        Ink("fill", paint.Fill);
        if (paint.Stroke is not null)
            Ink("stroke", paint.Stroke).Attribute("stroke-width", paint.Width);
        if (paint.Dash > 0)
            svg.Write(" stroke-linecap=\"butt\" stroke-dasharray=\"").Numbers([paint.Dash, paint.Gap]).Write('"');
        svg.Write(">\n");
        foreach (var shape in layer.Shapes)
        {
            svg.Write("<path d=\"");
            foreach (var part in shape.Parts)
                svg.Write('M').Numbers(part).Write(shape.Closed ? "Z" : "");
            svg.Write("\"/>\n");
        }

        foreach (var disc in layer.Discs)
        {
            svg.Write("<circle");
            Attribute("cx", disc.X).Attribute("cy", disc.Y).Attribute("r", disc.Radius).Close();
        }

        svg.Write("</g>\n");
    }

    private void WriteLettering(Lettering label, int index)
    {
        svg.Write("<g role=\"img\" aria-label=\"").XmlText(label.Text).Write('"');
        Ink("fill", label.Color);
        svg.Write("><g id=\"t").Number(index).Write("\">");
        foreach (var run in label.Runs)
        {
            svg.Write("<g");
            Matrix(run.ToPicture).Write('>');
            foreach (var glyph in run.Glyphs)
            {
                svg.Write("<use xlink:href=\"#g").Number(glyphIds[glyph.Outline]).Write('"');
                Offset("x", glyph.X).Offset("y", glyph.Y);
                svg.Write("/>");
            }

            svg.Write("</g>");
        }

        svg.Write("</g>");
        foreach (var (text, place, width) in label.Lines)
        {
            svg.Write("<text fill-opacity=\"0\"");
            Attribute("font-size", label.FontSize).Attribute("textLength", width);
            Matrix(place with { C = -place.C, D = -place.D }).Write('>').XmlText(text).Write("</text>");
        }

        svg.Write("</g>\n");
    }

    private Utf8Output Matrix(Transform matrix) => svg.Write(" transform=\"matrix(")
        .Numbers([matrix.A, matrix.B, matrix.C, matrix.D], decimals: 7).Write(' ').Numbers([matrix.X, matrix.Y]).Write(")\"");

    private SvgWriter Ink(string name, Color? ink)
    {
        svg.Write($" {name}=\"{ink?.Hex ?? "none"}\"");
        return ink is { Alpha: < 255 } color ? Attribute($"{name}-opacity", color.Opacity) : this;
    }

    private SvgWriter Offset(string name, float value) => value == 0 ? this : Attribute(name, Math.Round(value));

    private SvgWriter Attribute(string name, double value)
    {
        svg.Write(' ').Write(name).Write("=\"").Number(value).Write('"');
        return this;
    }

    private void Close() => svg.Write("/>\n");
}
