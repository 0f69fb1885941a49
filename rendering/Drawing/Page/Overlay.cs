using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;

namespace MapLabel.Rendering.Drawing.Page;

/// <summary>Collects what is drawn over a map or below it. It takes the map's px, with y up.</summary>
internal sealed class Overlay(FontLibrary fonts, double frameHeight)
{
    public static readonly Color Ink = 0x45413b;

    /// <summary>The map shows faintly through a plate.</summary>
    public static readonly Paint Plate = new(Color.White.Faded(0.88));

    public List<PaintLayer> Layers { get; } = [];

    public List<Lettering> Texts { get; } = [];

    /// <summary>The rectangles that are taken.</summary>
    public List<Rect> Taken { get; } = [];

    /// <summary>Zero, or less where the picture runs on below the frame.</summary>
    public double Bottom => Taken.Select(taken => taken.MinY).Append(0).Min();

    public static double[] RingOf(in Rect box) =>
        [box.MinX, box.MinY, box.MaxX, box.MinY, box.MaxX, box.MaxY, box.MinX, box.MaxY];

    public double WidthOf(string text, LabelStyle style) => fonts.For(style).Measure(text).Width * style.FontSize;

    /// <summary>Breaks a text at its spaces, so that each line is within a width if it can be.</summary>
    public List<string> Wrap(string text, LabelStyle style, double width)
    {
        List<string> lines = [];
        foreach (var word in text.Split(' '))
        {
            if (lines.Count > 0 && WidthOf($"{lines[^1]} {word}", style) <= width)
                lines[^1] += $" {word}";
            else
                lines.Add(word);
        }

        return lines;
    }

    public void AddPlate(in Rect box, Paint paint)
    {
        Taken.Add(box);
        Add(paint, closed: true, RingOf(box));
    }

    public void Add(Paint paint, bool closed, params double[][] parts) =>
        Layers.Add(new PaintLayer(paint, [ShapeOf(parts, closed)], []));

    public Shape ShapeOf(double[][] parts, bool closed)
    {
        double WithYDown(double value, int index) => index % 2 == 0 ? value : frameHeight - value;
        return new Shape([.. parts.Select(part => part.Select(WithYDown).ToArray())], closed);
    }

    /// <summary>One line, in smaller type if it would be too wide.</summary>
    public void WriteWithin(string line, in Rect room, TextAlign align, LabelStyle style)
    {
        const double Rounding = 1e-6;
        var share = room.Width() / WidthOf(line, style);
        Write([line], room, align, share < 1 - Rounding ? style with { FontSize = share * style.FontSize } : style);
    }

    public void Write(IReadOnlyList<string> lines, in Rect room, TextAlign align, LabelStyle style)
    {
        var box = new Box((room.MinX + room.MaxX) / 2, (room.MinY + room.MaxY) / 2, room.Width(), room.Height());
        var placement = new Placement
        {
            Lines = lines,
            FontSize = style.FontSize,
            X = box.X,
            Y = box.Y,
            Boxes = [box],
            Align = align,
        };
        Texts.Add(Lettering.Of(string.Join(' ', lines), placement, style, fonts, frameHeight));
    }
}
