using MapLabel.Engine.Maps;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>
/// Reads well-known binary, in ISO's and PostGIS's dialects, within the limits on vertices and
/// nesting.
/// </summary>
/// <remarks>
/// NetTopologySuite 2.6's reader refuses all five curved types, which GeoPackages may hold.
/// </remarks>
internal static class WkbShape
{
    // PostGIS's flags in the type's code. ISO adds 1000 for z, 2000 for m and 3000 for both.
    private const uint HasZ = 0x8000_0000, HasM = 0x4000_0000, HasSystem = 0x2000_0000;
    private const uint TypeBits = 0xffff;
    private const uint IsoStep = 1000;

    // A byte order, a type and a count.
    private const int SmallestMember = 9;

    private enum Kind : uint
    {
        Point = 1, LineString, Polygon, MultiPoint, MultiLineString, MultiPolygon, Collection,
        CircularString, CompoundCurve, CurvePolygon, MultiCurve, MultiSurface,
        PolyhedralSurface = 15, Tin, Triangle,
    }

    /// <exception cref="NotSupportedException">
    /// The geometry is sound, but is a 3D surface.
    /// </exception>
    public static Shape Read(ref ByteCursor bytes, string file, ReadContext context, int depth = 1)
    {
        context.CheckNesting(file, depth);
        bytes.IsBigEndian = bytes.Take(1)[0] == 0;
        var code = (uint)bytes.Integer();
        var type = code & TypeBits;
        var ordinates = OrdinatesOf(code);
        if ((code & HasSystem) != 0)
            bytes.Take(sizeof(int));
        switch ((Kind)(type % IsoStep))
        {
            case Kind.Point:
                context.CountVertices(file, 1);
                var point = bytes.Path(1, ordinates);
                var isEmpty = double.IsNaN(point[0]) || double.IsNaN(point[1]);
                return isEmpty ? Shape.None : Shape.Point(point[0], point[1]);
            case Kind.LineString:
                return Line(Path(ref bytes, ordinates, file, context));
            case Kind.Polygon:
                var rings = new double[bytes.Count(sizeof(int))][];
                for (var i = 0; i < rings.Length; i++)
                    rings[i] = Path(ref bytes, ordinates, file, context);
                return new(FeatureKind.Area, [rings]);
            case Kind.MultiPoint or Kind.MultiLineString or Kind.MultiPolygon or Kind.Collection:
            case Kind.MultiCurve or Kind.MultiSurface:
                return Shape.Collect(Members(ref bytes, file, context, depth));
            case Kind.CircularString:
                var arcs = Path(ref bytes, ordinates, file, context);
                return Line(Arcs.Flatten(arcs, file, context));
            case Kind.CompoundCurve:
                var pieces = PathsOf(Members(ref bytes, file, context, depth));
                return Line([.. pieces.SelectMany(piece => piece)]);
            case Kind.CurvePolygon:
                var curvedRings = PathsOf(Members(ref bytes, file, context, depth));
                return new(FeatureKind.Area, [[.. curvedRings]]);
            case Kind.PolyhedralSurface or Kind.Tin or Kind.Triangle:
                throw new NotSupportedException("it is a 3D surface, which is not read");
            default:
                throw new FormatException($"the geometry is damaged: its type is {type}.");
        }
    }

    private static int OrdinatesOf(uint code) => ((code & TypeBits) / IsoStep) switch
    {
        1 or 2 => 3,
        3 => 4,
        _ => 2 + (int)uint.PopCount(code & (HasZ | HasM)),
    };

    private static Shape Line(double[] path) => new(FeatureKind.Line, [[path]]);

    private static IEnumerable<double[]> PathsOf(Shape[] shapes) =>
        shapes.SelectMany(shape => shape.Parts).SelectMany(part => part);

    private static Shape[] Members(
        ref ByteCursor bytes, string file, ReadContext context, int depth)
    {
        var members = new Shape[bytes.Count(SmallestMember)];
        for (var i = 0; i < members.Length; i++)
            members[i] = Read(ref bytes, file, context, depth + 1);
        return members;
    }

    private static double[] Path(
        ref ByteCursor bytes, int ordinates, string file, ReadContext context)
    {
        var count = bytes.Count(ordinates * sizeof(double));
        context.CountVertices(file, count);
        return bytes.Path(count, ordinates);
    }
}
