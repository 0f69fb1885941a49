using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Drawing.BaseMap;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Drawing;

/// <summary>The data credits. They take a corner that holds no label or symbol, or else a strip below the frame.</summary>
internal sealed record CreditPlate(PaintLayer Backing, Lettering Text, double PictureHeight)
{
    private const double Margin = 4;
    private const double LineHeight = 13;

    private static readonly LabelStyle Style = new() { FontSize = 10, Color = "#5c5850", HaloWidth = 0 };

    public static CreditPlate? Of(IReadOnlyList<string> credits, LabeledMap map, FontLibrary fonts)
    {
        if (credits.Count == 0)
            return null;
        var (scene, typesetter, text) = (map.Scene, fonts.For(Style), string.Join(" · ", credits));
        double WidthOf(string line) => typesetter.Measure(line).Width * Style.FontSize;
        var lines = Wrap(text, line => WidthOf(line) + 2 * Margin <= scene.Width);
        var (width, height) = (lines.Max(WidthOf) + 2 * Margin, lines.Count * LineHeight + Margin);

        var corner = Corners(scene, width, height).FirstOrDefault(place => IsFree(place, map));
        var plate = corner ?? new Envelope(0, scene.Width, -height, 0);
        var box = new Box(plate.MaxX - width / 2, plate.Centre.Y, width - 2 * Margin, height - Margin);
        var placement =
            new Placement { Lines = lines, FontSize = Style.FontSize, X = box.X, Y = box.Y, Boxes = [box], Align = TextAlign.Right };

        var (top, bottom) = (scene.Height - plate.MaxY, scene.Height - plate.MinY);
        var backing = new Shape([[plate.MinX, top, plate.MaxX, top, plate.MaxX, bottom, plate.MinX, bottom]], Closed: true);
        return new CreditPlate(
            new PaintLayer(new Paint(Color.White.Faded(corner is null ? 1 : 0.75)), [backing], []),
            Lettering.Of(text, placement, Style, fonts, scene.Height),
            Math.Max(scene.Height, bottom));
    }

    private static List<string> Wrap(string text, Func<string, bool> fits)
    {
        var lines = new List<string>();
        foreach (var word in text.Split(' '))
        {
            if (lines.Count > 0 && fits($"{lines[^1]} {word}"))
                lines[^1] += $" {word}";
            else
                lines.Add(word);
        }

        return lines;
    }

    private static Envelope[] Corners(Scene scene, double width, double height) => width > scene.Width || height > scene.Height ? [] :
    [
        new(scene.Width - width, scene.Width, 0, height),
        new(0, width, 0, height),
        new(scene.Width - width, scene.Width, scene.Height - height, scene.Height),
        new(0, width, scene.Height - height, scene.Height),
    ];

    private static bool IsFree(Envelope place, LabeledMap map) =>
        !map.Labels.Any(label => Extent(label.Placement).Intersects(place))
        && !map.Scene.Features.Any(feature => SymbolPainter.MayShow(feature, map.Scene)
            && feature.Geometry.EnvelopeInternal.Distance(place) < feature.Style.SymbolRadius);

    private static Envelope Extent(Placement placement)
    {
        var extent = placement.Leader is { } leader ? new Envelope(leader.FromX, leader.ToX, leader.FromY, leader.ToY) : new Envelope();
        foreach (var box in placement.Boxes)
        {
            for (var corner = 0; corner < 4; corner++)
                extent.ExpandToInclude(box.Corner(corner).X, box.Corner(corner).Y);
        }

        return extent;
    }
}
