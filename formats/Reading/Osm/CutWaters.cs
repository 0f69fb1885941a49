using MapLabel.Engine.Shapes;
using MapLabel.Formats.Reading.Meanings;
using MapLabel.Formats.Reading.Sources;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;

namespace MapLabel.Formats.Reading.Osm;

/// <summary>
/// Makes areas of shores that the extract has cut off. Loose ends are drawn on to a box round the frame, the box falls into faces,
/// and each face is judged to be water or land.
/// </summary>
/// <param name="findLandMarks">Gives those of <see cref="LandMarksIn"/>, if they are needed.</param>
internal sealed class CutWaters(Envelope frame, Func<List<Rect>> findLandMarks)
{
    private const double Overhang = 0.25;
    private const int MostLandMarks = 4000;

    private readonly Envelope box = Widen(frame);
    private List<Coordinate>? landMarks;

    /// <summary>A sample of the buildings and streets in a frame.</summary>
    public static List<Rect> LandMarksIn(Envelope frame, OsmExtents extents)
    {
        var shown = Rect.Of(frame);
        return extents.Sample(extent => extent.StandsOnLand && shown.Contains(extent.Bounds), MostLandMarks);
    }

    /// <summary>A coastline has the water on its right.</summary>
    public Shape Sea(List<double[]> coast)
    {
        if (coast.Count == 0)
            return Shape.None;
        var shores = Shores(Multipolygons.Join(coast, keepDirection: true));
        var edges = shores.SelectMany(Edges).Select(edge => (edge.From.X, edge.From.Y, edge.To.X, edge.To.Y)).ToHashSet();

        // A normalised face lies to the right of all its rings.
        int Side((Coordinate From, Coordinate To) edge) =>
            edges.Contains((edge.From.X, edge.From.Y, edge.To.X, edge.To.Y))
                ? 1
                : edges.Contains((edge.To.X, edge.To.Y, edge.From.X, edge.From.Y)) ? -1 : 0;
        var water = Faces(shores).FindAll(face => face.Holes.Append(face.Shell).SelectMany(Edges).Sum(Side) > 0);
        return Shape.Collect(water.Where(face => !IsSettled(face, 0.5)).Select(Shape.From));
    }

    /// <summary>Banks have no direction, but nobody builds in a river.</summary>
    public Shape Between(List<double[]> banks)
    {
        var faces = Faces(Shores(banks));
        var land = faces.FindAll(face => IsSettled(face, 0.1));
        if (land.Count == 0)
            return Shape.None;

        // An empty face that borders only on water is an island or the far shore.
        var landEdges =
            land.SelectMany(face => face.Holes.Append(face.Shell)).SelectMany(Edges).Select(edge => (edge.To, edge.From)).ToHashSet();
        return Shape.Collect(faces.Except(land).Where(face => Edges(face.Shell).Any(landEdges.Contains)).Select(Shape.From));
    }

    private static Envelope Widen(Envelope frame)
    {
        var wide = frame.Copy();
        wide.ExpandBy(Overhang * frame.MaxExtent);
        return wide.Intersection(new Envelope(-180, 180, -90, 90));
    }

    private static IEnumerable<(Coordinate From, Coordinate To)> Edges(LineString line) => line.Coordinates.Zip(line.Coordinates.Skip(1));

    /// <summary>Whether the face has more than this share of the map's density of buildings and streets.</summary>
    private bool IsSettled(Polygon face, double share)
    {
        landMarks ??= findLandMarks().ConvertAll(mark => mark.ToEnvelope().Centre);
        var locator = new IndexedPointInAreaLocator(face);
        var count = landMarks.Count(mark => face.EnvelopeInternal.Contains(mark) && locator.Locate(mark) == Location.Interior);
        var shown = face.Intersection(GeometryRepair.Factory.ToGeometry(frame)).Area;
        return count > 2 && count / shown > share * landMarks.Count / frame.Area;
    }

    private List<LineString> Shores(List<double[]> chains)
    {
        var shores = new List<LineString>();
        foreach (var chain in box.Area > 0 ? chains : [])
        {
            var vertices = Shape.Coordinates(chain);
            if (!Multipolygons.IsClosed(chain))
                vertices = [WayOut(vertices[0]), .. vertices, WayOut(vertices[^1])];
            var line = GeometryRepair.Factory.CreateLineString(
                CoordinateArrays.RemoveRepeatedPoints(vertices) is { Length: > 1 } kept ? kept : []);
            // Short edges, so that every face keeps some that no crossing has split.
            if (box.Intersects(line.EnvelopeInternal))
                shores.Add((LineString)Densifier.Densify(line, Math.Max(box.MinExtent / 8, line.Length / 1000)));
        }
        return shores;
    }

    /// <summary>A spot just beyond the box, straight out through the frame's nearest side.</summary>
    private Coordinate WayOut(Coordinate end)
    {
        var step = box.MaxExtent / 100;
        (double Distance, Coordinate Spot)[] ways =
        [
            (end.X - frame.MinX, new(box.MinX - step, end.Y)),
            (frame.MaxX - end.X, new(box.MaxX + step, end.Y)),
            (end.Y - frame.MinY, new(end.X, box.MinY - step)),
            (frame.MaxY - end.Y, new(end.X, box.MaxY + step)),
        ];
        return box.Contains(end) ? ways.MinBy(way => way.Distance).Spot : end;
    }

    private List<Polygon> Faces(List<LineString> shores)
    {
        var lines = GeometryRepair.Factory.CreateMultiLineString([.. shores]);
        if (shores.Count == 0 || Tangle.Of(lines).IsBeyondRepair)
            return [];
        var polygonizer = new Polygonizer();
        polygonizer.Add(OverlayNGRobust.Overlay(lines, GeometryRepair.Factory.ToGeometry(box).Boundary, OverlayNG.UNION));
        return [.. polygonizer.GetPolygons()
            .Where(face => box.Contains(face.InteriorPoint.Coordinate)).Select(face => (Polygon)face.Normalized())];
    }
}
