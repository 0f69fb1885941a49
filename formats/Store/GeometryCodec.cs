using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Scratch;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Store;

/// <summary>Packs geometry as <see cref="ShapeCodec.Binary"/> packs a tidy shape, without making that shape on the way.</summary>
internal static class GeometryCodec
{
    private static GeometryFactory Factory => GeometryRepair.Factory;

    public static void Write(ByteWriter to, Geometry geometry)
    {
        switch (geometry)
        {
            case Point { IsEmpty: false } point:
                WriteStart(to, FeatureKind.Point, paths: 1);
                ShapeCodec.Binary.WritePath(to, [point.X, point.Y]);
                break;
            case LineString line:
                WriteStart(to, FeatureKind.Line, paths: 1);
                WritePath(to, line);
                break;
            case Polygon area:
                WriteStart(to, FeatureKind.Area, paths: 1 + area.Holes.Length);
                WritePath(to, area.Shell);
                foreach (var hole in area.Holes)
                    WritePath(to, hole);
                break;
            default:
                ShapeCodec.Binary.Write(to, Shape.From(geometry));
                break;
        }
    }

    /// <param name="view">Takes places on the map's plane to pixels. Null leaves them as they are.</param>
    public static Geometry Read(ByteReader from, MapView? view = null)
    {
        var kind = (FeatureKind)from.Byte();
        var count = from.Count();
        if (count == 1)
            return ReadPart(from, kind, view);

        var parts = new Geometry[count];
        for (var i = 0; i < count; i++)
            parts[i] = ReadPart(from, kind, view);
        return Factory.BuildGeometry(parts);
    }

    private static void WriteStart(ByteWriter to, FeatureKind kind, int paths)
    {
        const int Parts = 1;
        to.Byte((int)kind);
        to.Count(Parts);
        to.Count(paths);
    }

    private static void WritePath(ByteWriter to, LineString path) =>
        ShapeCodec.Binary.WritePath(to, NumbersOf(SpotSequence.SpotsOf(path)));

    private static Geometry ReadPart(ByteReader from, FeatureKind kind, MapView? view)
    {
        var paths = from.Count();
        var first = ReadPath(from, view);
        if (kind == FeatureKind.Point)
            return first.Count == 1 ? Factory.CreatePoint(first) : Factory.CreateMultiPoint(first);
        if (kind == FeatureKind.Line)
            return Factory.CreateLineString(first);

        var holes = paths == 1 ? [] : new LinearRing[paths - 1];
        for (var i = 0; i < holes.Length; i++)
            holes[i] = Factory.CreateLinearRing(ReadPath(from, view));
        return Factory.CreatePolygon(Factory.CreateLinearRing(first), holes);
    }

    private static SpotSequence ReadPath(ByteReader from, MapView? view)
    {
        var spots = ShapeCodec.Binary.ReadSpots(from);
        view?.PlaneToPixels(NumbersOf(spots));
        return new SpotSequence(spots);
    }

    private static Span<double> NumbersOf(Span<(double X, double Y)> spots) => MemoryMarshal.Cast<(double, double), double>(spots);
}
