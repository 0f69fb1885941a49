using MapLabel.Engine.Api;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Text;
using NetTopologySuite.Geometries;

namespace MapLabel;

/// <summary>A name as it is set, and where. Lengths are in pixels, with y up.</summary>
public sealed class PlacedLabel
{
    private readonly Placement placement;

    internal PlacedLabel(LabelFeature feature, Placement placement) => (Feature, this.placement) = (feature, placement);

    /// <summary>The very feature that was given. Of several lines that were joined, it is the one nearest to the label.</summary>
    public LabelFeature Feature { get; }

    /// <summary>The lines of text from the top, after templates, capitals and abbreviations. They share the height equally.</summary>
    public IReadOnlyList<string> Lines => PartMarks.Strip(placement.Lines);

    /// <summary>How the lines stand within the footprint: <c>left</c>, <c>center</c> or <c>right</c>.</summary>
    public string Align => placement.Align switch { TextAlign.Left => "left", TextAlign.Right => "right", _ => "center" };

    /// <summary>The x of the label's centre.</summary>
    public double X => placement.X;

    /// <summary>The y of the label's centre.</summary>
    public double Y => placement.Y;

    /// <summary>The label's angle in degrees anticlockwise.</summary>
    public double Angle => placement.Angle;

    /// <summary>The size to draw at, which is less than the style's if the label was shrunk.</summary>
    public double FontSize => placement.FontSize;

    /// <summary>The space to add between letters.</summary>
    public double LetterSpacing => placement.LetterSpacing;

    /// <summary>
    /// The room that the text takes: a <see cref="Polygon"/>, or for curved text a <see cref="MultiPolygon"/> with a box for each
    /// glyph cluster from left to right, spaces included. Each box runs anticlockwise from the lower left of its text.
    /// </summary>
    public Geometry Footprint => field ??= placement is { Curved: false, Boxes: [var box] }
        ? PolygonOf(box)
        : GeometryRepair.Factory.CreateMultiPolygon([.. placement.Boxes.Select(PolygonOf)]);

    /// <summary>The line to draw from the feature to a label that stands apart from it, or null.</summary>
    public LineString? Leader => field ??= placement.Leader is { } line
        ? GeometryRepair.Factory.CreateLineString([new Coordinate(line.FromX, line.FromY), new Coordinate(line.ToX, line.ToY)])
        : null;

    private static Polygon PolygonOf(Box box) => GeometryRepair.Factory.CreatePolygon(
        [.. Enumerable.Range(0, 5).Select(corner => box.Corner(corner % 4)).Select(corner => new Coordinate(corner.X, corner.Y))]);
}
