using MapLabel.Engine.Maps;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>Reads well-known binary, in ISO's and PostGIS's dialects, within the limits on vertices and nesting.</summary>
internal static class WkbShape
{
    private const uint HasZ = 0x8000_0000, HasM = 0x4000_0000, HasSystem = 0x2000_0000;
    private const int SmallestMember = 9;

    /// <exception cref="NotSupportedException">The geometry is sound, but is a 3D surface.</exception>
    public static Shape Read(ref ByteCursor bytes, string file, ReadContext context, int depth = 1)
    {
        context.CheckNesting(file, depth);
        bytes.IsBigEndian = bytes.Take(1)[0] == 0;
        var code = (uint)bytes.Integer();
        var type = code & 0xffff;
        var ordinates = 2 + (type / 1000) switch { 1 or 2 => 1, 3 => 2, _ => (int)uint.PopCount(code & (HasZ | HasM)) };
        bytes.Take((code & HasSystem) == 0 ? 0 : 4);
        switch (type % 1000)
        {
            case 1:
                context.CountVertices(file, 1);
                return bytes.Path(1, ordinates) is [not double.NaN, not double.NaN] point ? Shape.Point(point[0], point[1]) : Shape.None;
            case 2:
                return new(FeatureKind.Line, [[Path(ref bytes, ordinates, file, context)]]);
            case 3:
                var rings = new double[bytes.Count(4)][];
                for (var i = 0; i < rings.Length; i++)
                    rings[i] = Path(ref bytes, ordinates, file, context);
                return new(FeatureKind.Area, [rings]);
            case >= 4 and <= 7 or 11 or 12:
                return Shape.Collect(Members(ref bytes, file, context, depth));
            case 8:
                return new(FeatureKind.Line, [[Arcs.Flatten(Path(ref bytes, ordinates, file, context), file, context)]]);
            case 9:
                return new(FeatureKind.Line, [[[.. Members(ref bytes, file, context, depth).SelectMany(Paths).SelectMany(path => path)]]]);
            case 10:
                return new(FeatureKind.Area, [[.. Members(ref bytes, file, context, depth).SelectMany(Paths)]]);
            case >= 15 and <= 17:
                throw new NotSupportedException("it is a 3D surface, which is not read");
            default:
                throw new FormatException($"the geometry is damaged: its type is {type}.");
        }
    }

    private static IEnumerable<double[]> Paths(Shape shape) => shape.Parts.SelectMany(part => part);

    private static Shape[] Members(ref ByteCursor bytes, string file, ReadContext context, int depth)
    {
        var members = new Shape[bytes.Count(SmallestMember)];
        for (var i = 0; i < members.Length; i++)
            members[i] = Read(ref bytes, file, context, depth + 1);
        return members;
    }

    private static double[] Path(ref ByteCursor bytes, int ordinates, string file, ReadContext context)
    {
        var count = bytes.Count(ordinates * sizeof(double));
        context.CountVertices(file, count);
        return bytes.Path(count, ordinates);
    }
}
