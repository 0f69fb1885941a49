using System.Xml;
using System.Xml.Linq;
using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;

namespace MapLabel.Engine.Icons;

/// <summary>
/// Turns an SVG file's shapes into filled rings, so that every output draws the same, and none holds the file's own markup.
/// </summary>
// Not Svg.Skia: the library's package has no native drawing code, and that one would follow a file's links.
internal sealed class SvgIcon
{
    private const int MostSpots = 20_000;
    private const int DeepestGroup = 32;

    /// <summary>Rings are cut where they cross, which takes time by the square of their length.</summary>
    private const int MostSpotsInShape = 3000;

    /// <summary>Each crossing makes a face. So many take about a second.</summary>
    private const int MostCrossings = 5000;

    private readonly List<IconPart> parts = [];
    private int spots;
    private int crossings;

    /// <exception cref="FormatException">It is no SVG, or has more than shapes in plain colours.</exception>
    public static List<IconPart> Read(string text)
    {
        XElement root;
        try
        {
            using var reader = XmlReader.Create(new StringReader(text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
            root = XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw new FormatException(error.Message.TrimEnd('.'), error);
        }

        var icon = new SvgIcon();
        icon.Add(root, SvgPaint.Of(root), new AffineTransformation(), depth: 0);
        return icon.parts;
    }

    private static LineString LineOf(SvgRun run, bool closes)
    {
        Coordinate[] spots = [.. run.Spots.Chunk(2).Select(pair => new Coordinate(pair[0], pair[1]))];
        return GeometryRepair.Factory.CreateLineString(closes ? [.. spots, spots[0].Copy()] : spots);
    }

    /// <summary>The faces between the rings that the fill rule takes in.</summary>
    private static Geometry Filled(LineString[] rings, bool isEvenOdd)
    {
        var faces = new Polygonizer();
        faces.Add(OverlayNGRobust.Union(rings));
        bool IsInside(Geometry face)
        {
            var spot = face.InteriorPoint.Coordinate;
            var turns = rings.Sum(ring => TurnsRound(spot, ring.Coordinates));
            return isEvenOdd ? turns % 2 != 0 : turns != 0;
        }

        return OverlayNGRobust.Union(faces.GetPolygons().Where(IsInside), GeometryRepair.Factory);
    }

    private static int TurnsRound(Coordinate spot, Coordinate[] ring)
    {
        var turns = 0;
        foreach (var (from, to) in ring.Zip(ring.Skip(1)))
        {
            var passesLevel = from.Y <= spot.Y != to.Y <= spot.Y;
            if (passesLevel && from.X + (spot.Y - from.Y) / (to.Y - from.Y) * (to.X - from.X) > spot.X)
                turns += Math.Sign(to.Y - from.Y);
        }

        return turns;
    }

    private void Add(XElement element, SvgPaint outerPaint, AffineTransformation outer, int depth)
    {
        var name = element.Name.LocalName;
        if (name is "text" or "image" or "use" or "foreignObject")
            throw new FormatException($"it has a <{name}>, and only shapes can be drawn. Convert it to paths");
        if (depth > DeepestGroup)
            throw new FormatException("its groups are nested too deeply");

        var paint = outerPaint.Within(element);
        if (paint["display"] == "none")
            return;

        var transform = SvgShapes.TransformOf(element, outer);
        if (SvgShapes.RunsOf(element) is { Count: > 0 } runs)
            AddShape(runs, paint, transform);
        foreach (var child in name is "svg" or "g" or "a" ? element.Elements() : [])
            Add(child, paint, transform, depth + 1);
    }

    private void AddShape(List<SvgRun> runs, SvgPaint paint, AffineTransformation transform)
    {
        var length = runs.Sum(run => run.Spots.Length / 2);
        spots += length;
        if (spots > MostSpots || length > MostSpotsInShape)
            throw new FormatException("it has too much detail for a symbol. Simplify its paths");

        LineString[] rings = [.. runs.Select(run => LineOf(run, closes: true))];
        crossings += Tangle.CrossingsOf(new MultiLineString(rings));
        if (crossings > MostCrossings)
            throw new FormatException($"its outlines are over the limit of {MostCrossings:N0} crossings. Simplify its paths");

        if (paint["fill"] != "none")
            AddPart(Filled(rings, paint["fill-rule"] == "evenodd"), paint, "fill", transform);
        if (paint["stroke"] is null or "none")
            return;

        var lines = new MultiLineString([.. runs.Select(run => LineOf(run, run.IsClosed))]);
        var width = SvgShapes.LengthOf(paint["stroke-width"] ?? "1");
        AddPart(lines.Buffer(width / 2, quadrantSegments: 4), paint, "stroke", transform);
    }

    private void AddPart(Geometry area, SvgPaint paint, string property, AffineTransformation transform)
    {
        var color = paint.ColorOf(property);
        var polygons = PolygonExtracter.GetPolygons(transform.Transform(area)).Cast<Polygon>().Where(polygon => !polygon.IsEmpty);
        var rings = polygons.SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell));
        double[][] flat = [.. rings.Select(ring => ring.Coordinates.SelectMany(spot => new[] { spot.X, spot.Y }).ToArray())];
        if (flat.Length > 0)
            parts.Add(new IconPart(color, flat, paint.TakesFill(property)));
    }
}
