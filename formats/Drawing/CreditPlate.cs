using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using MapLabel.Formats.Drawing.BaseMap;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Drawing;

/// <summary>
/// The data credits. They take a corner that holds no label or symbol, or else a strip below the
/// frame.
/// </summary>
internal sealed record CreditPlate(PaintLayer Backing, Lettering Text, double PictureHeight)
{
    private const double Margin = 4;
    private const double LineHeight = 13;

    /// <summary>In a corner, the map shows faintly through the plate.</summary>
    private const double CornerOpacity = 0.75;

    private static readonly LabelStyle Style =
        new() { FontSize = 10, Color = "#5c5850", HaloWidth = 0 };

    public static CreditPlate? Of(IReadOnlyList<string> credits, LabeledMap map, FontLibrary fonts)
    {
        if (credits.Count == 0)
            return null;
        var scene = map.Scene;
        var typesetter = fonts.For(Style);
        double PlateWidth(string line) =>
            typesetter.Measure(line).Width * Style.FontSize + 2 * Margin;

        var text = string.Join(" · ", credits);
        var lines = Wrap(text, line => PlateWidth(line) <= scene.Width);
        var width = lines.Max(PlateWidth);
        var height = lines.Count * LineHeight + Margin;
        var corner = Array.Find(Corners(scene, width, height), place => IsFree(place, map));
        var plate = corner ?? new Envelope(0, scene.Width, -height, 0);

        var middleX = plate.MaxX - width / 2;
        var box = new Box(middleX, plate.Centre.Y, width - 2 * Margin, height - Margin);
        var lettering = Lettering.Of(text, FlushRight(lines, box), Style, fonts, scene.Height);
        var backing = Backdrop(plate, scene.Height, opacity: corner is null ? 1 : CornerOpacity);
        var pictureHeight = Math.Max(scene.Height, scene.Height - plate.MinY);
        return new CreditPlate(backing, lettering, pictureHeight);
    }

    private static Placement FlushRight(List<string> lines, Box box) => new()
    {
        Lines = lines,
        FontSize = Style.FontSize,
        X = box.X,
        Y = box.Y,
        Boxes = [box],
        Align = TextAlign.Right,
    };

    private static PaintLayer Backdrop(Envelope plate, double frameHeight, double opacity)
    {
        var top = frameHeight - plate.MaxY;
        var bottom = frameHeight - plate.MinY;
        double[] ring = [plate.MinX, top, plate.MaxX, top, plate.MaxX, bottom, plate.MinX, bottom];
        var paint = new Paint(Color.White.Faded(opacity));
        return new PaintLayer(paint, [new Shape([ring], Closed: true)], []);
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

    private static Envelope[] Corners(Scene scene, double width, double height)
    {
        if (width > scene.Width || height > scene.Height)
            return [];
        return
        [
            new(scene.Width - width, scene.Width, 0, height),
            new(0, width, 0, height),
            new(scene.Width - width, scene.Width, scene.Height - height, scene.Height),
            new(0, width, scene.Height - height, scene.Height),
        ];
    }

    private static bool IsFree(Envelope place, LabeledMap map)
    {
        bool HasSymbolThere(MapFeature feature) => SymbolPainter.MayShow(feature, map.Scene)
            && feature.Geometry.EnvelopeInternal.Distance(place) < feature.Style.SymbolRadius;

        var hasLabel = map.Labels.Any(label => Extent(label.Placement).Intersects(place));
        return !hasLabel && !map.Scene.Features.Any(HasSymbolThere);
    }

    private static Envelope Extent(Placement placement)
    {
        var extent = new Envelope();
        if (placement.Leader is { } leader)
            extent.Init(leader.FromX, leader.ToX, leader.FromY, leader.ToY);
        foreach (var box in placement.Boxes)
        {
            for (var corner = 0; corner < 4; corner++)
            {
                var (x, y) = box.Corner(corner);
                extent.ExpandToInclude(x, y);
            }
        }

        return extent;
    }
}
